// Lloyd's method on a shallow tree: each vertex with several children hands its place to the leaf nearest to the
// middle of its neighbours. The annealer cannot, since the ranked graph gives a leaf none of the long edges it needs.
import { KdTree } from '../../../math/kd-tree.js';
import { distance, type PointSet } from '../../../model/point-set.js';
import { type Tree, TreeAssembler } from '../../../model/tree.js';
import { POINTS } from '../../tuning/searches.js';

/** Each point's nearest with a smaller label, or −1. The second root hangs from the first. */
function nearestAbove({ coordinates }: PointSet, labels: Int32Array, depth: number): Int32Array {
  const parent = new Int32Array(labels.length).fill(-1);
  const all = labels.map((_, v) => v);
  for (let level = 1; level <= depth; level++) {
    const above = new KdTree(
      coordinates,
      all.filter((v) => labels[v] < level),
    );
    for (const v of all.filter((v) => labels[v] === level))
      [parent[v]] = above.nearest(coordinates[3 * v], coordinates[3 * v + 1], coordinates[3 * v + 2], 1);
  }
  if (labels.lastIndexOf(0) !== labels.indexOf(0)) parent[labels.lastIndexOf(0)] = labels.indexOf(0);
  return parent;
}

/** The tree in which each point with a label up to `depth` hangs from the nearest with a smaller one. */
export function labelledTree(points: PointSet, labels: Int32Array, depth: number): Tree {
  const assembler = new TreeAssembler(labels.length, true);
  nearestAbove(points, labels, depth).forEach(
    (above, v) => above >= 0 && assembler.addEdge(above, v, distance(points, above, v)),
  );
  assembler.peel();
  return assembler.tree();
}

/** A few of Weiszfeld's steps from v toward the place whose distances to `others` have the least sum. */
function medianPlace({ coordinates }: PointSet, v: number, others: number[]): number[] {
  let place = [...coordinates.subarray(3 * v, 3 * v + 3)];
  for (let step = 0; step < POINTS.medianSteps; step++) {
    const sum = [0, 0, 0];
    let pulls = 0;
    for (const other of others) {
      const dx = coordinates[3 * other] - place[0];
      const dy = coordinates[3 * other + 1] - place[1];
      const dz = coordinates[3 * other + 2] - place[2];
      const pull = 1 / Math.sqrt(dx * dx + dy * dy + dz * dz);
      if (pull === Infinity) continue;
      pulls += pull;
      sum[0] += pull * dx;
      sum[1] += pull * dy;
      sum[2] += pull * dz;
    }
    if (pulls > 0) place = place.map((at, axis) => at + sum[axis] / pulls);
  }
  return place;
}

/** Yields a tree for each round, usually lighter than the last. `labels` are changed, and the first `fixed` stay. */
export function* relocated(points: PointSet, labels: Int32Array, depth: number, fixed: number): Generator<Tree> {
  const everywhere = new KdTree(points.coordinates);
  for (let round = 0; ; round++) {
    const tree = labelledTree(points, labels, depth);
    yield tree;
    if (round === POINTS.relocations) return;

    const neighbours = Array.from(tree.parent, (above) => (above < 0 ? [] : [above]));
    tree.parent.forEach((above, v) => above >= 0 && neighbours[above].push(v));
    for (let v = fixed; v < labels.length; v++) {
      const others = neighbours[v];
      if (others.length < POINTS.fewestRelocatedEdges) continue;
      const [x, y, z] = medianPlace(points, v, others);
      const [leaf] = everywhere.nearest(x, y, z, 1);
      if (neighbours[leaf].length !== 1 || labels[leaf] <= labels[v] || labels[leaf] > depth) continue;
      const gain = others.reduce(
        (sum, other) => (other === leaf ? sum : sum + distance(points, v, other) - distance(points, leaf, other)),
        0,
      );
      if (gain <= 0) continue;
      [labels[v], labels[leaf]] = [labels[leaf], labels[v]];
      neighbours[leaf] = [];
    }
  }
}
