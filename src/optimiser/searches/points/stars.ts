// Trees with one level below the centre, on a point set whose pairs are too many to hold.
import { exactSum } from '../../../math/exact-sum.js';
import { KdTree } from '../../../math/kd-tree.js';
import { distance, type PointSet } from '../../../model/point-set.js';
import { type Tree, TreeAssembler } from '../../../model/tree.js';
import { ROUNDING_MARGIN } from '../../rounding.js';
import { POINTS } from '../../tuning/searches.js';

/** Each terminal joined to the nearer of one or two roots. */
export function starTree(points: PointSet, terminals: Int32Array, [a, b = a]: number[]): Tree {
  const assembler = new TreeAssembler(points.coordinates.length / 3, true);
  if (a !== b) assembler.addEdge(a, b, distance(points, a, b));
  for (const v of terminals) {
    const root = distance(points, a, v) <= distance(points, b, v) ? a : b;
    if (v !== a && v !== b) assembler.addEdge(root, v, distance(points, root, v));
  }
  assembler.peel();
  return assembler.tree();
}

export function nearestToMean({ coordinates }: PointSet, members: Int32Array, among: KdTree): number {
  const [x, y, z] = [0, 1, 2].map((axis) =>
    members.reduce((sum, v) => sum + coordinates[3 * v + axis] / members.length, 0),
  );
  return among.nearest(x, y, z, 1)[0];
}

/**
 * Tells `onStep` the best centre so far, and a bound on every star, until they meet. A point at distance d from one
 * whose star weighs S has a star of at least |S − terminals × d|, which rules out all but a few (Newling and Fleuret's
 * trimed).
 */
export async function searchStars(
  points: PointSet,
  terminals: Int32Array,
  onStep: (root: number, bound: number) => Promise<void>,
): Promise<void> {
  const n = points.coordinates.length / 3;
  // A weight that is rounded to a whole number may break the triangle inequality by 1.
  const slack = points.metric === 'rounded' ? terminals.length : 0;
  const [atLeast, row, spokes] = [new Float64Array(n), new Float64Array(n), new Float64Array(terminals.length)];
  let best = { root: -1, weight: Infinity };
  let next = nearestToMean(points, terminals, new KdTree(points.coordinates));
  for (let distances = 0; atLeast[next] < best.weight && distances < POINTS.mostStarDistances; distances += n) {
    const root = next;
    for (let v = 0; v < n; v++) row[v] = distance(points, root, v);
    for (let at = 0; at < terminals.length; at++) spokes[at] = row[terminals[at]];
    const weight = exactSum(spokes);
    if (weight < best.weight) best = { root, weight };
    atLeast[root] = Infinity;
    for (let v = 0; v < n; v++) {
      const apart = terminals.length * row[v];
      const same = apart === 0 && slack === 0;
      const bound = same ? weight : Math.abs(weight - apart) - slack - ROUNDING_MARGIN * (weight + apart);
      if (bound > atLeast[v]) atLeast[v] = bound;
    }
    for (let v = 0; v < n; v++) if (atLeast[v] < atLeast[next]) next = v;
    await onStep(best.root, Math.min(best.weight, atLeast[next]));
  }
}

/** Two good roots: from several starts, each is moved by ever shorter steps while that helps. */
export async function goodDoubleStar(
  points: PointSet,
  terminals: Int32Array,
  pause: () => Promise<void>,
): Promise<number[]> {
  const { coordinates } = points;
  const tree = new KdTree(coordinates);
  const weigh = ([a, b]: number[]): number =>
    terminals.reduce(
      (sum, v) => sum + Math.min(distance(points, a, v), distance(points, b, v)),
      distance(points, a, b),
    );
  const middle = nearestToMean(points, terminals, tree);
  const extent = coordinates.reduce(
    (most, at, i) => Math.max(most, Math.abs(at - coordinates[3 * middle + (i % 3)])),
    0,
  );
  const { starStarts, starHalvings } = POINTS;
  let best = { roots: [middle, middle], weight: weigh([middle, middle]) };
  for (let start = 0; start < starStarts; start++) {
    let roots = [middle, terminals[Math.floor((start * terminals.length) / starStarts)]];
    let weight = weigh(roots);
    for (let step = extent / 2, halvings = 0; halvings < starHalvings;) {
      const before = weight;
      for (let move = 0; move < 12; move++) {
        const place = coordinates.slice(3 * roots[move % 2], 3 * roots[move % 2] + 3);
        place[move >> 2] += move & 2 ? step : -step;
        const [moved] = tree.nearest(place[0], place[1], place[2], 1);
        const tried = roots.with(move % 2, moved);
        const triedWeight = moved === roots[move % 2] ? weight : weigh(tried);
        if (triedWeight < weight) [roots, weight] = [tried, triedWeight];
      }
      if (weight === before) [step, halvings] = [step / 2, halvings + 1];
      await pause();
    }
    if (weight < best.weight) best = { roots, weight };
  }
  return best.roots;
}
