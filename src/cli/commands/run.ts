import type { Command } from 'commander';
import { admit, openSimulator, type Progress } from '../../engine/simulator.js';
import { counted } from '../../io/describe.js';
import { treeCsv } from '../../io/edge-csv.js';
import { formatCount } from '../../model/checks.js';
import { type RunResult, type Trial } from '../../model/result.js';
import type { Problem } from '../../model/spec.js';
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
import { checkWritable, print, printLines, writeWhole } from '../output.js';
import { runText } from '../run-text.js';
import { interruption, notice, ProgressBar } from '../terminal.js';

interface RunFlags extends Problem, DeviceFlags {
  json?: boolean;
  treeOut?: string;
}

/** One object, but never one string: a million trials would not fit in one. */
function* jsonChunks({ trials, ...rest }: RunResult & { interrupted?: true }): Generator<string> {
  yield `${JSON.stringify(rest).slice(0, -1)},"trials":[`;
  for (let first = 0; first < trials.length; first += 1000) {
    yield (first === 0 ? '' : ',') + JSON.stringify(trials.slice(first, first + 1000)).slice(1, -1);
  }
  yield ']}\n';
}

async function runCommand({ json, treeOut, ...flags }: RunFlags): Promise<void> {
  const [options, problem] = splitDeviceFlags(flags);
  const platform = nodePlatform(options);
  const keepTree = treeOut !== undefined;
  const spec = admit(platform, problem, { keepTree });
  if (keepTree) checkWritable(treeOut);
  const show = (result: RunResult & { interrupted?: true }): Promise<void> =>
    json ? print(jsonChunks(result)) : printLines(runText(result));

  const signal = interruption();
  const simulator = await openSimulator(platform, { ...options, keepTree }, [spec]);
  const bar = new ProgressBar();
  const finished: Trial[] = [];
  const onTrial = (trial: Trial): void => void finished.push(trial);
  const onProgress = ({ done, total, fraction }: Progress): void =>
    bar.update(fraction, `${formatCount(done)} of ${counted(total, 'trial')}`);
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

  if (!result) {
    notice(
      `interrupted after ${formatCount(finished.length)} of ${counted(spec.trials, 'trial')}${keepTree ? '; no tree was written' : ''}`,
    );
    if (finished.length > 0) await show({ ...summarize(spec, simulator.device, finished), interrupted: true });
    return;
  }
  const { tree, ...numbers } = result;
  await show(numbers);
  if (tree && keepTree) await writeWhole(treeOut, treeCsv(tree));
}

export function addRunCommand(program: Command): void {
  const command = program.command('run').description('run trials and set them beside the theory');
  addTreeOptions(addGraphOptions(command))
    .addOption(numberOption('--trials <count>', 'number of graphs (default: 1)'))
    .addOption(numberOption('--first-trial <number>', 'the number of the first trial (default: 0)'));
  addDeviceOptions(command)
    .option('--json', 'print one JSON object')
    .option('--tree-out <file>', "write the first trial's tree as CSV")
    .action(runCommand);
}
