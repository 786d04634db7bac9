import type { Command } from 'commander';
import { theory } from '../../index.js';
import { describeProblem, formatWeight } from '../../io/describe.js';
import { FORMAT } from '../../model/result.js';
import type { Problem } from '../../model/spec.js';
import { addGraphOptions, addTreeOptions } from '../options.js';
import { printJson, printLines } from '../output.js';
import { formatSize } from '../run-text.js';
import { table } from '../table.js';
import { theoryRows } from '../theory-text.js';

function theoryCommand({ json, ...problem }: Problem & { json?: boolean }): Promise<void> {
  const known = theory(problem);
  if (json) return printJson({ format: FORMAT, ...known });
  const levelRows = known.levels?.map(({ size, weight }, level) => [
    String(level),
    formatSize(size),
    formatWeight(weight),
  ]);
  const mstRow = [
    'MST',
    formatWeight(known.mst.mean),
    `ζ(3), with standard deviation ${formatWeight(Math.sqrt(known.mst.variance))}, for large n`,
  ];
  return printLines([
    describeProblem(known.spec),
    '',
    ...(levelRows ? [table('rrr', [['level', 'size', 'exact mean'], ...levelRows]), ''] : []),
    table('lll', [...theoryRows(known.spec, known), mstRow]),
  ]);
}

export function addTheoryCommand(program: Command): void {
  addTreeOptions(
    addGraphOptions(program.command('theory').description('print exact and asymptotic values, without simulating')),
  )
    .option('--json', 'print one JSON object')
    .action(theoryCommand);
}
