// What the claims share: their cells, and the loop over series.
import type { Estimate } from '../../charts/estimates.js';
import type { Trial } from '../../model/result.js';
import type { Problem } from '../../model/spec.js';
import type { Preset } from './claim.js';

export type Options = Omit<Problem, 'n'>;

const FEWEST_TRIALS = 12;
const MOST_TRIALS = 20_000;
/** Searches are slow, and trees of one graph differ far less than graphs do. */
export const SHARED_GRAPHS = 4;

export function trialsFor(n: number, { vertices }: Preset): number {
  return Math.max(FEWEST_TRIALS, Math.min(MOST_TRIALS, Math.round(vertices / n)));
}

export function powersOfTen(first: number, last: number): number[] {
  return Array.from({ length: Math.round(Math.log10(last / first)) + 1 }, (_, i) => first * 10 ** i);
}

export function weightsOf(trials: Trial[]): number[] {
  return trials.map((trial) => trial.weight);
}

/** Every cell has its own seed, so that estimates are independent. */
export function cell(preset: Preset, problem: Problem, seedOffset: number): Problem {
  return { graph: 'lazy', trials: trialsFor(problem.n, preset), ...problem, seed: problem.n + seedOffset };
}

export function greedyCell(preset: Preset, problem: Problem): Problem {
  return cell(preset, problem, problem.diameter ?? 2 * (problem.depth ?? 0));
}

/** All such cells of one n hold trees of the same few graphs. */
export function sharedCell(n: number, options: Options = {}): Problem {
  return { n, graph: 'dense', trials: SHARED_GRAPHS, ...options };
}

export function sharedSizes({ denseN }: Preset): number[] {
  return [denseN / 10, denseN];
}

/** An estimate for each series at each x, except where `estimate` gives null. */
export async function table<Series>(
  allSeries: Record<string, Series>,
  xs: number[],
  estimate: (series: Series, x: number) => Promise<Omit<Estimate, 'series' | 'x'> | null>,
): Promise<Estimate[]> {
  const estimates: Estimate[] = [];
  for (const [series, settings] of Object.entries(allSeries)) {
    for (const x of xs) {
      const found = await estimate(settings, x);
      if (found) estimates.push({ series, x, ...found });
    }
  }
  return estimates;
}
