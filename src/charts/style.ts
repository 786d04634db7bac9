// What every chart shares. Charts depend on the public library alone, so the demo page and reports both use them.
import type { PlotOptions, SymbolName } from '@observablehq/plot';
import type { Spec } from '../index.js';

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

export function frameOptions({ width, document }: Frame, heightShare: number, description: string): PlotOptions {
  return {
    width,
    document,
    height: Math.round(Math.max(230, width * heightShare)),
    marginLeft: 52,
    marginBottom: 46,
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

/** Round numbers for a logarithmic axis, finer where the range is short. */
export function logTicks(low: number, high: number): number[] {
  const ratio = high / low;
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
