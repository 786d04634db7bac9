// Figures that follow one kind of tree across sizes, or across shares of terminals.
import { type Curve, type CurvePoint, curvesChart, type CurvesData, type Guide } from '../../charts/curves.js';
import { storedEstimate } from '../../estimate/stored.js';
import { counted } from '../../io/describe.js';
import { depthBound } from '../../model/spec.js';
import { ZETA_3 } from '../../plan/theory/mst-moments.js';
import { standingOfSpec } from '../../plan/theory/threshold.js';
import { distinct, groupBy } from '../fit.js';
import type { Cell } from '../record.js';
import type { Summary } from '../tally.js';
import { limitGuide } from './estimates.js';
import { type Figure, WIDE } from './figure.js';
import { formatN, type Sample, samplesOf, shareNamer, sizesText, trialsText } from './samples.js';

/** Samples of one kind of tree under one law, which have something more in common. */
interface Family {
  samples: Sample[];
  common: string;
}

/** How a family is drawn. A curve holds the samples of one rank. */
interface Layout extends Omit<CurvesData, 'curves' | 'description'> {
  name: string;
  title: string;
  note?: string;
  rankOf: (spec: Cell) => number;
  curveOf: (own: Sample[]) => Omit<Curve, 'points'>;
  xOf: (spec: Cell) => number;
}

const MOST_CURVES = 14;
const GUIDE_POINTS = 60;
/** Past this ratio of bounds, a linear axis would hide the fall. */
const WIDE_RANGE = 16;

const boundOf = (spec: Cell): number => spec.depth ?? spec.diameter ?? 0;
const boundName = (spec: Cell): string => (spec.diameter === null ? 'depth' : 'diameter');
const boundText = (spec: Cell): string => (spec.tree === 'mst' ? 'no bound' : `${boundName(spec)} ${boundOf(spec)}`);
const logLog = (spec: Cell): number => Math.log2(Math.log(spec.n));
const sizeCurve = ([{ spec }]: Sample[]): { label: string } => ({ label: `n = ${formatN(spec.n)}` });

function countOf(samples: Sample[], valueOf: (spec: Cell) => unknown): number {
  return distinct(samples.map(({ spec }) => valueOf(spec))).length;
}

/** Theorem 1.6's rough guide at the threshold is no prediction. */
function predictionOf({ spec, asymptotic }: Sample): number | null {
  return standingOfSpec(spec).regime === 'at' ? null : asymptotic;
}

function floorOf({ samples }: Family): CurvesData['floor'] {
  return samples.every(({ spec }) => spec.terminals === spec.n) ? { label: 'ζ(3)', weight: ZETA_3 } : undefined;
}

function evenlyPicked<Item>(items: Item[], count: number): Item[] {
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, i) => items[Math.round((i * (items.length - 1)) / (count - 1))]);
}

/** No figure unless some curve has two points. */
function toFigure({ samples, common }: Family, layout: Layout): Figure[] {
  const { name, title, note, rankOf, curveOf, xOf, ...chart } = layout;
  const ordered = samples.toSorted((a, b) => rankOf(a.spec) - rankOf(b.spec) || xOf(a.spec) - xOf(b.spec));
  const all = groupBy(ordered, ({ spec }) => rankOf(spec));
  if (all.every((own) => own.length < 2)) return [];
  const groups = evenlyPicked(all, MOST_CURVES);
  const shown = groups.flat();
  const toPoint = (sample: Sample): CurvePoint => ({
    x: xOf(sample.spec),
    mean: sample.mean,
    stderr: sample.stderr,
    trials: sample.trials,
    predicted: chart.predictedLabel ? predictionOf(sample) : null,
  });
  const curves = groups.map((own) => ({ ...curveOf(own), points: own.map(toPoint) }));
  const [{ series, spec }] = samples;
  const subject = [series, common].filter(Boolean).join(', ');
  const caption = [
    `${sizesText(shown)}; ${spec.weights} weights; ${trialsText(shown)}`,
    note,
    shown.some((sample) => sample.chosen) && 'Where several slices or splits were run, the lightest is shown.',
    groups.length < all.length && `${groups.length} of ${all.length} curves are shown.`,
  ];
  return [
    {
      name: `${name} ${subject} ${spec.weights}`,
      title: `${title}: ${subject}`,
      caption: caption.filter(Boolean).join(' '),
      width: WIDE,
      draw: (frame) => curvesChart({ ...chart, curves, description: `${title}: ${subject}` }, frame),
    },
  ];
}

function againstBound(family: Family, hasThreshold: boolean): Figure[] {
  const [{ spec }] = family.samples;
  const bounds = distinct(family.samples.map((sample) => boundOf(sample.spec)));
  const factor = spec.diameter === null ? 1 : 2;
  const log = Math.max(...bounds) > WIDE_RANGE * Math.min(...bounds);
  return toFigure(family, {
    name: `weight by ${boundName(spec)}`,
    title: `Weight against ${boundName(spec)}, for each n`,
    x: { label: `bound on ${boundName(spec)}`, whole: true, log },
    floor: floorOf(family),
    thresholdLabel: `${factor === 2 ? '2 ' : ''}log₂(ln n)`,
    rankOf: ({ n }) => n,
    curveOf: (own) => {
      const threshold = factor * logLog(own[0].spec);
      return { ...sizeCurve(own), threshold: hasThreshold && threshold > 0 ? threshold : undefined };
    },
    xOf: boundOf,
  });
}

/**
 * As n grows with Δ fixed, Theorem 1.6's formula tends to √(8m/n) exp(2^−Δ). It is drawn as far as the theorem reaches.
 */
function theoremGuide({ samples }: Family, deltaOf: (spec: Cell) => number): Guide[] {
  const share = samples[0].spec.terminals / samples[0].spec.n;
  const [first, last] = [Math.min(...samples.map(({ spec }) => deltaOf(spec))), -Math.log2(1 - Math.log(share))];
  if (first >= last) return [];
  const points = Array.from({ length: GUIDE_POINTS + 1 }, (_, i): [number, number] => {
    const delta = first + ((last - first) * i) / GUIDE_POINTS;
    return [delta, Math.sqrt(8 * share) * Math.exp(2 ** -delta)];
  });
  return [{ label: 'Theorem 1.6, n → ∞', dashes: '6 4', points }];
}

function collapse(family: Family): Figure[] {
  const { diameter } = family.samples[0].spec;
  const bound = diameter === null ? 'depth' : diameter % 2 === 0 ? 'even diameter' : 'odd diameter';
  const deltaOf = (spec: Cell): number => (depthBound(spec) ?? 0) - logLog(spec);
  const deltas = family.samples.map(({ spec }) => deltaOf(spec));
  // The limit is the same under every law with density 1 at 0, and for diameters.
  const applies = family.samples.every(({ spec }) => spec.terminals === spec.n && spec.weights !== 'custom');
  const limit = applies ? [limitGuide(storedEstimate, Math.min(...deltas), Math.max(...deltas))] : [];
  return toFigure(family, {
    name: `collapse ${bound}`,
    title: `The collapse under a bound on ${bound}`,
    x: { label: `${diameter === null ? 'depth' : '⌊diameter / 2⌋'} − log₂(ln n)` },
    floor: floorOf(family),
    guides: [...theoremGuide(family, deltaOf), ...limit],
    note: limit.length > 0 ? 'The estimated limit is from the stored windows.' : undefined,
    rankOf: ({ n }) => n,
    curveOf: sizeCurve,
    xOf: deltaOf,
  });
}

/** On a plain axis of weight, the fall to ζ(3) looks over long before it is. */
function excess(family: Family): Figure[] {
  const samples = family.samples
    .filter(({ spec, mean }) => spec.terminals === spec.n && mean > ZETA_3)
    .map((sample) => ({ ...sample, mean: sample.mean - ZETA_3 }));
  if (samples.length === 0) return [];
  const bound = boundName(samples[0].spec);
  const hidden = family.samples.length - samples.length;
  return toFigure(
    { ...family, samples },
    {
      name: `excess by ${bound}`,
      title: `The excess over ζ(3) against ${bound}`,
      x: { label: `bound on ${bound}`, whole: true, log: true },
      yLabel: 'weight − ζ(3)',
      note: hidden > 0 ? `${counted(hidden, 'point')} at or below ζ(3) cannot be shown.` : undefined,
      rankOf: ({ n }) => n,
      curveOf: sizeCurve,
      xOf: boundOf,
    },
  );
}

function againstSize(family: Family, fixedShare: boolean): Figure[] {
  const [{ spec }] = family.samples;
  const bounded = spec.tree !== 'mst';
  const sloped = (own: Sample[]): boolean => bounded && fixedShare && own.some(predictionOf);
  return toFigure(family, {
    name: bounded ? `weight by n ${boundName(spec)}` : 'weight by n',
    title: 'Weight against n',
    note: sloped(family.samples)
      ? 'Below the threshold, Theorem 1.6 gives depth k the slope 1/(2^k − 1); it is drawn where it holds.'
      : undefined,
    x: { label: 'n', log: true, whole: true },
    floor: floorOf(family),
    predictedLabel: bounded ? 'Theorem 1.6' : spec.terminals < spec.n ? '(m − 1)/n · ln(n/m)' : undefined,
    rankOf: boundOf,
    curveOf: (own) => {
      const inverse = 2 ** (depthBound(own[0].spec) ?? 0) - 1;
      return { label: boundText(own[0].spec) + (sloped(own) ? `, slope ${inverse > 1 ? `1/${inverse}` : 1}` : '') };
    },
    xOf: ({ n }) => n,
  });
}

/** A curve for each bound at one n; without a bound, a curve for each n. */
function againstShare(family: Family): Figure[] {
  const { samples } = family;
  const [{ spec }] = samples;
  const bounded = spec.tree !== 'mst';
  const shareOf = ({ n, terminals }: Cell): number => terminals / n;
  return toFigure(family, {
    name: bounded ? `weight by share ${boundName(spec)}` : 'weight by share',
    title: 'Weight against the share of terminals',
    x: { label: 'share of terminals, m/n', log: samples.some((sample) => shareOf(sample.spec) < 0.05) },
    predictedLabel: bounded ? 'Theorem 1.6' : 'large-n limit',
    rankOf: bounded ? boundOf : ({ n }) => n,
    curveOf: bounded ? (own) => ({ label: boundText(own[0].spec) }) : sizeCurve,
    xOf: shareOf,
  });
}

function familiesOf(samples: Sample[], commonOf: (spec: Cell) => string, apart?: (spec: Cell) => unknown): Family[] {
  return groupBy(samples, ({ series, spec }) => [
    series,
    spec.weights,
    boundName(spec),
    commonOf(spec),
    apart?.(spec),
  ]).map((own) => ({ samples: own, common: commonOf(own[0].spec) }));
}

/** Whichever figures the cells allow. */
export function comparisonFigures(summaries: Summary[]): Figure[] {
  const samples = samplesOf(summaries);
  const bounded = samples.filter(({ spec }) => spec.tree !== 'mst');
  const severalSizes = (family: Family): boolean => countOf(family.samples, ({ n }) => n) > 1;
  const shareName = shareNamer(samples);
  const byShare = (some: Sample[], apart?: (spec: Cell) => unknown): Family[] =>
    familiesOf(some, shareName, apart).filter(severalSizes);
  const byCount = (some: Sample[]): Family[] =>
    familiesOf(
      some.filter(({ spec }) => spec.terminals < spec.n),
      ({ terminals }) => counted(terminals, 'terminal'),
    ).filter(severalSizes);
  // The MST is where the Steiner heuristic's curve ends.
  const joined = samples.map((sample) =>
    sample.series === 'MST' ? { ...sample, series: 'Steiner heuristic' } : sample,
  );
  return [
    ...byShare(bounded).flatMap((family) => againstBound(family, true)),
    ...byCount(bounded).flatMap((family) => againstBound(family, false)),
    ...byShare(bounded, ({ diameter }) => (diameter ?? 0) % 2).flatMap(collapse),
    ...byShare(bounded).flatMap(excess),
    ...byShare(samples).flatMap((family) => againstSize(family, true)),
    ...byCount(samples).flatMap((family) => againstSize(family, false)),
    ...familiesOf(joined, ({ tree, n }) => (tree === 'mst' ? '' : `n = ${formatN(n)}`)).flatMap(againstShare),
  ];
}
