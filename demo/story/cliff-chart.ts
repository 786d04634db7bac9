import * as Plot from '@observablehq/plot';
import { TREE_STYLES } from '../../src/charts/style.js';
import { svg } from '../dom.js';
import { between } from '../motion.js';
import { count } from '../words.js';
import { axes, filling, HALO, thresholdMarks, ZETA_3 } from './axes.js';
import { cavityLimit, storedEstimate } from 'hoptree';

export interface Live {
  tree: 'best' | 'greedy';
  points: { depth: number; weight: number }[];
}

interface View {
  /** n is 10 to this power. */
  exponent: number;
  /** From 0, for depth as it is, to 1, for depth less log2(ln n). */
  collapse: number;
  live?: Live;
}

interface Estimate {
  depth: number;
  log10Weight: number;
}

const MOST_LEVELS_PAST = 20;
const HEAVIEST = 200;
const DOMAINS = { plain: [0, 30], collapsed: [-4, 10] };
const LANDMARKS = [3, 10, 100, 1000, 10_000, 100_000, 1_000_000];

const curves = new Map<number, Estimate[]>();

export function thresholdOf(exponent: number): number {
  return Math.log2(exponent * Math.LN10);
}

/** From the last depth whose weight is above the chart, to the last that has an estimate. */
export function curveOf(exponent: number): Estimate[] {
  const curve = curves.get(exponent) ?? [];
  if (curve.length > 0) return curve;
  for (let depth = Math.floor(thresholdOf(exponent)) + MOST_LEVELS_PAST; depth >= 1; depth--) {
    const { log10Weight } = storedEstimate({ n: `1e${exponent}`, depth });
    curve.unshift({ depth, log10Weight });
    if (log10Weight > Math.log10(HEAVIEST)) break;
  }
  curves.set(exponent, curve);
  return curve;
}

/** Plot has no superscripts, so this turns each label, which is an exponent, into a power of ten. */
const asPowersOfTen: Plot.RenderFunction = (index, scales, values, dimensions, context, next) => {
  const labels = next!(index, scales, values, dimensions, context);
  for (const label of labels?.querySelectorAll('text') ?? [])
    label.replaceChildren('10', svg('tspan', { dy: -6, 'font-size': 11 }, label.textContent));
  return labels;
};

/** Where a curve falls through a weight. */
function depthAt(curve: Estimate[], weight: number): number {
  const after = curve.findIndex(({ log10Weight }) => log10Weight < Math.log10(weight));
  const [above, below] = [curve[after - 1], curve[after]];
  return above.depth + (above.log10Weight - Math.log10(weight)) / (above.log10Weight - below.log10Weight);
}

/** The curve that the cavity method predicts for an infinite n, laid against the threshold. */
function limitMarks(threshold: number, isNarrow: boolean): Plot.Markish {
  const points = cavityLimit().map(({ delta, weight }) => [threshold + delta, weight]);
  const look = { clip: 'frame', stroke: 'var(--accent)', strokeWidth: 2 } as const;
  const named = points.find(([, weight]) => weight < 8)!;
  return [
    Plot.line(points, { ...look, curve: 'monotone-x', strokeDasharray: '6 4', ariaDescription: 'cavity limit' }),
    Plot.text([named], {
      ...HALO,
      text: () => (isNarrow ? 'predicted\nlimit' : 'predicted limit, n → ∞'),
      textAnchor: 'start',
      dx: 10,
      dy: -6,
      fill: 'var(--accent)',
      fontWeight: 600,
    }),
  ];
}

/** The axes never depend on n. */
export function cliffChart(holder: HTMLElement, { exponent, collapse, live }: View): Element {
  const [left, right] = [0, 1].map((end) => between(DOMAINS.plain[end], DOMAINS.collapsed[end], collapse));
  const place = (depth: number, own: number): number => depth - collapse * thresholdOf(own);
  const points = (own: number): number[][] =>
    curveOf(own).map(({ depth, log10Weight }) => [place(depth, own), 10 ** log10Weight]);
  const current = points(exponent);
  const isNarrow = holder.clientWidth < 560;
  const tickStep = isNarrow && collapse < 0.5 ? 5 : 2;
  const ticks = Array.from({ length: 20 }, (_, i) => tickStep * (i - 2)).filter((x) => x >= left && x <= right);
  const line = { clip: 'frame', curve: 'monotone-x' } as const;
  // On a phone the names would touch, so they stand at different heights.
  const nameHeight = (index: number): number => (isNarrow ? 120 / 1.45 ** index : 60);

  return Plot.plot({
    ...filling(holder, `Estimated weight against depth, for n = 10 to the power ${exponent}`),
    marginRight: 34,
    x: { domain: [left, right] },
    y: { type: 'log', domain: [1, HEAVIEST] },
    marks: [
      thresholdMarks(left, place(thresholdOf(exponent), exponent), 'log₂(ln n)'),
      axes(ticks, collapse < 0.5 ? 'depth k' : 'k − log₂(ln n)', [1, 2, 5, 10, 20, 50, 100, 200]),
      Plot.ruleY([ZETA_3], { strokeOpacity: 0.6 }),
      Plot.text([[right, ZETA_3]], { text: () => 'ζ(3)', textAnchor: 'start', dx: 6, fill: 'var(--faint)' }),
      LANDMARKS.map((own) =>
        Plot.line(points(own), { ...line, strokeOpacity: 0.25, strokeWidth: 1.25, ariaDescription: 'landmark' }),
      ),
      Plot.line(current, { ...line, strokeWidth: 2.5, ariaDescription: 'estimate' }),
      Plot.dot(current, { clip: 'frame', fill: 'currentColor', r: isNarrow ? 2 : 3 }),
      limitMarks(place(thresholdOf(exponent), exponent), isNarrow),
      Plot.text(LANDMARKS, {
        ...HALO,
        x: (own: number, index: number) => place(depthAt(curveOf(own), nameHeight(index)), own),
        y: (_: number, index: number) => nameHeight(index),
        text: count,
        render: asPowersOfTen,
        fill: 'var(--faint)',
        fontSize: 14,
        opacity: Math.max(0, 1 - 3 * collapse),
      }),
      live &&
        Plot.dot(
          live.points.filter(({ weight }) => weight <= HEAVIEST),
          {
            x: ({ depth }: Live['points'][0]) => place(depth, exponent),
            y: 'weight',
            symbol: TREE_STYLES[live.tree].symbol,
            fill: TREE_STYLES[live.tree].colour,
            stroke: 'var(--paper)',
            r: isNarrow ? 4.5 : 6,
            ariaDescription: 'live',
            title: ({ depth, weight }: Live['points'][0]) => `${live.tree}, depth ${depth}: ${weight}`,
          },
        ),
    ],
  });
}
