// Points as a complete graph whose edges are computed when they are needed.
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

export function pointsAt({ metric, coordinates }: PointSet, members: ArrayLike<number>): PointSet {
  const kept = new Float64Array(3 * members.length);
  return { metric, coordinates: kept.map((_, at) => coordinates[3 * members[Math.floor(at / 3)] + (at % 3)]) };
}

/** The least squared straight-line distance whose weight is above `longest`. */
export function squaredWithin(metric: Metric, longest: number): number {
  if (weightAt(metric, Number.MAX_VALUE) <= longest) return Infinity;
  let [low, high] = [0, longest < 0 ? 0 : Number.MAX_VALUE];
  for (let middle; (middle = low / 2 + high / 2) > low && middle < high;)
    [low, high] = weightAt(metric, middle) <= longest ? [middle, high] : [low, middle];
  return high;
}
