// A run's numbers with their caveats, as the terminal and the demo page both show them.
import { counted, formatBound, formatGap, formatPercent, formatWeight, gapOf } from '../io/describe.js';
import { intervalOf } from '../math/student.js';
import { formatCount } from '../model/checks.js';
import { meanAndError, type Trial } from '../model/result.js';
import type { Spec } from '../model/spec.js';
import type { Theory } from '../plan/theory/theory.js';
import { theoryRows } from './theory-rows.js';

type Format = (value: number) => string;

export function withError(values: number[], format: Format, formatError: Format = format): string {
  const { mean, stderr } = meanAndError(values);
  return stderr ? `${format(mean)} ± ${formatError(stderr)}` : format(mean);
}

export function formatSize(size: number): string {
  return Number.isInteger(size)
    ? formatCount(size)
    : size.toLocaleString('en-US', { minimumFractionDigits: 1, maximumFractionDigits: 1 });
}

type NumericField = { [Field in keyof Trial]-?: Trial[Field] extends number | undefined ? Field : never }[keyof Trial];

const DETAILS: [field: NumericField, label: string, format: Format, formatError?: Format][] = [
  ['lowerBound', 'lower bound', formatBound, formatWeight],
  ['centreBound', 'bound for this centre', formatBound, formatWeight],
  ['rootWeight', 'edges at the root', formatWeight],
  ['baseWeight', 'base tree', formatWeight],
  ['forestWeight', 'forest', formatWeight],
  ['spliceWeight', 'splice', formatWeight],
  ['pieces', 'pieces', formatSize],
  ['depth', 'true depth', formatSize],
  ['diameter', 'true diameter', formatSize],
];

function remarkOn(field: NumericField, trials: Trial[]): string {
  if (field !== 'lowerBound' && field !== 'centreBound') return '';
  const gap = withError(
    trials.map((trial) => gapOf(trial.weight, trial[field] ?? 0)),
    formatGap,
    formatPercent,
  );
  if (field === 'centreBound') return `gap ${gap}, among trees round the same centre`;
  const optimal = trials.filter((trial) => trial.optimal).length;
  if (optimal === trials.length) return 'proved optimal';
  return `proved gap ${gap}${optimal > 0 ? `; ${counted(optimal, 'trial')} proved optimal` : ''}`;
}

function detailRows(trials: Trial[]): string[][] {
  return DETAILS.filter(([field]) => trials[0][field] !== undefined).map(([field, label, format, formatError]) => [
    label,
    withError(
      trials.map((trial) => trial[field] ?? 0),
      format,
      formatError,
    ),
    remarkOn(field, trials),
  ]);
}

export function redrawNotes(trials: Trial[]): string[] {
  const least = trials.reduce((low, { agreesBelow = Infinity }) => Math.min(low, agreesBelow), Infinity);
  if (least === Infinity) return [];
  return [`Edges from weight ${formatBound(least)} up were drawn afresh, and differ from \`hoptree graph\`'s.`];
}

/** Rows of label, value and remark, for one trial or more. */
export function runRows(spec: Spec, theory: Theory, trials: Trial[]): string[][] {
  const weights = trials.map((trial) => trial.weight);
  const { mean, stderr } = meanAndError(weights);
  const interval = intervalOf(mean, stderr, trials.length - 1);
  const weight = withError(weights, formatWeight);
  const errorRemark =
    spec.weights === 'pareto' ? '± standard error, which a heavy tail can make misleading' : '± standard error';
  return [
    trials.length > 1 ? ['mean weight', weight, errorRemark] : ['weight', weight, ''],
    ...(interval ? [['95% interval', interval.map(formatWeight).join(' to '), "by Student's t"]] : []),
    ...theoryRows(spec, theory),
    ...detailRows(trials),
    ...(spec.tree === 'mst' && trials.every((trial) => trial.optimal) ? [['lightest path', 'proved optimal', '']] : []),
  ];
}
