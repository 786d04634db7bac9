// The threshold at any n, from a table of windows.
import { type Curve, type CurvePoint, curvesChart, type Guide } from '../../charts/curves.js';
import type { Frame } from '../../charts/style.js';
import type { Estimate } from '../../estimate/estimate.js';
import { cavityLimit } from '../../estimate/stored-limit.js';
import type { EstimateProblem } from '../../estimate/target.js';
import { formatShare } from '../../io/describe.js';
import { formatCount } from '../../model/checks.js';
import { LIMITS } from '../../model/limits.js';
import { ZETA_3 } from '../../plan/theory/mst-moments.js';
import { distinct } from '../fit.js';
import { type Figure, WIDE } from './figure.js';

/** Null where the table does not cover the problem. */
export type Estimator = (problem: Omit<EstimateProblem, 'terminals'>) => Estimate | null;

const POWERS_OF_TEN = [3, 10, 100, 1000, 10_000, 100_000, 1_000_000];
const DEEPEST = 28;
/** The charts end here, and the curves go on rising. */
const CEILING = 100;
const DELTAS = { first: -3, last: 12 };
const LIMIT_STEPS_PER_LEVEL = 8;
const PANEL_HEIGHT = 0.36;

const steps = (first: number, last: number, step: number): number[] =>
  Array.from({ length: Math.floor((last - first) / step) + 1 }, (_, i) => first + i * step);

export function limitGuide(estimator: Estimator, first: number, last: number): Guide {
  const deltas = steps(
    Math.max(first, DELTAS.first),
    Math.min(last, LIMITS.estimate.delta[1]),
    1 / LIMIT_STEPS_PER_LEVEL,
  );
  const points = deltas.flatMap((delta): Guide['points'] => {
    const weight = estimator({ delta })?.weight;
    return weight ? [[delta, weight]] : [];
  });
  return { label: 'lightest, n → ∞ (estimate)', dashes: 'none', points };
}

function stacked(panels: ((frame: Frame) => Element)[], frame: Frame): Element {
  const drawn = panels.map((panel) => panel(frame));
  const whole = drawn[0].cloneNode(false) as Element;
  let height = 0;
  for (const panel of drawn) {
    panel.querySelector('style')?.remove();
    const group = whole.ownerDocument.createElementNS(whole.namespaceURI, 'g');
    group.setAttribute('transform', `translate(0,${height})`);
    group.append(...Array.from(panel.children));
    whole.append(group);
    height += Number(panel.getAttribute('height'));
  }
  whole.setAttribute('height', String(height));
  return whole;
}

function excessChart(estimator: Estimator, frame: Frame): Element {
  const points = steps(1, LIMITS.estimate.delta[1], 1).flatMap((delta): CurvePoint[] => {
    const excess = (estimator({ delta })?.weight ?? 0) - ZETA_3;
    return excess > 0 ? [{ x: delta, mean: excess, stderr: null, trials: 0 }] : [];
  });
  const predicted = cavityLimit()
    .filter(({ delta }) => delta >= 1)
    .map(({ delta, weight }): CurvePoint => ({ x: delta, mean: weight - ZETA_3, stderr: null, trials: 0 }));
  return curvesChart(
    {
      description: 'The excess over ζ(3) in the limit',
      x: { label: 'depth − log₂(ln n)', log: true, whole: true },
      yLabel: 'weight − ζ(3)',
      curves: [
        { label: 'cavity prediction', points: predicted },
        { label: 'windows', points, unjoined: true },
      ],
    },
    frame,
  );
}

function sourceText(estimates: Estimate[]): string {
  const windows = estimates.flatMap((each) => each.windows);
  const sizes = distinct(windows.map(({ n }) => formatCount(n))).join(' and ');
  const graphs = distinct(windows.map(({ seed, trial }) => `${seed} ${trial}`)).length;
  const kind = estimates.some((each) => each.stored) ? 'stored windows' : 'windows';
  return `Estimates, from ${kind} of ${sizes} vertices on ${graphs} graphs; exp weights.`;
}

/** None unless some curve has a window under it. */
export function estimateFigures(estimator: Estimator, share: number): Figure[] {
  const powers = POWERS_OF_TEN.filter((power) => share * 10 ** power >= LIMITS.estimate.leastN);
  const bySize = powers.map((power) => {
    const threshold = Math.log2(power * Math.LN10);
    const depths = steps(Math.max(1, Math.floor(threshold + DELTAS.first)), threshold + LIMITS.estimate.delta[1], 1);
    const estimates = depths.flatMap((depth) => estimator({ n: `1e${power}`, depth }) ?? []);
    return { label: `n = 1e${power}`, threshold, estimates };
  });
  const all = bySize.flatMap(({ estimates }) => estimates);
  if (all.every(({ windows }) => windows.length === 0)) return [];
  const common = {
    ceiling: CEILING,
    heightShare: PANEL_HEIGHT,
    floor: share === 1 ? { label: 'ζ(3)', weight: ZETA_3 } : undefined,
  };
  const curves = (xOf: (estimate: Estimate) => number, last: number): Curve[] =>
    bySize.map(({ label, estimates }) => ({
      label,
      points: estimates
        .map((each): CurvePoint => ({ x: xOf(each), mean: each.weight ?? Infinity, stderr: null, trials: 0 }))
        .filter(({ x }) => x <= last),
    }));
  const falls = (frame: Frame): Element =>
    curvesChart(
      {
        ...common,
        description: 'Weight against depth, for each n',
        x: { label: 'bound on depth', whole: true },
        curves: curves(({ spec }) => spec.depth ?? 0, DEEPEST).map((curve, i) => ({
          ...curve,
          threshold: bySize[i].threshold,
        })),
        thresholdLabel: 'log₂(ln n)',
      },
      frame,
    );
  const collapse = (frame: Frame): Element =>
    curvesChart(
      {
        ...common,
        description: 'The same against depth less log₂(ln n)',
        x: { label: 'depth − log₂(ln n)' },
        curves: curves(({ delta }) => delta, DELTAS.last).map((curve) => ({ ...curve, unjoined: true })),
        guides: [{ ...limitGuide(estimator, DELTAS.first, DELTAS.last), label: 'n → ∞' }],
      },
      frame,
    );
  const subject = share === 1 ? 'spanning tree' : `tree on ${formatShare(share)} terminals`;
  const figure = (name: string, title: string, draw: Figure['draw']): Figure => ({
    name,
    title: `${title}: the lightest ${subject}`,
    caption:
      `n = 1e${powers[0]} to 1e${powers.at(-1)}. ` +
      `${sourceText(all)} All sizes rest on the same windows, so the method builds the collapse in.`,
    width: WIDE,
    draw,
  });
  return [
    figure('estimate by depth', 'Weight against depth', falls),
    figure('estimate collapse', 'The collapse', collapse),
    figure('estimate threshold', 'The threshold at log₂(ln n), and the collapse', (frame) =>
      stacked([falls, collapse], frame),
    ),
    ...(share === 1
      ? [
          {
            ...figure('estimate excess', 'The excess over ζ(3)', (frame) => excessChart(estimator, frame)),
            caption: `n → ∞. ${sourceText(all)}`,
          },
        ]
      : []),
  ];
}
