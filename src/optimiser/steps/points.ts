// Trees on a point set whose pairs are too many to hold. The search runs on some pairs; the bound holds for all.
import { KdTree } from '../../math/kd-tree.js';
import { sortedIndices } from '../../math/sort.js';
import { distance, EARTH_RADIUS_KM, type PointSet } from '../../model/point-set.js';
import { EdgeGatherer, type SortedEdges, withArcs } from '../../model/sparse-graph.js';
import type { Tree } from '../../model/tree.js';
import { searchedTree } from '../../trees/steiner/heuristic.js';
import { CutDual } from '../bounds/unbounded.js';
import { hopsFrom } from '../instance/arcs.js';
import { type Instance, isSpanning, withoutBound } from '../instance/instance.js';
import { edgesOf } from '../instance/solution.js';
import { Search } from '../search.js';
import { Race } from '../searches/anneal/race.js';
import { rankedGraph } from '../searches/points/ranked-graph.js';
import { relocated } from '../searches/points/relocate.js';
import { goodDoubleStar, nearestToMean, searchStars, starTree } from '../searches/points/stars.js';
import { SteinerSearch } from '../searches/steiner.js';
import { SOLVE } from '../tuning.js';

/**
 * Proved shares of the terminals' minimum spanning tree that every Steiner tree weighs: in the plane (Chung and
 * Graham, 1985), and in any Euclidean space (Graham and Hwang, 1976).
 */
const STEINER_RATIO = { plane: 0.824, space: 0.577 };

/** Every metric is at least a multiple of the straight-line distance, but for rounding to the nearest. */
function ratioBound({ metric, coordinates }: PointSet, terminals: Int32Array, pairs: Int32Array): number {
  let length = 0;
  for (let at = 0; at < pairs.length; at += 2)
    length += distance({ metric: 'euclidean', coordinates }, pairs[at], pairs[at + 1]);
  const flat = terminals.every((v) => coordinates[3 * v + 2] === coordinates[2]);
  const least = length * (flat ? STEINER_RATIO.plane : STEINER_RATIO.space);
  return {
    euclidean: least,
    ceiling: least,
    att: least / Math.sqrt(10),
    'great-circle': least * EARTH_RADIUS_KM,
    rounded: least - coordinates.length / 6,
  }[metric];
}

/** The terminals, and the points where a Steiner tree branches that has near pairs and the terminals' own `pairs`. */
async function keyPoints({ instance, pause }: Search, points: PointSet, pairs: Int32Array): Promise<Uint8Array> {
  const { graph, isTerminal } = instance;
  const edges = new EdgeGatherer(graph.n);
  graph.weight.forEach((weight, edge) => edges.add(graph.low[edge], graph.high[edge], weight));
  for (let at = 0; at < pairs.length; at += 2)
    edges.add(pairs[at], pairs[at + 1], distance(points, pairs[at], pairs[at + 1]));
  return (await searchedTree({ graph: withArcs(edges.sorted()), isTerminal }, { pause })).centres;
}

function withNeighbours({ graph: { starts, arcHead } }: Instance, flags: Uint8Array): Uint8Array {
  const widened = flags.slice();
  flags.forEach((flag, v) => {
    const end = Math.min(starts[v + 1], starts[v] + flag * SOLVE.points.spareNeighbours);
    for (let arc = starts[v]; arc < end; arc++) widened[arcHead[arc]] = 1;
  });
  return widened;
}

/** A shallow Steiner tree branches at other points than a deep one, so some from all over the set are added. */
function withHubs(flags: Uint8Array): Uint8Array {
  const spacing = Math.ceil(flags.length / SOLVE.points.spareHubs);
  return flags.map((flag, v) => flag | Number(v % spacing === 0));
}

/** Some of a search's points, with vertex 0 first and near ones together, which makes a search much faster. */
class Subset {
  readonly points: PointSet;
  readonly members: Int32Array;
  /** Whether the last tree that was passed on met the bound. */
  fits = false;

  constructor(
    private readonly whole: Search,
    { metric, coordinates }: PointSet,
    flags: Uint8Array,
  ) {
    const order = sortedIndices(Float64Array.from(hopsFrom(whole.instance.graph, [0])));
    const members = (this.members = Int32Array.from(order).filter((v) => flags[v]));
    const kept = new Float64Array(3 * members.length);
    this.points = { metric, coordinates: kept.map((_, at) => coordinates[3 * members[Math.floor(at / 3)] + (at % 3)]) };
  }

  passOn(tree: Tree): void {
    const [solution, { low, weight }] = edgesOf(tree);
    this.fits = this.whole.best.consider(solution, {
      low: low.map((v) => this.members[v]),
      high: this.members,
      weight,
    });
  }

  /** A search on these edges alone, whose bounds say nothing of the whole. */
  searchOn(edges: SortedEdges, isBounded: boolean): Search {
    const { instance, options, best } = this.whole;
    const isTerminal = Uint8Array.from(this.members, (v) => instance.isTerminal[v]);
    const { centre, depth } = instance;
    const own = { graph: withArcs(edges), isTerminal, centre, depth, omittedWeight: Infinity };
    return new Search(isBounded ? own : withoutBound(own), {
      ...options,
      watcher: {
        tree: (_, build) => this.passOn(build()),
        bound() {},
        progress: (share) => this.whole.progress(share),
        deadline: best.watcher.deadline,
      },
    });
  }
}

async function annealAmong(search: Search, subset: Subset): Promise<void> {
  const { points, members } = subset;
  const { depth, centre } = search.instance;
  const all = members.map((_, v) => v);
  const root = centre === 'root' ? 0 : nearestToMean(points, all, new KdTree(points.coordinates));
  const { edges, labels } = await rankedGraph(points, root, depth, search.pause);
  const own = subset.searchOn(edges, true);
  const { graph } = own.instance;
  if (centre === 'edge') labels[graph.arcHead.subarray(graph.starts[root]).find((v) => labels[v] === 1) ?? root] = 0;
  own.shared(Race).starts = [labels];
  const cooled = await own.shared(Race).finish();
  // Relocation would keep a Steiner tree's needless leaves, and a deep tree has little to gain by it.
  if (depth > SOLVE.points.deepestRelocated || !isSpanning(own.instance)) return;
  for (const tree of relocated(points, cooled.labels, depth, Number(centre === 'root'))) {
    subset.passOn(tree);
    await search.pause();
  }
}

async function searchOneLevel(
  { instance, best, pause }: Search,
  points: PointSet,
  terminals: Int32Array,
): Promise<void> {
  if (instance.centre === 'edge')
    return best.offerRooted(starTree(points, terminals, await goodDoubleStar(points, terminals, pause)));
  let offered = -1;
  await searchStars(points, terminals, (root, bound) => {
    if (root !== offered) best.offerRooted(starTree(points, terminals, [(offered = root)]));
    best.raise(bound);
    return pause();
  });
}

export async function searchPoints(search: Search): Promise<void> {
  const { instance, best, pause } = search;
  const { graph, isTerminal, depth, centre, omittedAt } = instance;
  const points = instance.points as PointSet;
  const terminals = new Int32Array(graph.n).map((_, v) => v).filter((v) => isTerminal[v]);
  best.offerRooted(starTree(points, terminals, [0]));
  const isDirect = terminals.length === 2 && (points.metric !== 'rounded' || depth === 0);
  if (isDirect || (depth === 1 && centre === 'root')) return best.raise(best.weight);

  let key = isTerminal;
  if (!isSpanning(instance)) {
    const pairs = new KdTree(points.coordinates, terminals).spanningTree();
    best.raise(ratioBound(points, terminals, pairs));
    best.raise((await new CutDual({ graph, isTerminal, omittedWeight: omittedAt }).ascend(pause)).bound);
    if (depth > 1) {
      key = await keyPoints(search, points, pairs);
      const near = new Subset(search, points, withNeighbours(instance, key));
      const { edges } = await rankedGraph(near.points, 0, near.members.length, pause);
      const steiner = new SteinerSearch(near.searchOn(edges, false));
      await steiner.start();
      if (near.fits) await steiner.run();
      if (near.fits) return;
    }
  }
  await (depth > 1
    ? annealAmong(search, new Subset(search, points, withHubs(key)))
    : searchOneLevel(search, points, terminals));
}
