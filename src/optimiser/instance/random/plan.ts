// Which edges of a random graph the optimiser is given. Reaches are degrees: d stands for the edges up to d/n.
import { exp, ln } from '../../../math/portable-math.js';
import { depthBound, type GreedyProblem, modelledProblem, type Spec } from '../../../model/spec.js';
import { optimalLevels } from '../../../plan/optimal-levels.js';
import { expectedLevels, type LevelExpectation } from '../../../plan/theory/greedy-moments.js';
import { EDGES, SHARED_EDGES } from '../../tuning/random-edges.js';
import { FIRST_TREES } from '../../tuning/searches.js';

export interface EdgePlan {
  /** The reach of every vertex. */
  least: number;
  /** How many vertices may be at level 1. */
  firstLevel: number;
  /** The reach of the edges into level 2, 3 and so on, but for the last. */
  inner: number[];
  /** The reach of the edges into the last level, which has only terminals. */
  last: number;
  /** The bound allows more levels than these. */
  deeper: boolean;
  /** The largest of all those. */
  listed: number;
  /** The reach of a root. */
  centre: number;
  /** The reach of every vertex in the graph on which centres are compared. */
  shared: number;
  /** The same in the graph on which several centre edges are bounded at once. */
  denser: number;
  /** The reach of the edges by which centres are ranked. A large graph cannot hold all that a centre would use. */
  ranked: number;
}

/** About n times the weight of the lightest path of at most `depth` edges from a vertex to a terminal. */
function pathDegree({ n, terminals }: GreedyProblem, depth: number): number {
  let least = Infinity;
  for (let edges = 1, paths = ln(n / terminals); edges <= depth; paths += ln(++edges))
    least = Math.min(least, exp(paths / edges));
  return least;
}

/**
 * Each level's mean edge.
 * A level smaller than the one above is pooled with it: it has only the greedy tree's leftovers.
 */
function meanEdges(levels: LevelExpectation[], spanning: boolean): number[] {
  let [weight, size] = [0, 0];
  return levels.map((level, index) => {
    if (index === 0 || level.size >= levels[index - 1].size || !spanning) [weight, size] = [0, 0];
    return (weight += level.weight) / (size += level.size);
  });
}

export function planEdges(spec: Spec): EdgePlan {
  const { n, terminals } = spec;
  const depth = depthBound(spec) ?? 1;
  const planned = Math.min(FIRST_TREES.greedyLevels, depth);
  const problem = modelledProblem(spec);
  const [roots, first, ...lower] = expectedLevels(problem, optimalLevels(problem, planned)).filter(
    ({ size }) => size > 0,
  );
  const scale = n / problem.n;
  const firstSize = scale * (first?.size ?? 0);
  const forPaths = EDGES.pathReach * pathDegree(problem, planned);
  const least = Math.ceil(EDGES.leastDegree + ln(n / terminals));
  const within = (wanted: number, mostEdges: number): number =>
    Math.ceil(Math.max(least, Math.min(wanted, EDGES.heaviestDraw * n, (2 * mostEdges) / n)));
  const reaches = meanEdges(lower, terminals === n).map((mean, index) => {
    const multiple = index === 0 ? EDGES.secondLevelReach : EDGES.lowerLevelReach;
    return within(Math.max(forPaths, multiple * problem.n * mean), EDGES.mostListed);
  });
  const firstLevel = Math.ceil(
    Math.max(scale * forPaths, EDGES.firstLevel.factor * firstSize) + EDGES.firstLevel.extra,
  );
  const listed = Math.max(least, ...reaches);
  const atAnyCentre = Math.max(forPaths, (SHARED_EDGES.sharedReach * firstSize) / roots.size);
  const shared = within(atAnyCentre, SHARED_EDGES.mostSharedWork / (planned + 1));
  return {
    least,
    firstLevel,
    inner: reaches.slice(0, -1),
    last: reaches.at(-1) ?? least,
    deeper: lower.length + 1 < depth,
    listed,
    centre: Math.max(listed, shared, Math.ceil((EDGES.centreReach * firstLevel) / roots.size)),
    shared,
    denser: within(SHARED_EDGES.denserReach * atAnyCentre, SHARED_EDGES.mostSharedWork / (planned + 1)),
    ranked: within((SHARED_EDGES.rankedReach * firstSize) / roots.size, SHARED_EDGES.mostRankedEdges),
  };
}
