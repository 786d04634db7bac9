import { createReadStream, statSync } from 'node:fs';
import type { Command } from 'commander';
import { csvParseRows } from 'd3-dsv';
import { counted, describeDevice, formatPercent, formatSeconds, gapOf } from '../../io/describe.js';
import { namedEdgeCsv } from '../../io/edge-csv.js';
import type { GraphFile } from '../../io/graph-file.js';
import { lookalikeNames, readGraph } from '../../io/read-graph.js';
import { readLines } from '../../io/text.js';
import { formatCount, oneOf } from '../../model/checks.js';
import { InputError, messageOf } from '../../model/errors.js';
import { LIMITS } from '../../model/limits.js';
import { solve, type SolveResult } from '../../node/index.js';
import { addDeviceOptions, type DeviceFlags, numberOption, simulatorOptions } from '../options.js';
import { checkWritable, printJson, printLines, writeWhole } from '../output.js';
import { table } from '../table.js';
import { interruption, notice } from '../terminal.js';

interface SolveFlags extends DeviceFlags {
  depth?: number;
  diameter?: number;
  root?: string;
  terminals?: string;
  terminalsFile?: string;
  effort?: number;
  exact?: boolean;
  timeLimit?: number;
  encoding?: string;
  decimal?: string;
  json?: boolean;
  treeOut?: string;
}

/** Reads a file, or standard input for `-`, and puts its name on any complaint. */
async function readInput<Parsed>(path: string, parse: (bytes: Uint8Array) => Parsed): Promise<Parsed> {
  const tooLarge = new Error(`a file may have at most ${formatCount(LIMITS.solveBytes)} bytes`);
  try {
    if (path !== '-' && statSync(path).size > LIMITS.solveBytes) throw tooLarge;
    const chunks: Buffer[] = [];
    let bytes = 0;
    for await (const chunk of (path === '-' ? process.stdin : createReadStream(path)) as AsyncIterable<Buffer>) {
      if ((bytes += chunk.length) > LIMITS.solveBytes) throw tooLarge;
      chunks.push(chunk);
    }
    return parse(Buffer.concat(chunks));
  } catch (error) {
    throw new InputError(`${path === '-' ? 'standard input' : path}: ${messageOf(error)}`);
  }
}

function cleanNames(names: string[]): string[] {
  return names.map((name) => name.trim().normalize()).filter(Boolean);
}

async function chosenTerminals(
  { terminals, terminalsFile, encoding }: SolveFlags,
  graph: GraphFile,
): Promise<string[] | null> {
  if (terminals !== undefined && terminalsFile !== undefined)
    throw new InputError('give --terminals or --terminals-file, not both');
  if (terminalsFile !== undefined)
    return readInput(terminalsFile, (bytes) => cleanNames(readLines(bytes, encoding).map((line) => line.text)));
  if (terminals === undefined) return graph.terminals;
  const names = cleanNames(csvParseRows(terminals).flat());
  // In `run` this flag is a count, and a tree on one vertex is surely not what was meant.
  if (names.length === 1) throw new InputError('--terminals takes a list of at least two vertex names, such as 1,5,9');
  return names;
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
  const shortened = (value: number): string => String(Number(value.toPrecision(12)));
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
  const { depth, diameter, effort, exact, timeLimit, encoding, treeOut } = flags;
  if (path === undefined && process.stdin.isTTY) throw new InputError('name a graph file, or pipe one in');
  const decimal = flags.decimal === undefined ? undefined : oneOf('decimal', flags.decimal, ['point', 'comma']);
  if (treeOut !== undefined) checkWritable(treeOut, [path, flags.terminalsFile]);
  const graph = await readInput(path ?? '-', (bytes) => readGraph(bytes, { encoding, decimal }));
  const lookalikes = lookalikeNames(graph);
  if (lookalikes) notice(`${lookalikes.map((name) => JSON.stringify(name)).join(' and ')} are read as two vertices`);
  const listed = await chosenTerminals(flags, graph);
  // Under a diameter bound, a file's root is one more vertex to reach.
  const terminals = listed && graph.root !== null && diameter !== undefined ? [...listed, graph.root] : listed;
  const root = flags.root?.normalize() ?? (diameter === undefined ? graph.root : null);

  const result = await solve(
    { edges: graph.edges, terminals, root, depth, diameter, effort },
    { ...simulatorOptions(flags), exact, timeLimit, signal: interruption() },
  );
  await (flags.json ? printJson(result) : printLines(resultText(result)));
  if (treeOut !== undefined) await writeWhole(treeOut, namedEdgeCsv(result.edges));
}

export function addSolveCommand(program: Command): void {
  const command = program
    .command('solve')
    .description('find a light tree in your own graph, with a proved gap')
    .argument('[file]', 'a SteinLib .stp, a PACE .gr or an edge list; - or nothing for standard input')
    .addOption(numberOption('--depth <k>', 'most edges from the root to any vertex'))
    .option('--root <vertex>', "default: the file's root, or the first terminal")
    .addOption(numberOption('--diameter <d>', 'most edges between any two vertices'))
    .option('--terminals <names>', "the vertices to reach, such as 1,5,9 (default: the file's, or all)")
    .option('--terminals-file <file>', 'the same, one name on each line')
    .addOption(numberOption('--effort <sweeps>', 'trades time for a lighter tree and a closer bound (default: 100)'))
    .option('--exact', 'prove the optimum with HiGHS')
    .addOption(numberOption('--time-limit <seconds>', 'for --exact (default: 60)'))
    .option('--encoding <name>', 'for a file that is not UTF-8 or UTF-16, such as windows-1252')
    .option('--decimal <mark>', 'point or comma, where the file leaves it in doubt');
  addDeviceOptions(command)
    .option('--json', 'print one JSON object')
    .option('--tree-out <file>', 'write the tree as CSV')
    .action(solveCommand);
}
