import * as Plot from '@observablehq/plot';
import { legendMarks, legendWidth } from './legend.js';
import { type Frame, frameOptions, shortNumber, TREE_STYLES } from './style.js';

/** A measured value with its interval, beside the predicted one if there is one. */
export interface Estimate {
  series: string;
  x: number;
  value: number;
  low: number;
  high: number;
  /** Of freedom, if the interval rests on an estimated variance. */
  degrees?: number;
  predicted: number | null;
  /** Where the true value must lie, if the prediction is only approached. */
  allowed?: [least: number, most: number];
  /** Set if that range is far wider than any sound measurement needs. */
  loose?: true;
}

export interface EstimateAxes {
  x: string;
  y: string;
  linearX?: boolean;
}

const STYLES = [
  ...Object.values(TREE_STYLES),
  { colour: '#e69f00', symbol: 'star' },
  { colour: 'currentColor', symbol: 'cross' },
  { colour: '#999999', symbol: 'wye' },
] as const;

export function estimateChart(estimates: Estimate[], axes: EstimateAxes, frame: Frame): Element {
  const series = [...new Set(estimates.map((estimate) => estimate.series))].map((label, i) => ({
    ...STYLES[i % STYLES.length],
    label,
  }));
  const predictions = [...new Set(estimates.flatMap((estimate) => estimate.predicted ?? []))];
  const legend = [
    ...series.map(({ label, colour, symbol }) => ({ label, colour, key: { symbol } })),
    ...(predictions.length > 0 ? [{ label: 'predicted', colour: 'currentColor', key: { dashes: '6 4' } }] : []),
  ];
  const xs = [...new Set(estimates.map((estimate) => estimate.x))];
  // Series stand a little apart, so that their bars do not hide each other.
  const shift = (index: number): number => 5 * (index - (series.length - 1) / 2);
  return Plot.plot({
    ...frameOptions(frame, 0.42, `${axes.y} against ${axes.x}`),
    marginRight: legendWidth(legend),
    x: {
      type: axes.linearX ? 'linear' : 'log',
      inset: 24,
    },
    y: {
      inset: 8,
      grid: true,
      ticks: 6,
      tickFormat: '~g',
      label: axes.y,
      labelArrow: 'none',
    },
    marks: [
      Plot.axisX(xs, { text: shortNumber, label: axes.x, labelAnchor: 'center', labelArrow: 'none' }),
      predictions.length === 1
        ? Plot.ruleY(predictions, { strokeDasharray: '6 4' })
        : Plot.line(estimates, { x: 'x', y: 'predicted', z: 'series', strokeDasharray: '6 4' }),
      series.map(({ label, colour, symbol }, index) => {
        const dx = shift(index);
        const own = estimates.filter((estimate) => estimate.series === label);
        const isLone = own.length === 1 && predictions.length > 1;
        return [
          isLone ? Plot.dot(own, { dx, x: 'x', y: 'predicted', r: 6, strokeDasharray: '3 2' }) : null,
          Plot.line(own, { dx, x: 'x', y: 'value', stroke: colour, strokeOpacity: 0.5 }),
          Plot.ruleX(own, { dx, x: 'x', y1: 'low', y2: 'high', stroke: colour, strokeWidth: 1.5 }),
          Plot.dot(own, { dx, x: 'x', y: 'value', fill: colour, symbol, r: 4 }),
        ];
      }),
      legendMarks(legend),
    ],
  });
}
