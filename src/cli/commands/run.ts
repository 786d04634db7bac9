import type { Command } from 'commander';
import { admit, openSimulator, type Progress } from '../../engine/simulator.js';
import { counted, describeProblem } from '../../io/describe.js';
import { treeCsv } from '../../io/edge-csv.js';
import { formatCount } from '../../model/checks.js';
import { type RunResult, type Trial } from '../../model/result.js';
import type { RunProblem } from '../../model/spec.js';
import { nodePlatform } from '../../node/platform.js';
import { summarize } from '../../plan/summarize.js';
import {
  addDeviceOptions,
  addGraphOptions,
  addTreeOptions,
  type DeviceFlags,
  numberOption,
  splitDeviceFlags,
} from '../options.js';
import { printLines, printLongJson, writeWhole } from '../output.js';
import { runText } from '../run-text.js';
import { interruption, notice, ProgressBar, standingText } from '../terminal.js';
import { claimTreeOutput } from '../tree-output.js';

interface RunFlags extends RunProblem, DeviceFlags {
  json?: boolean;
  treeOut?: string;
}

/** The best of a trial that was interrupted. It is no part of the mean. */
type Unfinished = NonNullable<Progress['best']>;
type Shown = RunResult & { interrupted?: true; unfinished?: Omit<Unfinished, 'tree'> };

function showResult(result: Shown, json: boolean | undefined): Promise<void> {
  const { trials, unfinished, ...rest } = result;
  if (json) return printLongJson({ ...rest, unfinished }, 'trials', trials);
  const best = unfinished ? [`Trial ${unfinished.trial}, unfinished: ${standingText(unfinished)}`] : [];
  return printLines([...(trials.length > 0 ? runText(result) : [describeProblem(result.spec)]), ...best]);
}

async function runCommand({ json, treeOut, ...flags }: RunFlags): Promise<void> {
  const [options, problem] = splitDeviceFlags(flags);
  const platform = nodePlatform(options);
  const keepTree = treeOut !== undefined;
  const spec = admit(platform, problem, { keepTree });
  if (keepTree) claimTreeOutput(treeOut, json);

  const signal = interruption();
  const simulator = await openSimulator(platform, { ...options, keepTree }, [spec]);
  const bar = new ProgressBar();
  const finished: Trial[] = [];
  const onTrial = (trial: Trial): void => void finished.push(trial);
  let best: Unfinished | undefined;
  const onProgress = (progress: Progress): void => {
    best = progress.best;
    const trials = `${formatCount(progress.done)} of ${counted(spec.trials, 'trial')}`;
    bar.update(progress.fraction, best ? `${trials}; ${standingText(best)}` : trials);
  };
  const result = await simulator
    .run(spec, { signal, keepTree, onTrial, onProgress })
    .catch((error: unknown) => {
      if (signal.aborted) return null;
      throw error;
    })
    .finally(() => {
      bar.stop();
      return simulator.close();
    });

  const tree = result ? result.tree : best?.tree;
  if (result) await showResult({ ...result, tree: undefined }, json);
  else {
    notice(
      `interrupted after ${formatCount(finished.length)} of ` +
        `${counted(spec.trials, 'trial')}${keepTree && !tree ? '; no tree was written' : ''}`,
    );
    const unfinished = best && { trial: best.trial, weight: best.weight, lowerBound: best.lowerBound };
    if (finished.length > 0 || unfinished)
      await showResult({ ...summarize(spec, simulator.device, finished), interrupted: true, unfinished }, json);
  }
  if (tree && keepTree) await writeWhole(treeOut, treeCsv(tree));
}

export function addRunCommand(program: Command): void {
  const command = program.command('run').description('run trials and set them beside the theory');
  addTreeOptions(addGraphOptions(command))
    .addOption(numberOption('--root-share <r>', 'best: makes it one of the windows that estimate uses'))
    .addOption(numberOption('--trials <count>', 'number of graphs (default: 1)'))
    .addOption(numberOption('--first-trial <number>', 'the number of the first trial (default: 0)'));
  addDeviceOptions(command)
    .option('--json', 'print one JSON object')
    .option('--tree-out <file>', "write the first trial's tree as CSV; - for standard output")
    .action(runCommand);
}
