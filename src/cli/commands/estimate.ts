import { type Command, Option } from 'commander';
import { type EstimateOptions, freshEstimate, methodFor } from '../../engine/fresh-estimate.js';
import type { Estimate } from '../../estimate/estimate.js';
import { estimateFrom } from '../../estimate/from-windows.js';
import { planWindows } from '../../estimate/plan-windows.js';
import { storedEstimate } from '../../estimate/stored.js';
import { type EstimateProblem, resolveTarget, windowTarget } from '../../estimate/target.js';
import { tablesOf } from '../../estimate/window-table.js';
import type { Estimator } from '../../experiments/figures/estimates.js';
import { readWindows } from '../../experiments/window-files.js';
import { formatShare } from '../../io/describe.js';
import { formatCount } from '../../model/checks.js';
import { InputError } from '../../model/errors.js';
import { nodePlatform, type PlatformOptions } from '../../node/platform.js';
import { estimateListText, estimateText } from '../estimate-text.js';
import { addDeviceOptions, type DeviceFlags, numberOption, parseNumber, splitDeviceFlags } from '../options.js';
import { printJson, printLines } from '../output.js';
import { interruption, notice, ProgressBar } from '../terminal.js';

interface EstimateFlags extends Omit<EstimateProblem, 'delta'>, EstimateOptions, DeviceFlags {
  delta?: number | number[];
  title: boolean;
  stored?: boolean;
  table?: string[];
  figures?: string;
  json?: boolean;
}

const FOR_FRESH_WORK = ['window', 'trials', 'seed', 'effort', 'members', 'error'];
const MOST_DELTAS = 1000;

function parseDeltas(text: string): number | number[] {
  if (!/,|\.\./.test(text)) return parseNumber('delta', text);
  const ranges = text.split(',').map((item) => {
    const ends = item.split('..').map((end) => parseNumber('delta', end));
    const [first, last = first] = ends;
    if (ends.length > 2 || !(last >= first))
      throw new InputError(`delta: ${JSON.stringify(item)} must be a rising range such as 0..32`);
    return { first, length: Math.floor(last - first + 1e-9) + 1 };
  });
  if (!(ranges.reduce((sum, { length }) => sum + length, 0) <= MOST_DELTAS))
    throw new InputError(`delta takes at most ${formatCount(MOST_DELTAS)} values`);
  return ranges.flatMap(({ first, length }) => Array.from({ length }, (_, i) => Number((first + i).toPrecision(12))));
}

/** Answers from the files' windows, or else from the stored ones. */
async function estimatorFor({ terminals, n }: EstimateProblem, paths: string[] | undefined): Promise<Estimator> {
  if (!paths) return (problem) => storedEstimate({ ...problem, terminals });
  const { share } = resolveTarget(n == null ? { delta: 0, terminals } : { n, depth: 1, terminals }).spec;
  const { windows, revision } = await readWindows(paths, share, notice);
  const tables = tablesOf(windows);
  return (problem) =>
    estimateFrom(windowTarget({ ...problem, terminals }), tables, false, windows.length > 0 ? revision : undefined);
}

function uncovered(problem: EstimateProblem): InputError {
  const target = resolveTarget(problem);
  const { depth, rootShares } = planWindows(target);
  const terminals = target.spec.share < 1 ? ` --terminals ${formatShare(target.spec.share)}` : '';
  return new InputError(
    "the files' windows do not cover this bound; " +
      `a sweep with${terminals} --depth ${depth} --root-share ${rootShares.join(',')} is likely to`,
  );
}

async function drawFigures(
  folder: string,
  problem: EstimateProblem,
  paths: string[] | undefined,
  title: boolean,
): Promise<void> {
  // The chart library takes a while to load.
  const { checkFigureFolder, writeFigures } = await import('../figure-files.js');
  const { estimateFigures } = await import('../../experiments/figures/estimates.js');
  checkFigureFolder(folder, []);
  const figures = estimateFigures(
    await estimatorFor(problem, paths),
    resolveTarget({ ...problem, delta: 0 }).spec.share,
  );
  if (figures.length === 0) throw new InputError('the files hold no windows for this share of terminals');
  await writeFigures(folder, figures, title);
}

async function fromTable(problems: EstimateProblem[], paths: string[] | undefined): Promise<Estimate[]> {
  const estimator = await estimatorFor(problems[0], paths);
  return problems.map((problem) => {
    const estimate = estimator(problem);
    if (!estimate) throw uncovered(problem);
    return estimate;
  });
}

async function afresh(problems: EstimateProblem[], options: PlatformOptions & EstimateOptions): Promise<Estimate[]> {
  const method = methodFor(problems, options);
  const [platform, signal, bar] = [nodePlatform(options), interruption(), new ProgressBar()];
  const label = method === 'cavity' ? 'renewing populations' : 'solving windows';
  const estimates: Estimate[] = [];
  const onProgress = ({ fraction }: { fraction: number }): void =>
    bar.update((estimates.length + fraction) / problems.length, label);
  try {
    for (const problem of problems) {
      const onNotice = estimates.some(({ device }) => device) ? undefined : options.onNotice;
      estimates.push(await freshEstimate(platform, problem, { ...options, method, signal, onProgress, onNotice }));
    }
  } finally {
    bar.stop();
  }
  return estimates;
}

async function estimateCommand({ stored, table, figures, json, title, delta, ...flags }: EstimateFlags): Promise<void> {
  const [device, { method, window, trials, seed, effort, members, error, ...problem }] = splitDeviceFlags(flags);
  const atOnce = stored || table || figures !== undefined;
  if (atOnce && (method ?? 'windows') !== 'windows')
    throw new InputError(`--stored, --table and --figures use windows, so they cannot go with --method ${method}`);
  if (figures !== undefined) return drawFigures(figures, problem, table, title);
  const problems = [delta].flat().map((each) => ({ ...problem, delta: each }));
  const estimates = await (atOnce
    ? fromTable(problems, table)
    : afresh(problems, { ...device, method, window, trials, seed, effort, members, error }));
  if (Array.isArray(delta)) await (json ? printJson({ results: estimates }) : printLines(estimateListText(estimates)));
  else await (json ? printJson(estimates[0]) : printLines(estimateText(estimates[0])));
}

export function addEstimateCommand(program: Command): void {
  const command = program
    .command('estimate')
    .description("estimate the lightest tree's weight at any n, from windows or by the cavity method");
  const options = [
    new Option('--n <count>', 'number of vertices, which may be as large as 1e1000000'),
    numberOption('--depth <k>', 'most edges from the root to any vertex'),
    numberOption('--diameter <d>', 'most edges between any two vertices'),
    new Option(
      '--delta <levels>',
      'in place of those: the limit n → ∞ at depth log2(ln n) + delta; also a list such as 0..8,16',
    ).argParser(parseDeltas),
    new Option(
      '--terminals <share>',
      'a share of n such as 10%, or a count (default: all); alone, the limit with no bound',
    ),
    new Option('--weights <law>', 'at depth 2: exp, uniform or pareto (default: exp)'),
    new Option('--method <name>', 'windows or cavity (default: windows wherever they can answer)'),
    new Option('--stored', 'answer at once, from the windows that ship with hoptree').conflicts([
      'table',
      ...FOR_FRESH_WORK,
    ]),
    new Option('--table <files...>', 'answer from the windows that a sweep wrote').conflicts(FOR_FRESH_WORK),
    numberOption(
      '--window <count>',
      'vertices in a window, from 4,000 (default: 30,000, and more with fewer terminals)',
    ),
    numberOption('--trials <count>', 'graphs at each root share (default: 4), or the fewest populations'),
    numberOption('--seed <number>', 'names the graphs or the populations (default: 1)'),
    numberOption('--effort <sweeps>', 'of the search in each window (default: 100)'),
    new Option('--error <share>', 'cavity: work until the standard error is this small (default: 0.1%)').argParser(
      (text) => (text.endsWith('%') ? text : parseNumber('error', text)),
    ),
    numberOption('--members <count>', 'cavity: of a population, a power of two (default: 16,384 to 65,536)'),
    new Option(
      '--figures <folder>',
      'in place of one estimate: draw the threshold at every n, from --table or the stored windows',
    ).conflicts(['n', 'depth', 'diameter', 'delta', 'weights', 'json', ...FOR_FRESH_WORK]),
    new Option('--no-title', 'leave the title and the caption out of each figure'),
    new Option('--json', 'print one JSON object'),
  ];
  for (const option of options) command.addOption(option);
  addDeviceOptions(command).action(estimateCommand);
}
