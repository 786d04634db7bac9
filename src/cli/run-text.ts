import {
  counted,
  describeDevice,
  describeProblem,
  formatPercent,
  formatSeconds,
  formatWeight,
  gapOf,
} from '../io/describe.js';
import { formatCount } from '../model/checks.js';
import { meanAndError, type RunResult, type Trial } from '../model/result.js';
import { type Theory, theoryOf } from '../plan/theory/theory.js';
import { table } from './table.js';
import { theoryRows } from './theory-text.js';

function withError(values: number[], format: (value: number) => string): string {
  const { mean, stderr } = meanAndError(values);
  return stderr ? `${format(mean)} ± ${format(stderr)}` : format(mean);
}

export function formatSize(size: number): string {
  return Number.isInteger(size)
    ? formatCount(size)
    : size.toLocaleString('en-US', { minimumFractionDigits: 1, maximumFractionDigits: 1 });
}

function levelTable(trials: Trial[], { levels: expected }: Theory): string[] {
  const count = trials.reduce((most, trial) => Math.max(most, trial.levels?.length ?? 0), 0);
  if (count === 0) return [];
  const rows = Array.from({ length: count }, (_, index) => {
    const levels = trials.map((trial) => trial.levels?.[index] ?? { size: 0, weight: 0 });
    const measured = [
      formatSize(meanAndError(levels.map((level) => level.size)).mean),
      withError(
        levels.map((level) => level.weight),
        formatWeight,
      ),
    ];
    return [String(index), ...measured, ...(expected ? [formatWeight(expected[index].weight)] : [])];
  });
  return [table('rrrr', [['level', 'size', 'weight', ...(expected ? ['exact mean'] : [])], ...rows]), ''];
}

type NumericField = { [Field in keyof Trial]-?: Trial[Field] extends number | undefined ? Field : never }[keyof Trial];

const DETAILS: [field: NumericField, label: string, format: (value: number) => string][] = [
  ['lowerBound', 'lower bound', formatWeight],
  ['centreBound', 'bound for this centre', formatWeight],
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
    formatPercent,
  );
  if (field === 'centreBound') return `gap ${gap}, among trees round the same centre`;
  const optimal = trials.filter((trial) => trial.optimal).length;
  if (optimal === trials.length) return 'proved optimal';
  return `proved gap ${gap}${optimal > 0 ? `; ${counted(optimal, 'trial')} proved optimal` : ''}`;
}

function detailRows(trials: Trial[]): string[][] {
  return DETAILS.filter(([field]) => trials[0][field] !== undefined).map(([field, label, format]) => [
    label,
    withError(
      trials.map((trial) => trial[field] ?? 0),
      format,
    ),
    remarkOn(field, trials),
  ]);
}

function redrawNote(trials: Trial[]): string[] {
  const least = trials.reduce((low, { agreesBelow = Infinity }) => Math.min(low, agreesBelow), Infinity);
  if (least === Infinity) return [];
  return ['', `Edges from weight ${formatWeight(least)} up were drawn afresh, and differ from \`hoptree graph\`'s.`];
}

export function runText({ spec, revision, device, trials, interval }: RunResult): string[] {
  const theory = theoryOf(spec);
  const seconds = meanAndError(trials.map((trial) => trial.seconds)).mean;
  const weight = withError(
    trials.map((trial) => trial.weight),
    formatWeight,
  );
  const errorRemark =
    spec.weights === 'pareto' ? '± standard error, which a heavy tail can make misleading' : '± standard error';
  return [
    describeProblem(spec),
    `${counted(trials.length, 'trial')} on the ${spec.graph} graph, seed ${spec.seed}${revision ? `, revision ${revision}` : ''}; ${formatSeconds(seconds)} a trial`,
    describeDevice(device),
    '',
    ...levelTable(trials, theory),
    table('lll', [
      trials.length > 1 ? ['mean weight', weight, errorRemark] : ['weight', weight, ''],
      ...(interval ? [['95% interval', interval.map(formatWeight).join(' to '), "by Student's t"]] : []),
      ...theoryRows(spec, theory),
      ...detailRows(trials),
      ...(spec.tree === 'mst' && trials.every((trial) => trial.optimal)
        ? [['lightest path', 'proved optimal', '']]
        : []),
    ]),
    ...redrawNote(trials),
  ];
}
