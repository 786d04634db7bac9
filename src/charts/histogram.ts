import * as Plot from '@observablehq/plot';
import type { Spec, Theory } from '../index.js';
import { type Frame, frameOptions, TREE_STYLES } from './style.js';

export interface Gaussian {
  mean: number;
  variance: number;
}

const CURVE_POINTS = 120;

/** The normal curve with the greedy tree's exact moments, or with the MST's limiting ones. */
export function predictedCurve(spec: Spec, { expected, variance, asymptotic, mst }: Theory): Gaussian | null {
  if (expected !== null && variance !== null) return { mean: expected, variance };
  const isMst = spec.tree === 'mst' && spec.terminals === spec.n && asymptotic !== null;
  return isMst ? { mean: expected ?? mst.mean, variance: mst.variance } : null;
}

/** Trials' weights, beside the predicted curve where there is one. */
export function histogramChart(tree: Spec['tree'], weights: number[], curve: Gaussian | null, frame: Frame): Element {
  const deviation = Math.sqrt(curve?.variance ?? 0);
  const reach = [...weights, ...(curve ? [curve.mean - 3.5 * deviation, curve.mean + 3.5 * deviation] : [])].sort(
    (a, b) => a - b,
  );
  const low = reach[0] ?? 0;
  const span = (reach.at(-1) ?? 1) - low || low / 100 || 1;
  const bins = Math.min(40, Math.max(10, Math.round(2 * Math.sqrt(weights.length))));
  const bars = Array.from({ length: bins }, (_, bin) => ({
    from: low + (span * bin) / bins,
    to: low + (span * (bin + 1)) / bins,
    count: 0,
  }));
  for (const weight of weights) bars[Math.min(bins - 1, Math.floor(((weight - low) / span) * bins))].count++;
  const peak = (Math.max(1, weights.length) * span) / bins / (deviation * Math.sqrt(2 * Math.PI));
  const line = Array.from({ length: curve ? CURVE_POINTS + 1 : 0 }, (_, i) => {
    const weight = low + (span * i) / CURVE_POINTS;
    return [weight, peak * Math.exp(-(((weight - (curve?.mean ?? 0)) / deviation) ** 2) / 2)];
  });
  return Plot.plot({
    ...frameOptions(frame, 0.7, 'Histogram of the weights of the trials'),
    x: { label: 'weight', labelAnchor: 'center', labelArrow: 'none', ticks: 4 },
    y: {
      label: 'trials',
      labelArrow: 'none',
      grid: true,
      ticks: 4,
      nice: true,
      tickFormat: (count: number) => (Number.isInteger(count) ? String(count) : ''),
    },
    marks: [
      Plot.rectY(bars, {
        x1: 'from',
        x2: 'to',
        y: 'count',
        fill: TREE_STYLES[tree].colour,
        fillOpacity: 0.75,
        insetLeft: 1,
      }),
      Plot.line(line, { strokeOpacity: 0.7 }),
      Plot.ruleY([0]),
    ],
  });
}
