import * as Plot from '@observablehq/plot';
import { type Spec, type Theory, theory } from '../index.js';
import { formatWeight } from '../io/describe.js';
import { legendBelow, type LegendEntry, legendMarks, legendWidth } from './legend.js';
import { AXIS_HEIGHT, errorBar, type Frame, frameOptions, TREE_STYLES, logAxis } from './style.js';

/** One kind of tree at one bound. `mean` is null until a trial has finished. */
export interface Point extends Pick<Theory, 'expected' | 'asymptotic'> {
  tree: Spec['tree'];
  bound: number | null;
  mean: number | null;
  stderr: number | null;
  trials: number;
  /** The mean of the trials' proved lower bounds. */
  lowerBound?: number | null;
}

export interface ThresholdData {
  n: number;
  terminals: number;
  boundName: 'depth' | 'diameter';
  bounds: number[];
  points: Point[];
  /** Points of other charts, which the axis of weight must cover too. */
  sameScaleAs?: Point[];
  /** A bound to draw the eye to. */
  marked?: number;
  /** A line under the chart, for a figure that has no caption. */
  note?: string;
}

type Measured = Point & { mean: number };

function heightsOf(point: Point): (number | null | undefined)[] {
  return [
    ...(point.mean === null ? [] : [...errorBar({ ...point, mean: point.mean }), point.lowerBound]),
    ...(point.tree === 'greedy' ? [point.expected, point.asymptotic] : []),
  ];
}

function measuredMarks(points: Measured[], tree: Spec['tree'], joined: boolean): Plot.Markish[] {
  const { colour, symbol } = TREE_STYLES[tree];
  const error = { y1: (point: Measured) => errorBar(point)[0], y2: (point: Measured) => errorBar(point)[1] };
  if (tree === 'mst') {
    return [
      Plot.rect(points, { ...error, fill: colour, fillOpacity: 0.25 }),
      Plot.ruleY(points, { y: 'mean', stroke: colour, strokeWidth: 1.75 }),
    ];
  }
  const title = ({ mean, stderr, bound }: Measured): string =>
    `${formatWeight(mean)}${stderr === null ? '' : ` ± ${formatWeight(stderr)}`} at ${bound}`;
  return [
    joined ? Plot.line(points, { x: 'bound', y: 'mean', stroke: colour, strokeOpacity: 0.55 }) : null,
    Plot.ruleX(points, { x: 'bound', ...error, stroke: colour, strokeWidth: 1.5, marker: 'tick' }),
    Plot.dot(points, { x: 'bound', y: 'mean', fill: colour, symbol, r: 4.5, title }),
  ];
}

/** From each point down to its lower bound. An area needs two points, so a lone one gets a column. */
function bandMark(points: Measured[]): Plot.Markish {
  if (points.length === 0) return null;
  const { colour } = TREE_STYLES[points[0].tree];
  const range = { x: 'bound', y1: 'lowerBound', y2: 'mean', ariaDescription: 'range of optimum' };
  return points.length > 1
    ? Plot.areaY(points, { ...range, fill: colour, fillOpacity: 0.3 })
    : Plot.ruleX(points, { ...range, stroke: colour, strokeOpacity: 0.3, strokeWidth: LONE_BAND_PIXELS });
}

const LONE_BAND_PIXELS = 30;
/** A thinner band is hidden by its own line, and the legend does not name it. */
const THINNEST_BAND_PIXELS = 2.5;
const LEFT_MARGIN = 54;
const NOTE_HEIGHT = 34;
const NARROWEST_WITH_LEGEND_BESIDE = 640;
const LABEL_PIXELS = 18;

/** Plot drops some labels of a log scale by their digits. This keeps every one that has room. */
function boundAxis(bounds: number[], [first, last]: number[], label: string, width: number): Plot.Markish {
  const pixelsPerLog = width / Math.log(last / first);
  const labelled: number[] = [];
  for (const bound of bounds.toSorted((a, b) => a - b)) {
    if (pixelsPerLog * Math.log(bound / (labelled.at(-1) ?? 0)) >= LABEL_PIXELS) labelled.push(bound);
  }
  return Plot.axisX(bounds, {
    text: (bound: number) => (labelled.includes(bound) ? String(bound) : ''),
    label,
    labelAnchor: 'center',
    labelOffset: AXIS_HEIGHT - 3,
    labelArrow: 'none',
  });
}

/** Weight against the bound: the main picture. */
export function thresholdChart(
  { n, terminals, boundName, bounds, points: unsorted, sameScaleAs = [], marked, note }: ThresholdData,
  frame: Frame,
): Element {
  const points = unsorted.toSorted((a, b) => (a.bound ?? 0) - (b.bound ?? 0));
  const spanning = terminals === n;
  const zeta3 = theory({ n: 2, weights: 'pareto' }).mst.mean;
  const threshold = Math.log2(Math.log(n)) * (boundName === 'depth' ? 1 : 2);
  const measured = points.filter((point): point is Measured => point.mean !== null);
  const greedy = points.filter((point) => point.tree === 'greedy');
  const exact = greedy.filter((point) => point.expected !== null);
  const depthOf = ({ bound }: Point): number => Math.floor((bound ?? 0) / (boundName === 'depth' ? 1 : 2));
  const asymptotic = greedy.filter((point) => point.asymptotic !== null && depthOf(point) < Math.log2(Math.log(n)));
  const bracketed = measured.filter((point) => point.bound !== null && point.lowerBound);
  const trees = (Object.keys(TREE_STYLES) as Spec['tree'][]).filter((tree) =>
    measured.some((point) => point.tree === tree),
  );

  const heights = [...points, ...sameScaleAs].flatMap(heightsOf);
  const shown = [...heights, ...(spanning || heights.length === 0 ? [zeta3, 2] : [])].filter(
    (height): height is number => Boolean(height),
  );
  const [low, high] = shown.length > 0 ? [Math.min(...shown) / 1.21, Math.max(...shown) * 1.15] : [1, 2];
  const boundDomain = [Math.max(0.5, Math.min(threshold, ...bounds)) / 1.1, Math.max(threshold, ...bounds) * 1.06];
  const options = frameOptions(
    frame,
    frame.width < 500 ? 1 : 0.56,
    `Tree weight against the bound on ${boundName}, for n = ${n}`,
  );
  const pixelsPerLog = (options.height! - options.marginTop! - AXIS_HEIGHT) / Math.log(high / low);
  const hasBand = bracketed.some(
    ({ mean, lowerBound }) => pixelsPerLog * Math.log(mean / lowerBound!) >= THINNEST_BAND_PIXELS,
  );
  const entries: (LegendEntry | false)[] = [
    ...trees.map((tree) => ({
      ...TREE_STYLES[tree],
      key: tree === 'mst' ? { dashes: 'none' } : { symbol: TREE_STYLES[tree].symbol },
      ...(tree === 'mst' && spanning && { label: 'MST' }),
    })),
    hasBand && { label: 'range of optimum', colour: TREE_STYLES[bracketed[0].tree].colour, key: 'band' },
    exact.length > 0 && { label: 'greedy, exact mean', colour: TREE_STYLES.greedy.colour, key: { dashes: 'none' } },
    asymptotic.length > 0 && {
      label: 'Theorem 1.6',
      colour: 'currentColor',
      key: asymptotic.length > 1 ? { dashes: '6 4' } : { symbol: 'cross' },
    },
  ];

  const legend = entries.filter((entry) => entry !== false);
  const below = frame.width < NARROWEST_WITH_LEGEND_BESIDE ? legendBelow(legend, AXIS_HEIGHT) : null;
  const marginRight = below ? 36 : legendWidth(legend);
  const footroom = (below?.height ?? 0) + (note ? NOTE_HEIGHT : 0);

  return Plot.plot({
    ...options,
    height: options.height! + footroom,
    marginBottom: AXIS_HEIGHT + footroom,
    marginRight,
    x: { type: 'log', domain: boundDomain },
    y: { type: 'log', domain: [low, high] },
    marks: [
      note
        ? Plot.text([note], {
            frameAnchor: 'bottom-left',
            dx: 6 - LEFT_MARGIN,
            dy: AXIS_HEIGHT + footroom - 8,
            fontWeight: 600,
          })
        : null,
      marked ? Plot.ruleX([marked], { strokeOpacity: 0.07, strokeWidth: 18 }) : null,
      logAxis(low, high),
      boundAxis(bounds, boundDomain, `bound on ${boundName}`, frame.width - LEFT_MARGIN - marginRight),
      threshold >= 0.5 ? Plot.ruleX([threshold], { strokeOpacity: 0.55, strokeWidth: 1.5 }) : null,
      Plot.text([Math.max(0.5, threshold)], {
        x: (x: number) => x,
        text: () => `${boundName === 'depth' ? '' : '2 '}log₂(ln n) = ${threshold.toFixed(2)}`,
        frameAnchor: 'top',
        dy: -18,
        dx: -4,
        textAnchor: 'start',
        fontWeight: 600,
      }),
      bandMark(bracketed),
      spanning
        ? [
            Plot.ruleY([zeta3], { strokeDasharray: '1.5 3', strokeWidth: 1.5 }),
            Plot.text([zeta3], {
              y: (y: number) => y,
              text: () => 'ζ(3)',
              frameAnchor: 'right',
              textAnchor: 'start',
              dx: 5,
            }),
          ]
        : null,
      asymptotic.length > 1
        ? Plot.line(asymptotic, { x: 'bound', y: 'asymptotic', strokeDasharray: '6 4' })
        : Plot.dot(asymptotic, { x: 'bound', y: 'asymptotic', symbol: 'cross', fill: 'currentColor', r: 4 }),
      Plot.line(exact, { x: 'bound', y: 'expected', stroke: TREE_STYLES.greedy.colour, strokeWidth: 1.75 }),
      trees.map((tree) =>
        measuredMarks(
          measured.filter((point) => point.tree === tree),
          tree,
          tree !== 'greedy' || exact.length === 0,
        ),
      ),
      below?.marks ?? legendMarks(legend),
    ],
  });
}
