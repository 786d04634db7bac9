// The pairs of a point set that the optimiser is given at first.
import { KdTree } from '../math/kd-tree.js';
import { formatCount } from '../model/checks.js';
import { InputError } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import { distance, type PointSet, squaredWithin } from '../model/point-set.js';
import { UNREACHED } from '../optimiser/instance/instance.js';
import type { Settings } from './problem.js';

/** As many as 1,200 points have. Up to here all are listed, so that every method can work on them. */
const MOST_LISTED_PAIRS = 720_000;
const NEIGHBOURS = 10;
/** Enough to tell the number of pairs to within a few percent, unless a few points have most of them. */
const SAMPLE = 200;
/** Each point gets this many links toward the roots, so that a tight bound leaves a choice. */
const LINKS_UPWARD = 2;

export type AddLink = (u: number, v: number, weight: number) => void;

function pairsWithin(points: PointSet, tree: KdTree, longest: number): number {
  const n = points.coordinates.length / 3;
  if (longest === Infinity) return (n * (n - 1)) / 2;
  const [near, step] = [tree.within(squaredWithin(points.metric, longest), false), Math.ceil(n / SAMPLE)];
  let count = 0;
  for (let v = 0; v < n; v += step) near(v, (other) => (count += Number(other !== v)));
  return (count * step) / 2;
}

/**
 * Adds every pair within the longest link, if they are few enough. Otherwise it adds near neighbours, the minimum
 * spanning tree, and for each point a way up through the `levels`.
 * It then returns the least weight left out at each point.
 */
export function addPointLinks(
  points: PointSet,
  { maxLink, maximise, bounds }: Settings,
  levels: () => Int32Array | null,
  addLink: AddLink,
): Float64Array | null {
  const { coordinates, metric } = points;
  const n = coordinates.length / 3;
  const tree = new KdTree(coordinates);
  const add = (u: number, v: number): void => addLink(u, v, distance(points, u, v));
  const pairs = pairsWithin(points, tree, maxLink);
  if (maximise && pairs > LIMITS.solveEdges)
    throw new InputError(
      `maximise needs every pair of points listed, and there may be at most ${formatCount(LIMITS.solveEdges)}`,
    );
  // Only with every link at hand is it known which centres will do.
  const needsAll = maximise || (bounds[0].diameter !== null && maxLink < Infinity);
  if (pairs <= (needsAll ? LIMITS.solveEdges : MOST_LISTED_PAIRS)) {
    const near = tree.within(squaredWithin(metric, maxLink), false);
    for (let u = 0; u < n; u++) near(u, (v) => u < v && add(u, v));
    return null;
  }

  const nearest = (among: KdTree, v: number, count: number): number[] =>
    among.nearest(coordinates[3 * v], coordinates[3 * v + 1], coordinates[3 * v + 2], count);
  const omitted = new Float64Array(n).map((_, u) => {
    // Two more: the point itself, and the first that is left out.
    const near = nearest(tree, u, NEIGHBOURS + 2);
    for (let rank = 0; rank <= NEIGHBOURS; rank++) add(u, near[rank]);
    return distance(points, u, near[NEIGHBOURS + 1]);
  });
  const spanning = tree.spanningTree();
  for (let at = 0; at < spanning.length; at += 2) add(spanning[at], spanning[at + 1]);
  const rings: number[][] = [];
  levels()?.forEach((level, v) => level < UNREACHED && (rings[level] ??= []).push(v));
  for (let level = 1; level < rings.length; level++) {
    const above = new KdTree(coordinates, rings[level - 1]);
    for (const v of rings[level]) for (const u of nearest(above, v, LINKS_UPWARD)) add(u, v);
  }
  return omitted;
}
