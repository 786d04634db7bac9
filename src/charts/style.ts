// What every chart shares. Charts need nothing of Node, so the demo page and reports both use them.
import { axisY, gridY, type Markish, type PlotOptions, type SymbolName } from '@observablehq/plot';
import type { Spec } from '../index.js';
import { intervalOf, type Range } from '../math/student.js';

export interface Frame {
  width: number;
  /** Given where there is no global document. */
  document?: Document;
}

export interface SeriesStyle {
  label: string;
  colour: string;
  symbol: SymbolName;
}

/** Okabe and Ito's colours, which colour-blind readers can tell apart. Shapes repeat the distinction. */
export const TREE_STYLES: Record<Spec['tree'], SeriesStyle> = {
  greedy: { label: 'greedy', colour: '#2b8fd0', symbol: 'circle' },
  spliced: { label: 'sliced and spliced', colour: '#d55e00', symbol: 'square' },
  best: { label: 'best found', colour: '#009e73', symbol: 'triangle' },
  mst: { label: 'no bound', colour: '#cc79a7', symbol: 'diamond' },
};

export const AXIS_HEIGHT = 46;

export function frameOptions({ width, document }: Frame, heightShare: number, description: string): PlotOptions {
  return {
    width,
    document,
    height: Math.round(Math.max(230, width * heightShare)),
    marginLeft: 52,
    marginBottom: AXIS_HEIGHT,
    marginTop: 30,
    ariaLabel: description,
    style: {
      fontSize: width < 500 ? '12px' : '14px',
      fontFamily: 'system-ui, sans-serif',
      background: 'none',
      overflow: 'visible',
    },
  };
}

/** The 95% interval, kept above zero for a logarithmic axis. */
export function errorBar({ mean, stderr, trials }: { mean: number; stderr: number | null; trials: number }): Range {
  const [low, high] = intervalOf(mean, stderr, trials - 1) ?? [mean, mean];
  return [Math.max(mean / 4, low), high];
}

function evenTicks(low: number, high: number): number[] {
  const unit = 10 ** Math.floor(Math.log10((high - low) / 3));
  const step = unit * ([5, 2].find((factor) => (high - low) / (factor * unit) >= 3) ?? 1);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) =>
    Number(((first + i) * step).toPrecision(12)),
  );
}

/** Round numbers for a logarithmic axis, finer where the range is short. */
export function logTicks(low: number, high: number): number[] {
  const ratio = high / low;
  if (ratio < 1.6) return evenTicks(low, high);
  const steps =
    ratio > 200
      ? [1]
      : ratio > 40
        ? [1, 2, 5]
        : ratio > 4
          ? [1, 1.5, 2, 3, 5, 7]
          : [1, 1.2, 1.4, 1.6, 1.8, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 9];
  const ticks: number[] = [];
  for (let power = Math.floor(Math.log10(low)); 10 ** power <= high; power++)
    ticks.push(...steps.map((step) => Number(`${step}e${power}`)));
  return ticks.filter((tick) => tick >= low && tick <= high);
}

export function shortNumber(value: number): string {
  return value >= 1e4 || value < 1e-3 ? value.toExponential().replace('e+', 'e') : String(value);
}

/** A logarithmic axis. Left to itself, Plot would drop some of its labels by their digits. */
export function logAxis(low: number, high: number, label: string = 'weight'): Markish {
  const ticks = logTicks(low, high);
  return [gridY(ticks), axisY(ticks, { text: shortNumber, label, labelArrow: 'none' })];
}
