import * as Plot from '@observablehq/plot';
import { type LegendEntry, legendMarks, legendWidth } from './legend.js';
import { errorBar, type Frame, frameOptions, logAxis, logTicks, shortNumber } from './style.js';

export interface CurvePoint {
  x: number;
  mean: number;
  stderr: number | null;
  trials: number;
  /** The large-n value, drawn dashed in the curve's colour. */
  predicted?: number | null;
}

export interface Curve {
  label: string;
  points: CurvePoint[];
  /** Where this curve's threshold lies. */
  threshold?: number;
  /** Drawn as dots alone. */
  unjoined?: boolean;
}

/** A line that belongs to no one curve. */
export interface Guide {
  label: string;
  dashes: string;
  points: [x: number, weight: number][];
}

export interface CurvesData {
  description: string;
  x: { label: string; log?: boolean; whole?: boolean };
  /** Default: weight. */
  yLabel?: string;
  /** In order, which the colours follow from dark to light. */
  curves: Curve[];
  guides?: Guide[];
  /** A weight that the curves tend to. */
  floor?: { label: string; weight: number };
  /** The chart ends at this weight, and lines to heavier points leave it there. */
  ceiling?: number;
  /** The height over the width. */
  heightShare?: number;
  predictedLabel?: string;
  thresholdLabel?: string;
}

const SYMBOLS: Plot.SymbolName[] = ['circle', 'square', 'triangle', 'diamond', 'star', 'cross', 'wye'];
const PREDICTED_DASHES = '6 4';
const THRESHOLD_DASHES = '2 3';
const FLOOR_DASHES = '1 2.5';
const MOST_TICKS = 9;

function thinned(ticks: number[]): number[] {
  const step = Math.ceil(ticks.length / MOST_TICKS);
  return ticks.filter((_, i) => i % step === 0);
}

function xScale({ label, log, whole }: CurvesData['x'], xs: number[]): Plot.ScaleOptions {
  const [low, high] = [Math.min(...xs), Math.max(...xs)];
  const common = { label, labelAnchor: 'center', labelArrow: 'none', inset: 14, domain: [low, high] } as const;
  if (!log) {
    const tickFormat = (x: number): string => String(x).replace('-', '−');
    return { ...common, tickFormat, ticks: whole ? Math.max(1, Math.min(12, Math.floor(high - low))) : 8 };
  }
  const round = logTicks(low, high).filter((tick) => !whole || Number.isInteger(tick));
  const ticks = round.length >= 2 ? thinned(round) : [low, high].map((x) => Number(x.toPrecision(6)));
  return { ...common, type: 'log', ticks };
}

/** The points of a falling line from where it passes the ceiling. The first may be only that crossing. */
function underCeiling(points: CurvePoint[], ceiling: number): CurvePoint[] {
  const first = points.findIndex(({ mean }) => mean <= ceiling);
  if (first <= 0) return first < 0 ? [] : points;
  const [above, below] = [points[first - 1], points[first]];
  const along = Math.log(ceiling / below.mean) / Math.log(above.mean / below.mean);
  return [{ x: below.x + along * (above.x - below.x), mean: ceiling, stderr: null, trials: 0 }, ...points.slice(first)];
}

/** Several measured curves of weight on one pair of axes. */
export function curvesChart(data: CurvesData, frame: Frame): Element {
  const { curves, floor, ceiling = Infinity, heightShare = 0.55, predictedLabel, thresholdLabel } = data;
  const shades = Plot.scale({ color: { scheme: 'viridis', domain: [0, curves.length - 1 || 1], range: [0.12, 0.8] } });
  const styled = curves.map((curve, i) => ({
    ...curve,
    points: curve.points.filter(({ mean }) => mean <= ceiling),
    line: curve.unjoined ? [] : underCeiling(curve.points, ceiling),
    colour: shades.apply(i) as string,
    symbol: SYMBOLS[i % SYMBOLS.length],
  }));
  const points = styled.flatMap((curve) => curve.points);
  const thresholds = curves.flatMap((curve) => curve.threshold ?? []);
  const predictions = points.flatMap((point) => point.predicted ?? []);
  const heights = [...points.flatMap(errorBar), ...predictions, ...(floor ? [floor.weight] : [])];
  const [low, high] = [Math.min(...heights) / 1.08, data.ceiling ?? Math.max(...heights) * 1.08];
  const guides = (data.guides ?? [])
    .map((guide) => ({ ...guide, points: guide.points.filter(([, weight]) => weight >= low && weight <= high) }))
    .filter((guide) => guide.points.length > 1);
  const lineKey = (label: string, dashes: string): LegendEntry => ({ label, colour: 'currentColor', key: { dashes } });
  const legend = [
    ...styled.map(({ label, colour, symbol }) => ({ label, colour, key: { symbol } })),
    ...(predictedLabel && predictions.length > 0 ? [lineKey(predictedLabel, PREDICTED_DASHES)] : []),
    ...(thresholdLabel && thresholds.length > 0 ? [lineKey(thresholdLabel, THRESHOLD_DASHES)] : []),
    ...guides.map(({ label, dashes }) => lineKey(label, dashes)),
    ...(floor ? [lineKey(floor.label, FLOOR_DASHES)] : []),
  ];
  const x = xScale(data.x, [
    ...[...points, ...styled.flatMap(({ line }) => line)].map((point) => point.x),
    ...thresholds,
  ]);

  return Plot.plot({
    ...frameOptions(frame, heightShare, data.description),
    marginRight: legendWidth(legend),
    x,
    y: { type: 'log', domain: [low, high] },
    marks: [
      logAxis(low, high, data.yLabel),
      // Plot would drop some labels of a log scale by their digits.
      data.x.log
        ? Plot.axisX(x.ticks as number[], {
            text: shortNumber,
            label: data.x.label,
            labelAnchor: 'center',
            labelArrow: 'none',
          })
        : null,
      floor ? Plot.ruleY([floor.weight], { strokeDasharray: FLOOR_DASHES, strokeWidth: 1.5 }) : null,
      guides.map((guide) => Plot.line(guide.points, { strokeDasharray: guide.dashes })),
      styled.map(({ points: own, line, threshold, colour, symbol }) => {
        const predicted = own.filter((point) => point.predicted);
        const bars = own.map((point) => [point.x, ...errorBar(point)]);
        return [
          threshold === undefined
            ? null
            : Plot.ruleX([threshold], { stroke: colour, strokeDasharray: THRESHOLD_DASHES }),
          predicted.length === 1
            ? Plot.dot(predicted, { x: 'x', y: 'predicted', stroke: colour, r: 6, strokeDasharray: '3 2' })
            : Plot.line(predicted, { x: 'x', y: 'predicted', stroke: colour, strokeDasharray: PREDICTED_DASHES }),
          Plot.line(line, { x: 'x', y: 'mean', stroke: colour }),
          Plot.ruleX(bars, { x: '0', y1: '1', y2: '2', stroke: colour, strokeWidth: 1.5 }),
          Plot.dot(own, { x: 'x', y: 'mean', fill: colour, symbol, r: 4 }),
        ];
      }),
      legendMarks(legend),
    ],
  });
}
