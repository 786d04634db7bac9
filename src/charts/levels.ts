import * as Plot from '@observablehq/plot';
import type { Theory } from '../index.js';
import { type Frame, frameOptions, logAxis, TREE_STYLES } from './style.js';

type Levels = NonNullable<Theory['levels']>;

/** The mean size or weight of each level of the greedy tree, as dots on the line of exact means. */
export function levelChart(field: 'size' | 'weight', measured: Levels, expected: Levels | null, frame: Frame): Element {
  const toRows = (levels: Levels): { level: number; value: number }[] =>
    levels.map((entry, level) => ({ level, value: entry[field] }));
  const [dots, line] = [measured, expected ?? []].map((levels) =>
    toRows(levels).filter(({ value }) => field === 'weight' || value > 0),
  );
  const values = [...dots, ...line].map(({ value }) => value);
  const [low, high] = [Math.min(1, ...values), 1.2 * Math.max(field === 'size' ? 10 : 0, ...values)];
  const last = Math.max(2, measured.length, line.length) - 1;
  const { colour } = TREE_STYLES.greedy;
  return Plot.plot({
    ...frameOptions(frame, 0.7, `The ${field} of each level, measured and expected`),
    x: {
      domain: [0, last],
      inset: 10,
      label: 'level',
      labelAnchor: 'center',
      labelArrow: 'none',
      tickFormat: 'd',
      ticks: Math.min(last, 8),
    },
    y:
      field === 'size'
        ? { type: 'log', domain: [low, high] }
        : { grid: true, labelArrow: 'none', zero: true, nice: true, ticks: 5, label: 'weight' },
    marks: [
      field === 'size' ? logAxis(low, high, 'vertices') : null,
      Plot.line(line, { x: 'level', y: 'value', strokeOpacity: 0.7 }),
      Plot.dot(dots, { x: 'level', y: 'value', fill: colour, r: 4.5 }),
    ],
  });
}
