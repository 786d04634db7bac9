// Trees on a point set whose pairs are too many to hold. The search runs on some pairs; the bound holds for all.
import { KdTree } from '../../math/kd-tree.js';
import { distance, EARTH_RADIUS_KM, type PointSet } from '../../model/point-set.js';
import { EdgeGatherer, withArcs } from '../../model/sparse-graph.js';
import { searchedTree } from '../../trees/steiner/heuristic.js';
import { CutDual } from '../bounds/unbounded.js';
import { type Instance, isSpanning } from '../instance/instance.js';
import type { Search } from '../search.js';
import { Race } from '../searches/anneal/race.js';
import { rankedGraph } from '../searches/points/ranked-graph.js';
import { relocated } from '../searches/points/relocate.js';
import { goodDoubleStar, nearestToMean, searchStars, starTree } from '../searches/points/stars.js';
import { Subset } from '../searches/points/subset.js';
import { SteinerSearch } from '../searches/steiner.js';
import { POINTS } from '../tuning/searches.js';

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
    const end = Math.min(starts[v + 1], starts[v] + flag * POINTS.spareNeighbours);
    for (let arc = starts[v]; arc < end; arc++) widened[arcHead[arc]] = 1;
  });
  return widened;
}

/** A shallow Steiner tree branches at other points than a deep one, so some from all over the set are added. */
function withHubs(flags: Uint8Array): Uint8Array {
  const spacing = Math.ceil(flags.length / POINTS.spareHubs);
  return flags.map((flag, v) => flag | Number(v % spacing === 0));
}

async function annealAmong(search: Search, subset: Subset): Promise<void> {
  const { points, members } = subset;
  const { depth, centre } = search.instance;
  const all = members.map((_, v) => v);
  const root = centre === 'root' ? 0 : nearestToMean(points, all, new KdTree(points.coordinates));
  const { edges, labels } = await rankedGraph(points, [root], depth - Number(subset.isCrowded), search.pause);
  const own = subset.searchOn(edges, true);
  const { graph } = own.instance;
  if (centre === 'edge') labels[graph.arcHead.subarray(graph.starts[root]).find((v) => labels[v] === 1) ?? root] = 0;
  own.shared(Race).starts = [new Int32Array(graph.n).fill(depth).map((last, v) => labels[v] ?? last)];
  const cooled = await own.shared(Race).finish();
  // Relocation would keep a Steiner tree's needless leaves, and a deep tree has little to gain by it.
  if (depth > POINTS.deepestRelocated || !isSpanning(own.instance)) return;
  for (const tree of relocated(points, cooled.labels.subarray(0, members.length), depth, Number(centre === 'root'))) {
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

/** Where many points share a place, the annealer's moves among near neighbours lead nowhere. */
export async function annealPlaces(search: Search): Promise<void> {
  const { points, isTerminal, depth } = search.instance;
  const subset = points && depth > 1 && new Subset(search, withHubs(isTerminal));
  if (subset && subset.isCrowded) await annealAmong(search, subset);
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
      const near = new Subset(search, withNeighbours(instance, key));
      const { edges } = await rankedGraph(near.points, [0], near.members.length, pause);
      const steiner = new SteinerSearch(near.searchOn(edges, false));
      await steiner.start();
      if (near.fits) await steiner.run();
      if (near.fits) return;
    }
  }
  await (depth > 1
    ? annealAmong(search, new Subset(search, withHubs(key)))
    : searchOneLevel(search, points, terminals));
}
