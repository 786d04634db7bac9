// Points as a complete graph whose edges are computed when they are needed.
import { KdTree } from '../math/kd-tree.js';
import type { VertexName } from './edge-table.js';
import { EdgeGatherer, type SortedEdges } from './sparse-graph.js';

/** The last three are TSPLIB's EUC_2D, CEIL_2D and ATT. */
export const METRICS = ['euclidean', 'great-circle', 'rounded', 'ceiling', 'att'] as const;
export type Metric = (typeof METRICS)[number];

/** Latitude and longitude are in degrees. */
export type Point = { name?: VertexName } & (
  { x: number; y: number; z?: number } | { latitude: number; longitude: number }
);

export interface PointSet {
  metric: Metric;
  /** x, y and z of each vertex. Places on the Earth lie on the unit sphere. */
  coordinates: Float64Array;
}

export const EARTH_RADIUS_KM = 6371;
/** Up to here every pair is an edge. */
const ALL_PAIRS_POINTS = 1200;
const NEIGHBOURS = 10;

/** Engines round Math.asin differently, and a search must take the same path on all of them. */
function arcsine(sine: number): number {
  let tangent = sine / (1 + Math.sqrt((1 - sine) * (1 + sine)));
  for (let halving = 0; halving < 2; halving++) tangent /= 1 + Math.sqrt(1 + tangent * tangent);
  let series = 0;
  for (let odd = 23; odd > 0; odd -= 2) series = 1 / odd - tangent * tangent * series;
  return 8 * tangent * series;
}

/** The weight of a pair with this squared straight-line distance. It never falls as that grows. */
export function weightAt(metric: Metric, squared: number): number {
  switch (metric) {
    case 'euclidean':
      return Math.sqrt(squared);
    case 'great-circle':
      return 2 * EARTH_RADIUS_KM * arcsine(Math.min(1, Math.sqrt(squared) / 2));
    case 'rounded':
      return Math.floor(Math.sqrt(squared) + 0.5);
    case 'ceiling':
      return Math.ceil(Math.sqrt(squared));
    case 'att':
      return Math.ceil(Math.sqrt(squared / 10));
  }
}

export function distance({ metric, coordinates }: PointSet, u: number, v: number): number {
  const dx = coordinates[3 * u] - coordinates[3 * v];
  const dy = coordinates[3 * u + 1] - coordinates[3 * v + 1];
  const dz = coordinates[3 * u + 2] - coordinates[3 * v + 2];
  return weightAt(metric, dx * dx + dy * dy + dz * dz);
}

export function allPairs(points: PointSet): SortedEdges {
  const n = points.coordinates.length / 3;
  const gatherer = new EdgeGatherer(n);
  for (let u = 0; u < n; u++) for (let v = u + 1; v < n; v++) gatherer.add(u, v, distance(points, u, v));
  return gatherer.sorted();
}

/**
 * All pairs of a small set. Of a large one, near neighbours and the minimum spanning tree of all pairs;
 * then a pair that is left out weighs at least `omitted` of either end.
 */
export function candidateEdges(points: PointSet): { edges: SortedEdges; omitted: Float64Array | null } {
  const { coordinates } = points;
  const n = coordinates.length / 3;
  if (n <= ALL_PAIRS_POINTS) return { edges: allPairs(points), omitted: null };
  const gatherer = new EdgeGatherer(n);
  const add = (u: number, v: number): void => gatherer.add(u, v, distance(points, u, v));
  const tree = new KdTree(coordinates);
  const omitted = new Float64Array(n);
  for (let u = 0; u < n; u++) {
    // Two more: the point itself, and the first that is left out.
    const near = tree.nearest(coordinates[3 * u], coordinates[3 * u + 1], coordinates[3 * u + 2], NEIGHBOURS + 2);
    for (let rank = 0; rank <= NEIGHBOURS; rank++) add(u, near[rank]);
    omitted[u] = distance(points, u, near[NEIGHBOURS + 1]);
  }
  const pairs = tree.spanningTree();
  for (let at = 0; at < pairs.length; at += 2) add(pairs[at], pairs[at + 1]);
  return { edges: gatherer.sorted(), omitted };
}
