import { type Command, Option } from 'commander';
import { type EstimateOptions, freshEstimate } from '../../engine/fresh-estimate.js';
import { type Estimate, estimateFrom } from '../../estimate/estimate.js';
import { planWindows } from '../../estimate/plan-windows.js';
import { storedEstimate } from '../../estimate/stored.js';
import { type EstimateProblem, resolveTarget } from '../../estimate/target.js';
import { tablesOf } from '../../estimate/window-table.js';
import type { Estimator } from '../../experiments/figures/estimates.js';
import { readWindows } from '../../experiments/window-files.js';
import { formatShare } from '../../io/describe.js';
import { InputError } from '../../model/errors.js';
import { nodePlatform, type PlatformOptions } from '../../node/platform.js';
import { estimateText } from '../estimate-text.js';
import { addDeviceOptions, type DeviceFlags, numberOption, splitDeviceFlags } from '../options.js';
import { printJson, printLines } from '../output.js';
import { interruption, notice, ProgressBar } from '../terminal.js';

interface EstimateFlags extends EstimateProblem, EstimateOptions, DeviceFlags {
  stored?: boolean;
  table?: string[];
  figures?: string;
  json?: boolean;
}

const FOR_FRESH_WINDOWS = ['window', 'trials', 'seed', 'effort'];

/** Answers from the files' windows, or else from the stored ones. */
async function estimatorFor({ terminals, n }: EstimateProblem, paths: string[] | undefined): Promise<Estimator> {
  if (!paths) return (problem) => storedEstimate({ ...problem, terminals });
  const { share } = resolveTarget(n == null ? { delta: 0, terminals } : { n, depth: 1, terminals }).spec;
  const { windows, revision } = await readWindows(paths, share, notice);
  const tables = tablesOf(windows);
  return (problem) =>
    estimateFrom(resolveTarget({ ...problem, terminals }), tables, false, windows.length > 0 ? revision : undefined);
}

function uncovered(problem: EstimateProblem): InputError {
  const target = resolveTarget(problem);
  const { depth, rootShares } = planWindows(target);
  const terminals = target.spec.share < 1 ? ` --terminals ${formatShare(target.spec.share)}` : '';
  return new InputError(
    `the files' windows do not cover this bound; a sweep with${terminals} --depth ${depth} --root-share ${rootShares.join(',')} is likely to`,
  );
}

async function drawFigures(folder: string, problem: EstimateProblem, paths: string[] | undefined): Promise<void> {
  // The chart library takes a while to load.
  const { checkFigureFolder, writeFigures } = await import('../figure-files.js');
  const { estimateFigures } = await import('../../experiments/figures/estimates.js');
  checkFigureFolder(folder, []);
  const figures = estimateFigures(
    await estimatorFor(problem, paths),
    resolveTarget({ ...problem, delta: 0 }).spec.share,
  );
  if (figures.length === 0) throw new InputError('the files hold no windows for this share of terminals');
  await writeFigures(folder, figures);
}

function fromFreshWindows(problem: EstimateProblem, options: PlatformOptions & EstimateOptions): Promise<Estimate> {
  const bar = new ProgressBar();
  return freshEstimate(nodePlatform(options), problem, {
    ...options,
    signal: interruption(),
    onProgress: ({ fraction }) => bar.update(fraction, 'solving windows'),
  }).finally(() => bar.stop());
}

async function estimateCommand({ stored, table, figures, json, ...flags }: EstimateFlags): Promise<void> {
  const [device, { window, trials, seed, effort, ...problem }] = splitDeviceFlags(flags);
  if (figures !== undefined) return drawFigures(figures, problem, table);
  const estimate =
    stored || table
      ? (await estimatorFor(problem, table))(problem)
      : await fromFreshWindows(problem, { ...device, window, trials, seed, effort });
  if (!estimate) throw uncovered(problem);
  await (json ? printJson(estimate) : printLines(estimateText(estimate)));
}

export function addEstimateCommand(program: Command): void {
  const command = program
    .command('estimate')
    .description("estimate the lightest tree's weight at any n, from windows under a greedy top");
  const options = [
    new Option('--n <count>', 'number of vertices, which may be as large as 1e1000000'),
    numberOption('--depth <k>', 'most edges from the root to any vertex'),
    numberOption('--diameter <d>', 'most edges between any two vertices'),
    numberOption('--delta <levels>', 'in place of those: the limit n → ∞ at depth log2(ln n) + delta'),
    new Option('--terminals <share>', 'a share of n such as 10%, or a count (default: all)'),
    new Option('--stored', 'answer at once, from the windows that ship with hoptree').conflicts([
      'table',
      ...FOR_FRESH_WINDOWS,
    ]),
    new Option('--table <files...>', 'answer from the windows that a sweep wrote').conflicts(FOR_FRESH_WINDOWS),
    numberOption('--window <count>', 'vertices in a window (default: 30,000, and more with fewer terminals)'),
    numberOption('--trials <count>', 'graphs at each root share (default: 4)'),
    numberOption('--seed <number>', "names the windows' graphs (default: 1)"),
    numberOption('--effort <sweeps>', 'of the search in each window (default: 100)'),
    new Option(
      '--figures <folder>',
      'in place of one estimate: draw the threshold at every n, from --table or the stored windows',
    ).conflicts(['n', 'depth', 'diameter', 'delta', 'json', ...FOR_FRESH_WINDOWS]),
    new Option('--json', 'print one JSON object'),
  ];
  for (const option of options) command.addOption(option);
  addDeviceOptions(command).action(estimateCommand);
}
