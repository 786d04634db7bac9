import type { Estimate } from '../estimate/estimate.js';
import { STORED_COMMANDS } from '../estimate/stored.js';
import { distinct, TERMINAL_WIDTH, wrap } from '../experiments/fit.js';
import { counted, describeDevice, formatPercent, formatShare, formatWeight } from '../io/describe.js';
import { formatCount } from '../model/checks.js';
import { table } from './table.js';
import { formatPower } from './theory-text.js';

const signed = (value: number, digits: number): string => `${value < 0 ? '−' : '+'}${Math.abs(value).toFixed(digits)}`;

function heading({ spec: { n, depth, diameter, share }, delta }: Estimate): string {
  const parts = [
    'Estimate of the lightest tree',
    n === null ? 'n → ∞' : `n = ${typeof n === 'number' ? formatCount(n) : n}`,
    share < 1 && `${formatShare(share)} terminals`,
    depth !== null && `depth ≤ ${depth}`,
    diameter !== null && `diameter ≤ ${diameter}`,
    n === null && `depth ≤ log2(ln n) ${delta < 0 ? '−' : '+'} ${Math.abs(delta)}`,
    'exp weights',
  ];
  return parts.filter(Boolean).join(', ');
}

function source({ windows, stored, revision, device }: Estimate): string[] {
  if (windows.length === 0) return ['No window is needed this far below the threshold'];
  const kind = stored ? 'stored ' : device ? 'fresh ' : '';
  const seeds = distinct(windows.map(({ seed }) => seed));
  return [
    `${counted(windows.length, `${kind}window`)} of ${formatCount(windows[0].n)} vertices, seed ${seeds.join(' and ')}, revision ${revision}`,
    ...(device ? [describeDevice(device)] : []),
  ];
}

function partRows({ weight, top, gap, sizeEffect, windows }: Estimate, digits: number): string[][] {
  if (weight === null || top === null) return [];
  const levels = top.levels === null ? 'all other levels' : counted(top.levels, 'level');
  const error = sizeEffect?.stderr == null ? '' : ` ± ${sizeEffect.stderr.toFixed(digits)}`;
  return [
    ['greedy top', top.weight.toFixed(digits), `${levels}, down to root share ${top.rootShare.toExponential(1)}`],
    [
      'window',
      (weight - top.weight).toFixed(digits),
      `${windows[0].depth} levels, with a proved gap of ${formatPercent(gap ?? 0)}`,
    ],
    sizeEffect
      ? [
          'size effect',
          signed(sizeEffect.change, digits) + error,
          `with windows of ${formatCount(sizeEffect.n)} vertices`,
        ]
      : ['size effect', 'unknown', 'that takes windows of two sizes'],
  ];
}

function weightRow({ weight, log10Weight, stderr, top, spec }: Estimate, digits: number): string[] {
  if (weight === null || top === null) {
    const value = weight !== null && weight < 1e16 ? formatWeight(weight) : formatPower(log10Weight);
    return ['estimate', value, spec.diameter === null ? 'Theorem 1.6' : 'Theorem 1.6, round the best centre'];
  }
  return stderr === null
    ? ['estimate', weight.toFixed(digits), 'one graph gives no standard error']
    : [
        'estimate',
        `${weight.toFixed(digits)} ± ${stderr.toFixed(digits)}`,
        '± standard error; it is not a proved value',
      ];
}

export function estimateText(estimate: Estimate): string[] {
  const { spec, delta, weight, stored } = estimate;
  const digits = (weight ?? Infinity) < 10 ? 4 : 2;
  const deltaRow = ['delta', signed(delta, 2), `${spec.diameter === null ? 'depth' : '⌊diameter / 2⌋'} − log2(ln n)`];
  return [
    ...wrap(heading(estimate), TERMINAL_WIDTH),
    ...source(estimate),
    '',
    table('lll', [weightRow(estimate, digits), ...partRows(estimate, digits), ...(spec.n === null ? [] : [deltaRow])]),
    ...(stored ? ['', 'The stored windows were made by:', ...STORED_COMMANDS] : []),
  ];
}
