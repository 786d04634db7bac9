// What the story's two charts share.
import * as Plot from '@observablehq/plot';
import { theory } from 'hoptree';

export const ZETA_3 = theory({ n: 2, weights: 'pareto' }).mst.mean;

/** Text that stays legible over lines. */
export const HALO = { stroke: 'var(--paper)', strokeWidth: 4, strokeLinejoin: 'round' } as const;

/** The chart fills its element, whose size the style sheet fixes. */
export function filling(holder: HTMLElement, description: string): Plot.PlotOptions {
  return {
    width: holder.clientWidth,
    height: holder.clientHeight,
    marginTop: 26,
    marginBottom: 38,
    marginLeft: 32,
    ariaLabel: description,
    style: { fontSize: '12.5px', background: 'none', overflow: 'visible' },
  };
}

export function axes(depths: number[], depthLabel: string, weights: number[]): Plot.Markish {
  const plain = { labelArrow: 'none', tickSize: 0, tickPadding: 7, fill: 'var(--faint)' } as const;
  const text = (value: number): string => String(value).replace('-', '−');
  return [
    Plot.gridY(weights),
    Plot.axisY(weights, { ...plain, text, label: 'weight' }),
    Plot.axisX(depths, { ...plain, text, label: depthLabel, labelAnchor: 'center' }),
  ];
}

/** A line at the threshold, with the depths below it shaded. */
export function thresholdMarks(left: number, threshold: number, label: string): Plot.Markish {
  return [
    Plot.rect([0], { x1: () => left, x2: () => threshold, fill: 'var(--hot)', fillOpacity: 0.08 }),
    Plot.ruleX([threshold], { stroke: 'var(--hot)', strokeWidth: 1.5 }),
    Plot.text([threshold], {
      x: (x: number) => x,
      text: () => label,
      frameAnchor: 'top',
      lineAnchor: 'bottom',
      dy: -8,
      dx: 0,
      textAnchor: 'start',
      fill: 'var(--hot)',
      fontWeight: 600,
    }),
  ];
}
