import { formatWeight } from '../io/describe.js';
import type { Spec } from '../model/spec.js';
import type { Theory } from '../plan/theory/theory.js';

function asymptoticRow(spec: Spec, { asymptotic, regime }: Theory): string[] {
  if (asymptotic === null) {
    return [
      'asymptotic',
      'none',
      regime === 'above' ? 'Theorem 1.6 does not hold above the threshold' : 'no limit is known for this problem',
    ];
  }
  if (spec.tree === 'mst')
    return [
      'asymptotic',
      formatWeight(asymptotic),
      spec.terminals === spec.n ? 'ζ(3)' : '(m − 1)/n · ln(n/m), for the lightest tree as m/n → 0',
    ];
  return [
    'asymptotic',
    formatWeight(asymptotic),
    regime === 'at' ? 'Theorem 1.6 at the threshold, where it is only a rough guide' : 'Theorem 1.6',
  ];
}

/** Rows of label, value and remark. */
export function theoryRows(spec: Spec, theory: Theory): string[][] {
  const { expected, variance, regime, threshold } = theory;
  const formula = spec.terminals === spec.n ? 'log2(ln n)' : 'log2(ln n) − log2 ln(en/m)';
  return [
    expected !== null && [
      'exact mean',
      formatWeight(expected),
      variance === null ? '' : `one trial's standard deviation is ${formatWeight(Math.sqrt(variance))}`,
    ],
    asymptoticRow(spec, theory),
    regime !== null && ['threshold', threshold.toFixed(2), `${formula}; the bound is ${regime} it`],
  ].filter((row) => row !== false);
}
