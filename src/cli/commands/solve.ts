import type { Command } from 'commander';
import { checkTimeLimit, solveGraph, type SolveProgress, type SolveResult } from '../../engine/solve.js';
import { counted, describeDevice, formatPercent, formatSeconds, gapOf } from '../../io/describe.js';
import { namedEdgeCsv } from '../../io/edge-csv.js';
import type { GraphFile } from '../../io/graph-file.js';
import { formatCount } from '../../model/checks.js';
import { InputError } from '../../model/errors.js';
import { nodePlatform } from '../../node/platform.js';
import type { GraphProblem } from '../../optimiser/instance/graph-problem.js';
import { addReadOptions, listIn, type ReadFlags, readGraphAt, readingText, readNames } from '../graph-input.js';
import { addDeviceOptions, type DeviceFlags, gapOption, numberOption, simulatorOptions } from '../options.js';
import { printLines, printLongJson, writeWhole } from '../output.js';
import { table } from '../table.js';
import { interruption, notice, ProgressBar, standingText } from '../terminal.js';
import { claimTreeOutput } from '../tree-output.js';

interface SolveFlags extends DeviceFlags, ReadFlags {
  depth?: number;
  diameter?: number;
  root?: string;
  terminals?: string;
  terminalsFile?: string;
  effort?: number;
  gap?: GraphProblem['gap'];
  exact?: boolean;
  timeLimit?: number;
  json?: boolean;
  treeOut?: string;
}

async function chosenTerminals({ terminals, terminalsFile }: SolveFlags, file: GraphFile): Promise<string[] | null> {
  if (terminalsFile !== undefined) return readNames(terminalsFile, file);
  if (terminals === undefined) return file.terminals;
  const names = listIn('--terminals', terminals);
  // In `run` this flag is a count.
  if (names.length === 1 && /^\d+$/.test(names[0]))
    notice(`--terminals takes vertex names, not a count: "${names[0]}" is the one terminal`);
  return names;
}

async function problemOf(file: GraphFile, flags: SolveFlags): Promise<GraphProblem> {
  const { depth, diameter, effort, gap } = flags;
  const { points, metric, names } = file;
  const listed = (await chosenTerminals(flags, file))?.map((name) => names.resolve(name));
  // Under a diameter bound, a file's root is one more vertex to reach.
  const terminals = listed && file.root !== null && diameter !== undefined ? [...listed, file.root] : listed;
  const usualRoot = diameter === undefined ? file.root : null;
  const root = flags.root === undefined ? usualRoot : names.resolve(flags.root.normalize());
  return { ...(points ? { points, metric } : { edges: names.table }), terminals, root, depth, diameter, effort, gap };
}

function resultText({
  spec,
  device,
  weight,
  lowerBound,
  optimal,
  depth,
  diameter,
  edges,
  seconds,
}: SolveResult): string[] {
  const bound =
    spec.depth !== null
      ? `depth ≤ ${spec.depth} from ${JSON.stringify(spec.root)}`
      : spec.diameter !== null
        ? `diameter ≤ ${spec.diameter}`
        : 'no bound';
  const shortened = (value: number): string => String(Number.isInteger(value) ? value : Number(value.toPrecision(12)));
  return [
    `${spec.terminals < spec.vertices ? 'Steiner' : 'Spanning'} tree, ${bound}`,
    `${formatCount(spec.vertices)} vertices, ${counted(spec.edges, 'edge')}, ${counted(spec.terminals, 'terminal')}; ${formatSeconds(seconds)}`,
    describeDevice(device),
    '',
    table('lll', [
      ['weight', shortened(weight), optimal ? 'proved optimal' : 'from a heuristic, not proved optimal'],
      ['lower bound', shortened(lowerBound), optimal ? '' : `proved gap ${formatPercent(gapOf(weight, lowerBound))}`],
      ['edges', formatCount(edges.length), ''],
      ['true depth', String(depth), edges.length > 0 ? `from ${JSON.stringify(edges[0].u)}` : ''],
      ['true diameter', String(diameter), ''],
    ]),
  ];
}

async function solveCommand(path: string | undefined, flags: SolveFlags): Promise<void> {
  const { exact, timeLimit, treeOut, json, terminals, terminalsFile } = flags;
  if (path === undefined && process.stdin.isTTY) throw new InputError('name a graph file, or pipe one in');
  if (terminals !== undefined && terminalsFile !== undefined)
    throw new InputError('give --terminals or --terminals-file, not both');
  checkTimeLimit(timeLimit);
  const options = { ...simulatorOptions(flags), exact, timeLimit };
  const platform = nodePlatform(options);
  if (treeOut !== undefined) claimTreeOutput(treeOut, json, [path ?? '-', terminalsFile]);
  const { file, input } = await readGraphAt(path ?? '-', flags);
  input.notices.forEach(notice);
  const problem = await problemOf(file, flags);

  const bar = new ProgressBar();
  const onProgress = (progress: SolveProgress): void =>
    bar.update(progress.fraction, `${progress.stage}: ${standingText(progress)}`);
  const result = await solveGraph(
    platform,
    problem,
    { ...options, stop: interruption(), onProgress },
    performance.timeOrigin,
  )
    .catch((error: unknown) => {
      // A graph that is not as expected was often not read as expected.
      if (error instanceof InputError && /reached|not one of/.test(error.message))
        error.message += `. ${readingText(input)}`;
      throw error;
    })
    .finally(() => bar.stop());
  const { edges, ...rest } = result;
  await (json
    ? printLongJson({ ...rest, input }, 'edges', edges)
    : printLines([readingText(input), ...resultText(result)]));
  if (treeOut !== undefined) await writeWhole(treeOut, namedEdgeCsv(edges));
}

export function addSolveCommand(program: Command): void {
  const command = program
    .command('solve')
    .description('find a light tree in your own graph, with a proved gap')
    .argument('[file]', 'edges, points or a matrix, in any format under --format; - or nothing for standard input')
    .addOption(numberOption('--depth <k>', 'most edges from the root to any vertex'))
    .option('--root <vertex>', "default: the file's root, or the first terminal")
    .addOption(numberOption('--diameter <d>', 'most edges between any two vertices'))
    .option('--terminals <names>', "the vertices to reach, such as 1,5,9 (default: the file's, or all)")
    .option('--terminals-file <file>', 'the same, one name on each line')
    .addOption(numberOption('--effort <sweeps>', 'trades time for a lighter tree and a closer bound (default: 100)'))
    .addOption(gapOption('work on until the proved gap is this small, such as 3%'))
    .option('--exact', 'work on until the tree is proved lightest')
    .addOption(
      numberOption('--time-limit <seconds>', 'for the whole command (default: none, but 60 for the proof of --exact)'),
    );
  addDeviceOptions(addReadOptions(command))
    .option('--json', 'print one JSON object')
    .option('--tree-out <file>', 'write the tree as CSV; - for standard output')
    .action(solveCommand);
}
