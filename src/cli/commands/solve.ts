import { type Command, Option } from 'commander';
import { checkTimeLimit, solveGraph, type SolveProgress } from '../../engine/solve.js';
import type { GraphFile } from '../../io/graph-file.js';
import { asFlags, listIn } from '../../io/hints.js';
import { readingText } from '../../io/reading-text.js';
import { rootsIn } from '../../io/vertex-files.js';
import { InputError } from '../../model/errors.js';
import { nodePlatform } from '../../node/platform.js';
import type { GraphProblem, RangeProblem } from '../../solve/problem.js';
import { checkTreeFormat, treeFile } from '../../solve/tree-files.js';
import { addReadOptions, type ReadFlags, readGraphAt, readNames, readPrizesAt } from '../graph-input.js';
import {
  addDeviceOptions,
  type DeviceFlags,
  gapOption,
  numberOption,
  parseCounts,
  simulatorOptions,
} from '../options.js';
import { printLines, printLongJson, writeWhole } from '../output.js';
import { rangeText, resultText } from '../solve-text.js';
import { interruption, notice, ProgressBar, standingText } from '../terminal.js';
import { claimTreeOutput, treeFormatOf } from '../tree-output.js';

type Passed = Pick<GraphProblem, 'maxLink' | 'maximise' | 'forest' | 'skipUnreachable' | 'effort' | 'gap'>;

interface SolveFlags extends DeviceFlags, ReadFlags, Passed {
  depth?: number | number[];
  diameter?: number | number[];
  root?: string;
  roots?: string;
  prizes?: string;
  terminals?: string;
  terminalsFile?: string;
  exact?: boolean;
  timeLimit?: number;
  json?: boolean;
  treeOut?: string;
}

async function chosenTerminals(flags: SolveFlags, file: GraphFile): Promise<string[] | null> {
  const { terminals, terminalsFile, prizes } = flags;
  if (terminalsFile !== undefined) return readNames(terminalsFile, file);
  if (terminals === undefined) return prizes !== undefined && file.spansAll ? null : file.terminals;
  const names = listIn('--terminals', terminals);
  // In `run` this flag is a count.
  if (names.length === 1 && /^\d+$/.test(names[0]))
    notice(`--terminals takes vertex names, not a count: "${names[0]}" is the one terminal`);
  return names;
}

async function problemOf(file: GraphFile, flags: SolveFlags): Promise<GraphProblem | RangeProblem> {
  const { depth, diameter, maxLink, directed, maximise, forest, skipUnreachable, effort, gap } = flags;
  const { points, metric, names } = file;
  const resolve = (name: string): string => names.resolve(name.normalize());
  const listed = (await chosenTerminals(flags, file))?.map(resolve);
  const prizes = flags.prizes === undefined ? file.prizes : await readPrizesAt(flags.prizes, file);
  // Under a diameter bound, a file's root is one more vertex to reach.
  const isReached = file.root !== null && diameter !== undefined && (listed || prizes);
  const terminals = isReached ? [...(listed ?? []), file.root] : listed;
  const roots = flags.roots === undefined ? null : rootsIn(flags.roots, file);
  const root = flags.root === undefined ? (diameter === undefined && !roots ? file.root : null) : resolve(flags.root);
  const graph = points ? { points, metric } : { edges: names.table };
  const options = { depth, diameter, maxLink, directed, maximise, forest, skipUnreachable, effort, gap };
  return { ...graph, terminals, root, roots, prizes, ...options } as GraphProblem | RangeProblem;
}

async function solveCommand(path: string | undefined, flags: SolveFlags): Promise<void> {
  const { exact, timeLimit, treeOut, json, terminals, terminalsFile } = flags;
  if (path === undefined && process.stdin.isTTY) throw new InputError('name a graph file, or pipe one in');
  if (terminals !== undefined && terminalsFile !== undefined)
    throw new InputError('give --terminals or --terminals-file, not both');
  checkTimeLimit(timeLimit);
  if (treeOut !== undefined && Array.isArray(flags.depth ?? flags.diameter))
    throw new InputError('--tree-out writes one tree, so it needs one bound; --json has the edges for each');
  const common = simulatorOptions(flags);
  const options = { ...common, exact, timeLimit, onNotice: (message: string) => common.onNotice?.(asFlags(message)) };
  const platform = nodePlatform(options);
  if (treeOut !== undefined)
    claimTreeOutput(treeOut, json, [path ?? '-', terminalsFile, flags.prizes], treeFormatOf(treeOut));
  const { file, input } = await readGraphAt(path ?? '-', flags);
  input.notices.forEach(notice);
  if (treeOut !== undefined) checkTreeFormat(treeFormatOf(treeOut), file.points);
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
      if (!(error instanceof InputError)) throw error;
      // A graph that is not as expected was often not read as expected.
      error.message =
        asFlags(error.message) + (/reached|not one of/.test(error.message) ? `. ${readingText(input)}` : '');
      throw error;
    })
    .finally(() => bar.stop());
  if ('results' in result) {
    const { results, impossible } = result;
    return json
      ? printLongJson({ impossible, input }, 'results', results)
      : printLines([readingText(input), ...rangeText(results)]);
  }
  const { edges, ...rest } = result;
  await (json
    ? printLongJson({ ...rest, input }, 'edges', edges)
    : printLines([readingText(input), ...resultText(result)]));
  if (treeOut !== undefined) await writeWhole(treeOut, treeFile(result, treeFormatOf(treeOut), file.points));
}

/** One number, or a list if it is written as a list or a range. */
function boundOption(flags: string, description: string): Option {
  const option = new Option(flags, `${description}; 2..7 or 4,6,8 gives a result for each`);
  return option.argParser((text) => {
    const values = text.split(',').flatMap((item) => parseCounts(option.name(), item.trim()));
    return /,|\.\./.test(text) ? values : values[0];
  });
}

function lastRoot(name: string, before?: string): string {
  if (before !== undefined)
    notice(`--root keeps only its last value, ${JSON.stringify(name)}; for several use --roots A,B,C`);
  return name;
}

export function addSolveCommand(program: Command): void {
  const command = program
    .command('solve')
    .description('find a light tree in your own graph, with a proved gap')
    .argument('[file]', 'edges, points or a matrix, in any format under --format; - or nothing for standard input')
    .addOption(boundOption('--depth <k>', 'most edges from the root to any vertex'))
    .option('--root <vertex>', "default: the file's root, or the first terminal", lastRoot)
    .option('--roots <names>', 'several roots, such as A,B,C; depth counts from the nearest')
    .addOption(boundOption('--diameter <d>', 'most edges between any two vertices'))
    .option('--terminals <names>', "the vertices to reach, such as 1,5,9 (default: the file's, or all)")
    .option('--terminals-file <file>', 'the same, one name on each line')
    .option('--prizes <file>', 'rows of name,prize: what it costs to leave a vertex out')
    .addOption(numberOption('--max-link <weight>', 'use no heavier edge'))
    .option('--directed', 'a row u,v,w is the arc from u to v, and the tree points away from the root')
    .option('--maximise', 'find the heaviest spanning tree')
    .option('--forest', 'a tree for each part of a graph that is not connected')
    .option('--skip-unreachable', 'leave out, and list, the terminals that no tree within the bounds can reach')
    .addOption(numberOption('--effort <sweeps>', 'trades time for a lighter tree and a closer bound (default: 100)'))
    .addOption(gapOption('work on until the proved gap is this small, such as 3%'))
    .option('--exact', 'work on until the tree is proved lightest')
    .addOption(
      numberOption('--time-limit <seconds>', 'for the whole command (default: none, but 60 for the proof of --exact)'),
    );
  addDeviceOptions(addReadOptions(command))
    .option('--json', 'print one JSON object')
    .option('--tree-out <file>', 'write the tree as .geojson, .graphml, .svg or else CSV; - for standard output')
    .action(solveCommand);
}
