import { formatWeight } from '../io/describe.js';
import type { TheorySpec } from '../plan/theory/any-size.js';
import type { Theory } from '../plan/theory/theory.js';

/** A number of any size, from its logarithm. */
export function formatPower(log10: number): string {
  if (log10 >= -3 && log10 < 16) return formatWeight(10 ** log10);
  const exponent = Math.floor(log10);
  // Rounding may carry into the exponent.
  const [digits, carry] = (10 ** (log10 - exponent)).toExponential(3).split('e');
  return `${digits}e${exponent + Number(carry)}`;
}

function whyNoLimit({ tree, slice }: TheorySpec, { regime, threshold }: Theory): string {
  if (tree === 'mst') return 'the limit for a fixed share of terminals is open (§7)';
  if (regime === 'above') return 'Theorem 1.6 does not hold above the threshold';
  if (regime === 'at') return 'Theorem 1.6 does not reach the threshold';
  if (regime === null && threshold === null) return 'too few terminals for Theorem 1.6 at this bound';
  return slice ? 'no limit is known for a sliced tree' : 'at depth 1, Theorem 1.6 needs exp weights';
}

function sourceOfLimit({ tree, n, terminals }: TheorySpec, { regime }: Theory): string {
  if (tree === 'mst') return terminals === n ? 'ζ(3)' : '(m − 1)/n · ln(n/m), for the lightest tree as m/n → 0';
  return regime === 'at'
    ? 'Theorem 1.6 at the threshold, where it is only a rough guide'
    : 'Theorem 1.6, for the lightest tree';
}

function asymptoticRows(spec: TheorySpec, theory: Theory): string[][] {
  const { asymptotic, log10Asymptotic } = theory;
  if (log10Asymptotic === null) return [['asymptotic', 'none', whyNoLimit(spec, theory)]];
  const value = asymptotic !== null && asymptotic < 1e16 ? formatWeight(asymptotic) : formatPower(log10Asymptotic);
  return [
    ['asymptotic', value, sourceOfLimit(spec, theory)],
    ...(spec.weights === 'pareto' && spec.tree !== 'mst' ? [['', '', 'in probability: this law has no mean']] : []),
  ];
}

function thresholdRows(spec: TheorySpec, { threshold, thresholdInterval, regime, delta }: Theory): string[][] {
  if (delta === null) return [];
  if (threshold !== null) {
    const formula = spec.terminals === spec.n ? 'log2(ln n)' : 'log2(ln n) − log2 ln(en/m)';
    const side = regime === 'at' && spec.terminals !== spec.n ? 'near' : regime;
    return [['threshold', threshold.toFixed(2), `${formula}; the bound is ${side} it`]];
  }
  const { low, high } = thresholdInterval;
  const end = high === null ? 'n/(m ln(en/m))' : high < 1e6 ? high.toFixed(2) : high.toExponential(2);
  const side = { below: 'Theorem 1.6 puts the bound below it', above: 'Theorem 1.5 puts the bound above it' };
  return [
    ['threshold', 'open', `if there is one, between depths ${Math.max(0, low).toFixed(2)} and ${end} (§7)`],
    ['', '', regime === 'below' || regime === 'above' ? side[regime] : 'which side the bound is on is not known'],
  ];
}

/** Rows of label, value and remark. */
export function theoryRows(spec: TheorySpec, theory: Theory): string[][] {
  if (spec.rootShare) return [];
  const { expected, variance } = theory;
  const spread = variance === null ? '' : `one trial's standard deviation is ${formatWeight(Math.sqrt(variance))}`;
  return [
    ...(expected === null ? [] : [['exact mean', formatWeight(expected), spread]]),
    ...asymptoticRows(spec, theory),
    ...thresholdRows(spec, theory),
  ];
}
