import { formatPower } from '../charts/theory-rows.js';
import type { CavityDetails, Estimate } from '../estimate/estimate.js';
import { STORED_COMMANDS } from '../estimate/stored.js';
import { distinct, TERMINAL_WIDTH, toRows, wrap } from '../experiments/fit.js';
import { counted, describeDevice, formatPercent, formatShare, formatWeight } from '../io/describe.js';
import { formatCount } from '../model/checks.js';
import { table } from './table.js';

const DEGREES_SHOWN = 8;
const NO_WINDOW = 'No window is needed this far below the threshold';

const signed = (value: number, digits: number): string => `${value < 0 ? '−' : '+'}${Math.abs(value).toFixed(digits)}`;

/** Enough to show the error. */
function digitsOf({ weight, stderr }: Estimate): number {
  const usual = (weight ?? Infinity) < 10 ? 4 : 2;
  return stderr ? Math.max(usual, Math.ceil(-Math.log10(stderr / 2))) : usual;
}

function heading(
  { spec: { n, depth, diameter, share, weights = 'exp' }, delta, method }: Estimate,
  bound?: string,
): string[] {
  const inLimit = delta === Infinity ? 'no bound' : `depth ≤ log2(ln n) ${delta < 0 ? '−' : '+'} ${Math.abs(delta)}`;
  const parts = [
    `${method === 'cavity' ? 'Prediction for' : 'Estimate of'} the lightest tree`,
    n === null ? 'n → ∞' : `n = ${typeof n === 'number' ? formatCount(n) : n}`,
    share < 1 && `${formatShare(share)} terminals`,
    depth !== null && `depth ≤ ${depth}`,
    diameter !== null && `diameter ≤ ${diameter}`,
    n === null && (bound ?? inLimit),
    `${weights} weights`,
  ];
  return wrap(parts.filter(Boolean).join(', '), TERMINAL_WIDTH);
}

function source({ windows, stored, revision, device, cavity }: Estimate): string {
  if (cavity)
    return (
      `Cavity method: ${cavity.populations} populations of ${formatCount(cavity.members)} members, ` +
      `seed ${cavity.seed}`
    );
  if (windows.length === 0) return NO_WINDOW;
  const kind = stored ? 'stored ' : device ? 'fresh ' : '';
  const seeds = distinct(windows.map(({ seed }) => seed));
  return (
    `${counted(windows.length, `${kind}window`)} of ${formatCount(windows[0].n)} vertices, ` +
    `seed ${seeds.join(' and ')}, revision ${revision}`
  );
}

function partRows({ weight, top, gap, finiteSize, windows, cavity }: Estimate, digits: number): string[][] {
  if (weight === null || top === null) return [];
  const levels = top.levels === null ? 'all other levels' : counted(top.levels, 'level');
  const depth = `${cavity?.depth ?? windows[0].depth} levels`;
  const corrections: [string, number, string][] = [
    ['wiser top', -top.gain, 'if it chose vertices by what they save'],
    ['finite n', finiteSize, 'level 1 has a whole number of vertices'],
  ];
  return [
    ['greedy top', top.weight.toFixed(digits), `${levels}, down to root share ${top.rootShare.toExponential(1)}`],
    [
      'window',
      (weight - top.weight + top.gain - finiteSize).toFixed(digits),
      gap === null ? depth : `${depth}, with a proved gap of ${formatPercent(gap)}`,
    ],
    ...corrections
      .filter(([, change]) => Number(change.toFixed(digits)) !== 0)
      .map(([name, change, remark]) => [name, signed(change, digits), remark]),
  ];
}

function changeText({ change, stderr }: NonNullable<Estimate['sizeEffect']>, digits: number): string {
  return signed(change, digits) + (stderr === null ? '' : ` ± ${stderr.toFixed(digits)}`);
}

function checkRows({ method, sizeEffect, cavity }: Estimate, digits: number): string[][] {
  if (method === 'formula') return [];
  if (!sizeEffect) return [['size effect', 'unknown', 'that takes windows of two sizes']];
  const size = formatCount(sizeEffect.n);
  const smaller = cavity ? `with populations of ${size} members` : `with windows of ${size} vertices`;
  const sizeRow = ['size effect', changeText(sizeEffect, digits), smaller];
  if (!cavity) return [sizeRow];
  const drift = `a nudge ${cavity.stable ? 'fell to' : 'grew to'} ${cavity.drift.toPrecision(2)} times its size`;
  return [
    sizeRow,
    ['cutoff effect', signed(cavity.cutoffEffect, digits), 'if no edge were too heavy to count'],
    ['stability test', stabilityText(cavity), drift],
  ];
}

function stabilityText({ stable }: CavityDetails): string {
  return stable ? 'passed' : 'failed';
}

function weightText({ weight, log10Weight, method }: Estimate, digits: number): string {
  if (weight === null || weight >= 1e16) return formatPower(log10Weight);
  return method === 'formula' && digits > 2 ? formatWeight(weight) : weight.toFixed(digits);
}

function intervalText({ interval }: Estimate, digits: number): string {
  const [low, high] = interval?.map((end) => end.toFixed(digits)) ?? [];
  return low === high ? '' : `${low} to ${high}`;
}

function weightRows(estimate: Estimate, digits: number): string[][] {
  const { stderr, method, spec } = estimate;
  const [weight, interval] = [weightText(estimate, digits), intervalText(estimate, digits)];
  if (method === 'formula') {
    const formula = spec.depth === 1 ? 'the exact mean of a star' : 'Theorem 1.6, less a constant';
    return [
      ['estimate', weight, spec.diameter === null ? formula : 'Theorem 1.6, round the best centre'],
      ...(interval ? [['range', interval, 'so much of the constant is conjectured']] : []),
    ];
  }
  const name = method === 'cavity' ? 'prediction' : 'estimate';
  if (stderr === null) return [[name, weight, 'one graph gives no standard error']];
  return [
    [name, `${weight} ± ${stderr.toFixed(digits)}`, '± standard error; it is not a proved value'],
    ['95% interval', interval, 'of the sampling alone'],
  ];
}

function censusLines({ levels, degrees, rootShare }: CavityDetails): string[] {
  const levelRows = levels.map(({ share, weight }, i) => [String(i + 1), share.toPrecision(3), weight.toPrecision(3)]);
  const shown = degrees.slice(0, DEGREES_SHOWN);
  return [
    ...(levels.length > 0
      ? [
          '',
          `The window at root share ${rootShare.toExponential(1)}:`,
          table('rrr', [['level', 'share', 'weight'], ...levelRows]),
        ]
      : []),
    '',
    table(`l${'r'.repeat(shown.length)}`, [
      ['degree', ...shown.map((_, degree) => String(degree))],
      ['share', ...shown.map((share) => share.toFixed(4))],
    ]),
  ];
}

function footing(estimates: Estimate[]): string[] {
  if (estimates.some(({ stored }) => stored)) return ['', 'The stored windows were made by:', ...STORED_COMMANDS];
  if (!estimates.some(({ cavity }) => cavity?.stable === false)) return [];
  return ['', 'Where the stability test fails, the true weight may be a little higher.'];
}

export function estimateText(estimate: Estimate): string[] {
  const { spec, delta, device, cavity } = estimate;
  const digits = digitsOf(estimate);
  const deltaRow = ['delta', signed(delta, 2), `${spec.diameter === null ? 'depth' : '⌊diameter / 2⌋'} − log2(ln n)`];
  const rows = [weightRows, partRows, checkRows].flatMap((rowsOf) => rowsOf(estimate, digits));
  return [
    ...heading(estimate),
    source(estimate),
    ...(device ? [describeDevice(device)] : []),
    '',
    table('lll', [...rows, ...(spec.n === null ? [] : [deltaRow])]),
    ...(cavity ? censusLines(cavity) : []),
    ...footing([estimate]),
  ];
}

/** A row for each Δ. */
export function estimateListText(estimates: Estimate[]): string[] {
  const example = estimates.find(({ method }) => method !== 'formula') ?? estimates[0];
  const rows = toRows(
    estimates.map((estimate) => {
      const { delta, stderr, sizeEffect, gap, cavity } = estimate;
      const digits = digitsOf(estimate);
      return {
        Δ: String(delta).replace('-', '−'),
        weight: weightText(estimate, digits) + (stderr ? ` ± ${stderr.toFixed(digits)}` : ''),
        '95% interval': intervalText(estimate, digits),
        'size effect': sizeEffect ? changeText(sizeEffect, digits) : '',
        'proved gap': gap === null ? '' : formatPercent(gap),
        stability: cavity ? stabilityText(cavity) : '',
      };
    }),
  );
  return [
    ...heading(example, 'depth ≤ log2(ln n) + Δ'),
    `${{ cavity: 'By the cavity method', windows: 'From windows', formula: NO_WINDOW }[example.method]}; ` +
      'no weight is proved',
    ...(example.device ? [describeDevice(example.device)] : []),
    '',
    table('r'.repeat(rows[0].length), rows),
    ...footing(estimates),
  ];
}
