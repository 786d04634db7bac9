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
  ['baseWeight', 'base tree', formatWeight],
  ['forestWeight', 'forest', formatWeight],
  ['spliceWeight', 'splice', formatWeight],
  ['pieces', 'pieces', formatSize],
  ['depth', 'true depth', formatSize],
  ['diameter', 'true diameter', formatSize],
];

function detailRows(trials: Trial[]): string[][] {
  return DETAILS.filter(([field]) => trials[0][field] !== undefined).map(([field, label, format]) => [
    label,
    withError(
      trials.map((trial) => trial[field] ?? 0),
      format,
    ),
    field === 'lowerBound'
      ? `proved gap ${withError(
          trials.map(({ weight, lowerBound }) => gapOf(weight, lowerBound ?? 0)),
          formatPercent,
        )}`
      : '',
  ]);
}

export function runText({ spec, device, trials }: RunResult): string[] {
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
    `${counted(trials.length, 'trial')} on the ${spec.graph} graph, seed ${spec.seed}; ${formatSeconds(seconds)} a trial`,
    describeDevice(device),
    '',
    ...levelTable(trials, theory),
    table('lll', [
      trials.length > 1 ? ['mean weight', weight, errorRemark] : ['weight', weight, ''],
      ...theoryRows(spec, theory),
      ...detailRows(trials),
    ]),
  ];
}
