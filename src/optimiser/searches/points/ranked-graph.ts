// A sparse graph that holds good shallow trees of a large point set. The points are thinned again and again into
// ranks. Each rank joins near neighbours among its own points, so the few points of a high rank have the long edges
// that the top of a tree needs.
import { KdTree } from '../../../math/kd-tree.js';
import { distance, type PointSet } from '../../../model/point-set.js';
import { EdgeGatherer, type SortedEdges } from '../../../model/sparse-graph.js';
import { POINTS } from '../../tuning/searches.js';

export interface RankedGraph {
  edges: SortedEdges;
  /** Of a tree round the roots, within the depth. */
  labels: Int32Array;
}

/** A rank that is not this much smaller than the last, as among many equal points, is halved blindly. */
const LEAST_THINNING = 0.6;
const POINTS_BETWEEN_PAUSES = 8192;

class Rank {
  private readonly tree: KdTree;

  constructor(
    private readonly points: PointSet,
    readonly members: number[],
  ) {
    this.tree = new KdTree(points.coordinates, members);
  }

  nearest(v: number, count: number): number[] {
    const { coordinates } = this.points;
    return this.tree.nearest(coordinates[3 * v], coordinates[3 * v + 1], coordinates[3 * v + 2], count);
  }

  /** The mean distance from a point of the whole set to this rank. */
  gap(): number {
    const n = this.points.coordinates.length / 3;
    const sample = Math.min(n, POINTS.sample);
    let sum = 0;
    for (let i = 0; i < sample; i++) {
      const v = Math.floor((i * n) / sample);
      sum += distance(this.points, v, this.nearest(v, 2).find((near) => near !== v) ?? v);
    }
    return sum / sample;
  }
}

/** For each rank but the last, the rank that its points hang from, in the lightest such tree within the depth. */
function plannedParents(ranks: Rank[], depth: number): number[] {
  const top = ranks.length - 1;
  const gaps = ranks.map((rank) => rank.gap());
  // The best way to join each rank, and all above it, with the levels so far.
  let plans = ranks.map((_, rank) => ({ weight: rank === top ? 0 : Infinity, parents: [] as number[] }));
  for (let level = 0; level < Math.min(depth, top); level++) {
    plans = plans.map((plan, rank, earlier) => {
      let best = plan;
      for (let above = rank + 1; above <= top; above++) {
        const weight = earlier[above].weight + (ranks[rank].members.length - ranks[above].members.length) * gaps[above];
        if (weight < best.weight)
          best = { weight, parents: [...Array<number>(above - rank).fill(above), ...earlier[above].parents] };
      }
      return best;
    });
  }
  return plans[0].parents;
}

export async function rankedGraph(
  points: PointSet,
  roots: number[],
  depth: number,
  pause: () => Promise<void>,
): Promise<RankedGraph> {
  const n = points.coordinates.length / 3;
  const { edges, fewestNeighbours, mostNeighbours, thinning, plannedLinks, otherLinks } = POINTS;
  const neighbours = Math.max(fewestNeighbours, Math.min(mostNeighbours, Math.floor(edges / n)));
  const gatherer = new EdgeGatherer(n);
  const join = (v: number, others: number[]): void => {
    for (const other of others) gatherer.add(v, other, distance(points, v, other));
  };

  const rankOf = new Int32Array(n);
  const isRoot = new Set(roots);
  const ranks = [new Rank(points, [...roots, ...[...rankOf.keys()].filter((v) => !isRoot.has(v))])];
  for (let rank = ranks[0]; rank.members.length > roots.length; ranks.push(rank)) {
    const [chosen, barred] = [new Uint8Array(n), new Uint8Array(n)];
    for (const [at, v] of rank.members.entries()) {
      const near = rank.nearest(v, Math.min(mostNeighbours, neighbours << (ranks.length - 1)) + 1);
      join(v, near);
      const rivals = near.slice(0, thinning + 1);
      if (isRoot.has(v) || (!barred[v] && !rivals.some((other) => chosen[other]))) {
        chosen[v] = 1;
        for (const other of rivals) barred[other] = 1;
      }
      if (at % POINTS_BETWEEN_PAUSES === 0) await pause();
    }
    const kept = rank.members.filter((v) => chosen[v]);
    const isThin = kept.length - roots.length < LEAST_THINNING * (rank.members.length - roots.length);
    rank = new Rank(points, isThin ? kept : kept.filter((_, at) => at < roots.length || (at - roots.length) % 2 === 1));
    for (const v of rank.members) rankOf[v] = ranks.length;
  }

  if ((n * n) / 2 <= edges) for (let v = 0; v < n; v++) join(v, [...Array(v).keys()]);
  const spanning = new KdTree(points.coordinates).spanningTree();
  for (let at = 0; at < spanning.length; at += 2) join(spanning[at], [spanning[at + 1]]);

  const parents = plannedParents(ranks, depth);
  const labelOf = ranks.map(() => 0);
  for (let rank = parents.length - 1; rank >= 0; rank--) labelOf[rank] = labelOf[parents[rank]] + 1;
  for (let v = 0; v < n; v++) {
    // The many points of the lowest rank reach only a little beyond their planned parents.
    const planned = parents[rankOf[v]];
    const last = rankOf[v] > 0 || neighbours === mostNeighbours ? Infinity : planned + 1;
    for (let above = rankOf[v] + 1; above < ranks.length && above <= last; above++)
      join(v, ranks[above].nearest(v, above === planned || above === planned - 1 ? plannedLinks : otherLinks));
    if (v % POINTS_BETWEEN_PAUSES === 0) await pause();
  }
  return { edges: gatherer.sorted(), labels: rankOf.map((rank) => labelOf[rank]) };
}
