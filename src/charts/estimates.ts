import * as Plot from '@observablehq/plot';
import { legendMarks } from './legend.js';
import { type Frame, frameOptions, shortNumber, TREE_STYLES } from './style.js';

/** A measured value with its interval, beside the predicted one if there is one. */
export interface Estimate {
  series: string;
  x: number;
  value: number;
  low: number;
  high: number;
  predicted: number | null;
}

export interface EstimateAxes {
  x: string;
  y: string;
  linearX?: boolean;
  logY?: boolean;
}

const STYLES = [
  ...Object.values(TREE_STYLES),
  { colour: '#e69f00', symbol: 'star' },
  { colour: 'currentColor', symbol: 'cross' },
] as const;
const LEGEND_WIDTH = 210;

export function estimateChart(estimates: Estimate[], axes: EstimateAxes, frame: Frame): Element {
  const series = [...new Set(estimates.map((estimate) => estimate.series))].map((label, i) => ({
    ...STYLES[i % STYLES.length],
    label,
  }));
  const predicted = estimates.some((estimate) => estimate.predicted !== null);
  const legend = [
    ...series.map(({ label, colour, symbol }) => ({ label, colour, key: { symbol } })),
    ...(predicted ? [{ label: 'predicted', colour: 'currentColor', key: { dashes: '6 4' } }] : []),
  ];
  return Plot.plot({
    ...frameOptions(frame, 0.42, `${axes.y} against ${axes.x}`),
    marginRight: LEGEND_WIDTH,
    x: {
      type: axes.linearX ? 'linear' : 'log',
      inset: 14,
      ticks: [...new Set(estimates.map((estimate) => estimate.x))],
      tickFormat: shortNumber,
      label: axes.x,
      labelAnchor: 'center',
      labelArrow: 'none',
    },
    y: {
      type: axes.logY ? 'log' : 'linear',
      inset: 8,
      grid: true,
      ticks: 6,
      tickFormat: '~g',
      label: axes.y,
      labelArrow: 'none',
    },
    marks: [
      Plot.line(estimates, { x: 'x', y: 'predicted', z: 'series', strokeDasharray: '6 4' }),
      series.map(({ label, colour, symbol }) => {
        const own = estimates.filter((estimate) => estimate.series === label);
        return [
          Plot.line(own, { x: 'x', y: 'value', stroke: colour, strokeOpacity: 0.5 }),
          Plot.ruleX(own, { x: 'x', y1: 'low', y2: 'high', stroke: colour, strokeWidth: 1.5 }),
          Plot.dot(own, { x: 'x', y: 'value', fill: colour, symbol, r: 4 }),
        ];
      }),
      legendMarks(legend, true),
    ],
  });
}
