// How much of a random graph the optimiser is given.
import { ln } from '../math/portable-math.js';
import { depthBound, greedyProblem, type Spec } from '../model/spec.js';
import { optimalLevels } from '../plan/optimal-levels.js';
import { expectedLevels, type LevelExpectation } from '../plan/theory/greedy-moments.js';

/** Up to this n it gets every edge. */
export const COMPLETE_N = 64;

const MOST_CANDIDATES = 12_000_000;
const MOST_CENTRE_ARRIVALS = 3e8;
/** Deeper plans need no heavier edges. */
const DEEPEST_PLAN = 8;

function greedyLevels(spec: Spec): LevelExpectation[] {
  const problem = greedyProblem(spec);
  return expectedLevels(problem, optimalLevels(problem, Math.min(DEEPEST_PLAN, depthBound(spec) ?? 1)));
}

/** The mean degree of the light edges: those up to several times the greedy tree's mean edge below level 1. */
export function candidateDegree(spec: Spec): number {
  const { n, terminals } = spec;
  const [roots, first, ...levels] = greedyLevels(spec);
  const total = (field: keyof LevelExpectation): number => levels.reduce((sum, level) => sum + level[field], 0);
  // The edges left out weaken the bound most in shallow trees.
  const multiple = levels.length <= 3 ? 12 : 9;
  const wanted = levels.length === 0 ? 0 : (multiple * n * total('weight')) / total('size');
  // A bound over every centre is weak unless it sees the edges that level 1 would take at any of them.
  const atCentres =
    spec.diameter === null ? 0 : Math.min((1.3 * first.size) / roots.size, MOST_CANDIDATES / n / (levels.length + 1));
  return Math.ceil(Math.max(10 + ln(n / terminals), atCentres, Math.min(wanted, (2 * MOST_CANDIDATES) / n)));
}

/** The bands of a lazy graph that are searched for a centre's edges: well past those that level 1 takes. */
export function centreBands(spec: Spec): number {
  const firstLevel = greedyLevels(spec)[1]?.size ?? 0;
  return Math.max(candidateDegree(spec), Math.ceil(Math.min(3 * firstLevel + 50, (2 * MOST_CENTRE_ARRIVALS) / spec.n)));
}
