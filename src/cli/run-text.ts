import { formatSize, redrawNotes, runRows, withError } from '../charts/run-rows.js';
import { counted, describeDevice, describeProblem, formatSeconds, formatWeight } from '../io/describe.js';
import { meanAndError, type RunResult, type Trial } from '../model/result.js';
import { type Theory, theoryOf } from '../plan/theory/theory.js';
import { table } from './table.js';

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

export function runText(result: RunResult): string[] {
  const { spec, revision, device, trials } = result;
  const theory = theoryOf(spec);
  const seconds = meanAndError(trials.map((trial) => trial.seconds)).mean;
  const source = `on the ${spec.graph} graph, seed ${spec.seed}${revision ? `, revision ${revision}` : ''}`;
  return [
    describeProblem(spec),
    `${counted(trials.length, 'trial')} ${source}; ${formatSeconds(seconds)} a trial`,
    describeDevice(device),
    '',
    ...levelTable(trials, theory),
    table('lll', runRows(spec, theory, trials)),
    ...redrawNotes(trials).flatMap((note) => ['', note]),
  ];
}
