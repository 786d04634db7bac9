import { type Command, Option } from 'commander';
import { admit, openSimulator } from '../../engine/simulator.js';
import { countCells, expandGrid, type Grid, type Terminals } from '../../experiments/grid.js';
import { Laboratory } from '../../experiments/laboratory.js';
import { blocksPerCell, type Shard, shardBlocks } from '../../experiments/shards.js';
import { counted, describeProblem } from '../../io/describe.js';
import { formatCount, oneOf, wholeNumber } from '../../model/checks.js';
import { InputError } from '../../model/errors.js';
import { LAW_NAMES } from '../../model/laws.js';
import { LIMITS } from '../../model/limits.js';
import { GRAPH_KINDS, type Spec, TREE_KINDS } from '../../model/spec.js';
import { nodePlatform } from '../../node/platform.js';
import {
  addDeviceOptions,
  type DeviceFlags,
  numberOption,
  parseCounts,
  parseGap,
  parseLevels,
  parseNumber,
  splitDeviceFlags,
} from '../options.js';
import { checkWritable } from '../output.js';
import { runWithProgress } from '../run-with-progress.js';
import { interruption, notice } from '../terminal.js';

interface SweepFlags extends Grid, DeviceFlags {
  out: string;
  trials?: number;
  shard?: Shard;
}

const MOST_SHARDS = 10_000;
/** Of one shard. Their lines would fill some 400 GB. */
const MOST_TRIALS = 1e9;
/** Every shard deals all blocks, to find its own. */
const MOST_BLOCKS = 1e9;
/** From here on, planning takes long enough to be mentioned. */
const LONG_PLAN = { cells: 1000, blocks: 1e7 };

function parseTerminals(name: string, item: string): Terminals[] {
  if (item === 'all') return [item];
  return item.endsWith('%') ? [`${parseNumber(name, item.slice(0, -1))}%`] : parseCounts(name, item);
}

function parseShard(text: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (!(index < count && count <= MOST_SHARDS))
    throw new InputError(
      `shard must be I/COUNT, with I from 0 to COUNT − 1 and COUNT at most ${formatCount(MOST_SHARDS)}; ` +
        `got ${JSON.stringify(text)}`,
    );
  return { index, count };
}

function listOption(
  name: string,
  description: string,
  parseItem: (name: string, item: string) => unknown = parseCounts,
): Option {
  return new Option(`--${name} <list>`, description).argParser((text) =>
    text.split(',').flatMap((item) => parseItem(name, item.trim())),
  );
}

function namesOption(name: string, choices: readonly string[]): Option {
  return listOption(name, `any of ${choices.join(',')}`, (_, item) => oneOf(name, item, choices));
}

function checkPlan(grid: Grid, trials: number, shard: Shard): void {
  const cells = countCells(grid);
  const blocks = cells * blocksPerCell(trials, shard);
  const asked = `${counted(cells, 'cell')} of ${counted(trials, 'trial')}`;
  if ((cells * trials) / shard.count > MOST_TRIALS)
    throw new InputError(
      `the grid has ${asked}, and a sweep or a shard takes at most ${formatCount(MOST_TRIALS)} trials`,
    );
  if (blocks > MOST_BLOCKS)
    throw new InputError(`${asked} are too many to deal to ${formatCount(shard.count)} shards; part the grid`);
  if (cells > LONG_PLAN.cells || blocks > LONG_PLAN.blocks) notice(`planning ${asked}…`);
}

async function sweepCommand({ out, trials = 1, shard = { index: 0, count: 1 }, ...flags }: SweepFlags): Promise<void> {
  wholeNumber('trials', trials, 1, LIMITS.trials);
  const [options, grid] = splitDeviceFlags(flags);
  const platform = nodePlatform(options);
  checkWritable(out);
  checkPlan(grid, trials, shard);
  const skipped: string[] = [];
  const cells = expandGrid(grid, (cell, reason) => skipped.push(`${cell}: ${reason}`));
  if (cells.length === 0) throw new InputError(`no cell of the grid makes sense (${skipped[0]})`);
  for (const message of skipped) notice(`skipping ${message}`);
  // A cell too large for this machine keeps its place in the deal, since other shards' machines may differ.
  const fits = cells.map((spec) => {
    try {
      return Boolean(admit(platform, spec, {}));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      notice(`skipping ${describeProblem(spec)}: ${error.message}`);
      return false;
    }
  });

  const signal = interruption();
  const laboratory = await Laboratory.open(out, {
    signal,
    onNotice: notice,
    openSimulator: () => openSimulator(platform, options, runs),
  });
  const blocks = [...shardBlocks(cells, trials, shard)].filter(({ cell }) => fits[cell]);
  const runs: Spec[] = blocks.flatMap(({ cell, first, end }) => laboratory.missing(cells[cell], first, end));
  const present =
    blocks.reduce((sum, { first, end }) => sum + end - first, 0) - runs.reduce((sum, spec) => sum + spec.trials, 0);
  let saved = 0;
  await runWithProgress(laboratory, runs, (count) => (saved = count))
    .catch((error: unknown) => {
      if (!signal.aborted) throw error;
    })
    .finally(() => laboratory.close());
  const skippedTrials = present > 0 ? `; ${formatCount(present)} had been run before` : '';
  notice(`${signal.aborted ? 'interrupted: ' : ''}added ${counted(saved, 'trial')} to ${out}${skippedTrials}`);
}

export function addSweepCommand(program: Command): void {
  const command = program
    .command('sweep')
    .description('run a grid of trials into a result file; run it again to resume');
  const options = [
    listOption('n', 'numbers of vertices, such as 1e3,1e4').makeOptionMandatory(),
    listOption('depth', 'such as 2..8,12'),
    listOption('diameter', 'such as 4..9'),
    listOption('terminals', 'counts, or shares of n such as 10%', parseTerminals),
    namesOption('tree', TREE_KINDS),
    new Option('--levels <list>', 'any of optimal,paper; or one list of sizes').argParser((text) =>
      (/^\d/.test(text) ? [text] : text.split(',')).map(parseLevels),
    ),
    listOption('slice', 'for spliced trees'),
    listOption('split', 'for spliced trees', parseNumber),
    listOption('effort', 'for best trees'),
    listOption('gap', 'for best trees: work on until the proved gap is this small, such as 3%', (_, item) =>
      parseGap(item),
    ),
    listOption('root-share', 'makes the cells windows for estimate, such as 1e-4,1e-3', parseNumber),
    namesOption('weights', LAW_NAMES),
    namesOption('graph', ['auto', ...GRAPH_KINDS]),
    listOption('seed', 'default: 1'),
    numberOption('--trials <count>', 'for each cell (default: 1)'),
    new Option('--out <file>', 'the result file, in JSON Lines').makeOptionMandatory(),
    new Option('--shard <i/count>', 'do one part of the work, counting from 0').argParser(parseShard),
  ];
  for (const option of options) command.addOption(option);
  addDeviceOptions(command).action(sweepCommand);
}
