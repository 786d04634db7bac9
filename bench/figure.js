// Draws a figure of docs/open-problems.md.
import { writeFileSync } from 'node:fs';
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { output } from './measure.js';

const COLOURS = ['#2b8fd0', '#d55e00', '#009e73', '#cc79a7'];
const SYMBOLS = ['circle', 'square', 'triangle', 'diamond'];
const INK = '#1b1f24';

export const figurePath = (name) => output(`../docs/figures/${name}.svg`);

function seriesMarks({ label, points, line, dots = true, dashed, hollow, colour }, index) {
  const stroke = colour === undefined ? INK : COLOURS[colour];
  const dot = { symbol: SYMBOLS[colour ?? 0], r: 3.5, ...(hollow ? { stroke, r: 5 } : { fill: stroke }) };
  const dashes = dashed ? '6 4' : undefined;
  const place = { frameAnchor: 'top-right', dy: 8 + 19 * index };
  const having = (field) => points.filter((point) => point[field] !== undefined);
  return [
    Plot.ruleX(having('bound'), { x: 'x', y1: 'y', y2: 'bound', stroke, strokeWidth: 9, strokeOpacity: 0.2 }),
    Plot.ruleX(having('interval'), {
      x: 'x',
      y1: (point) => point.interval[0],
      y2: (point) => point.interval[1],
      stroke,
    }),
    line && Plot.line(points, { x: 'x', y: 'y', stroke, strokeDasharray: dashes, clip: true }),
    dots && Plot.dot(points, { x: 'x', y: 'y', ...dot }),
    dots
      ? Plot.dot([0], { ...place, dx: 20, ...dot })
      : Plot.text([dashed ? '- -' : '—'], { ...place, dx: 28, fill: stroke }),
    Plot.text([label], { ...place, dx: 34, textAnchor: 'start', lineAnchor: 'middle' }),
  ].filter(Boolean);
}

/**
 * An axis has a `label`, `ticks` and a `domain`, and may be `log`. A point has `x` and `y`, and may have a 95%
 * `interval` and a proved `bound`.
 */
export function drawFigure(name, x, y, series) {
  const scale = ({ log, domain }) => ({ type: log ? 'log' : 'linear', domain, inset: 10 });
  // Given only the ticks, Plot would drop some labels of a log scale by their digits.
  const axis = ({ label }) => ({
    label,
    labelArrow: 'none',
    text: (tick) => tick.toLocaleString('en-US', { maximumFractionDigits: 4 }),
  });
  const chart = Plot.plot({
    document: parseHTML('<html></html>').document,
    ...{ width: 780, height: 380, marginTop: 35, marginBottom: 45, marginLeft: 60, marginRight: 200 },
    style: { fontSize: '13px' },
    x: scale(x),
    y: scale(y),
    marks: [
      Plot.gridY(y.ticks),
      Plot.axisX(x.ticks, { ...axis(x), labelAnchor: 'center' }),
      Plot.axisY(y.ticks, axis(y)),
      series.map(seriesMarks),
    ],
  });
  // A white ground and a fixed ink, so that it reads on a dark page too.
  const standalone = chart.outerHTML
    .replace('<svg ', `<svg xmlns="http://www.w3.org/2000/svg" color="${INK}" `)
    .replace('</style>', '</style><rect width="100%" height="100%" fill="#fff"/>');
  writeFileSync(figurePath(name), `${standalone}\n`);
}
