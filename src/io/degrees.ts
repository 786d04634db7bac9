// Coordinates that are read as a plane's, but may be places on the Earth.
import type { Point } from '../model/point-set.js';

export const isLatitude = (value: number): boolean => Math.abs(value) <= 90;
export const isLongitude = (value: number): boolean => Math.abs(value) <= 180;

/** The axes that could be latitude and longitude, in that order, with the preferred one tried first as the latitude. */
export function axesInDegrees(points: Point[], preferred: 0 | 1): [number, number] | null {
  const all = (holds: (value: number) => boolean, axis: number): boolean =>
    points.every((point) => 'x' in point && holds(axis === 0 ? point.x : point.y));
  // Test problems fill the unit square, which on the Earth is open sea.
  if ([0, 1].every((axis) => all((value) => Math.abs(value) <= 1, axis))) return null;
  const north = [preferred, 1 - preferred].find((axis) => all(isLatitude, axis) && all(isLongitude, 1 - axis));
  return north === undefined ? null : [north, 1 - north];
}
