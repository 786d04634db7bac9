import { mean, sampleVariance } from 'simple-statistics';
import { expect } from 'vitest';

/** Seeds are fixed, so this only has to be loose enough for the number of comparisons made. */
export const MOST_SIGMAS = 4;

export function meanSigmas(values, expected) {
  return Math.abs(mean(values) - expected) / Math.sqrt(sampleVariance(values) / values.length);
}

export function varianceSigmas(values, expected) {
  const centre = mean(values);
  return meanSigmas(
    values.map((value) => ((value - centre) ** 2 * values.length) / (values.length - 1)),
    expected,
  );
}

/** The two-sample Kolmogorov–Smirnov statistic, scaled so that 2.2 has a p-value near 10^−4. */
export function kolmogorovSmirnov(first, second) {
  const steps = [...first.map((x) => [x, 1 / first.length]), ...second.map((x) => [x, -1 / second.length])].sort(
    (a, b) => a[0] - b[0],
  );
  let gap = 0;
  let widest = 0;
  steps.forEach(([x, step], i) => {
    gap += step;
    if (steps[i + 1]?.[0] !== x) widest = Math.max(widest, Math.abs(gap));
  });
  return widest * Math.sqrt((first.length * second.length) / (first.length + second.length));
}

export const MOST_KOLMOGOROV_SMIRNOV = 2.2;

/** Standard normal numbers, by Box and Muller from Park and Miller's generator. */
export function normals(seed) {
  let state = seed;
  const uniform = () => (state = (48271 * state) % 2147483647) / 2147483647;
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

export function expectCoverage(intervals, truth) {
  const held = intervals.filter(([low, high]) => low <= truth && truth <= high).length / intervals.length;
  expect(held).toBeGreaterThanOrEqual(0.92);
  expect(held).toBeLessThanOrEqual(0.98);
}

export const ZETA_3 = 1.2020569031595942;

/** How far `a` is from `b`, as a share of `b`. */
export const ratio = (a, b) => Math.abs(a / b - 1);
