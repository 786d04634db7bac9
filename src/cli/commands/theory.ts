import type { Command } from 'commander';
import { formatSize } from '../../charts/run-rows.js';
import { theoryRows } from '../../charts/theory-rows.js';
import { describeProblem, formatWeight } from '../../io/describe.js';
import { FORMAT } from '../../model/result.js';
import { theory, type TheoryProblem, type TheorySpec } from '../../plan/theory/any-size.js';
import { addGraphOptions, addTreeOptions } from '../options.js';
import { printJson, printLines } from '../output.js';
import { table } from '../table.js';

function heading({ n, terminals, ...spec }: TheorySpec): string {
  if (typeof n === 'number' && typeof terminals === 'number') return describeProblem({ ...spec, n, terminals });
  const bound = spec.depth === null ? spec.diameter && `diameter ≤ ${spec.diameter}` : `depth ≤ ${spec.depth}`;
  return ['Lightest tree', `n = ${n}`, terminals !== n && `${terminals} terminals`, bound, `${spec.weights} weights`]
    .filter(Boolean)
    .join(', ');
}

function theoryCommand({ json, ...problem }: TheoryProblem & { json?: boolean }): Promise<void> {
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
    known.mst.variance > 0
      ? `ζ(3), with standard deviation ${formatWeight(Math.sqrt(known.mst.variance))}, for large n`
      : 'ζ(3)',
  ];
  return printLines([
    heading(known.spec),
    '',
    ...(levelRows ? [table('rrr', [['level', 'size', 'exact mean'], ...levelRows]), ''] : []),
    table('lll', [...theoryRows(known.spec, known), mstRow]),
  ]);
}

const SIZES_AS_TEXT: Record<string, string> = {
  n: 'number of vertices, which may be as large as 1e1000000',
  terminals: 'a count, or a share of n such as 10% (default: all)',
};

export function addTheoryCommand(program: Command): void {
  const command = program.command('theory').description('print exact and asymptotic values, without simulating');
  addTreeOptions(addGraphOptions(command)).option('--json', 'print one JSON object').action(theoryCommand);
  for (const option of command.options.filter((each) => each.name() in SIZES_AS_TEXT))
    option.argParser((text) => text).description = SIZES_AS_TEXT[option.name()];
}
