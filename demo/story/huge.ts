// Step 4: one very large trial on the visitor's own device.
import { formatWeight } from '../../src/charts/wording.js';
import { type Activity, activityOf } from '../compute/activity.js';
import { describeDevice, onBackendChange } from '../compute/backend.js';
import { Computer } from '../compute/computer.js';
import { element, html, row, setText } from '../dom.js';
import { count, sentence } from '../words.js';
import type { RunResult } from 'hoptree';

const DEPTH = 5;
const SIZES = [1e6, 2e6, 5e6, 1e7, 2e7, 5e7, 1e8, 2e8, 5e8, 1e9, 2e9];
const HARDWARE_SIZE = 1e9;
const WARM_UP_SIZE = 1e7;
const RUNS_LISTED = 4;

const inWords = new Intl.NumberFormat('en-US', {
  notation: 'compact',
  compactDisplay: 'long',
  maximumSignificantDigits: 3,
});
const secondsText = (seconds: number): string => `${seconds.toFixed(seconds < 10 ? 2 : 1)} s`;

function showRun({ spec, device, expected, trials: [{ weight, seconds, levels = [] }] }: RunResult): void {
  const rate = inWords.format(spec.n / seconds);
  setText('huge-time', secondsText(seconds));
  setText('huge-rate', rate);
  setText('huge-weight', formatWeight(weight));
  setText('huge-expected', formatWeight(expected!));
  setText('huge-command', `hoptree run --n ${spec.n} --depth ${DEPTH} --first-trial ${spec.firstTrial}`);

  const heaviest = Math.max(...levels.map((level) => level.weight));
  element('huge-levels').replaceChildren(
    ...levels.map(({ size, weight }, level) =>
      row(
        String(level),
        count(size),
        weight.toFixed(3),
        html('span', { class: 'bar', style: `width: ${(100 * weight) / heaviest}%` }),
      ),
    ),
  );
  const list = element('huge-runs');
  list.prepend(row(inWords.format(spec.n), secondsText(seconds), rate, describeDevice(device)));
  list.children[RUNS_LISTED]?.remove();
}

function clear(title: string): void {
  setText('huge-built', title);
  for (const id of ['huge-time', 'huge-rate', 'huge-weight', 'huge-expected']) setText(id, '…');
  setText('huge-command', '');
  element<HTMLProgressElement>('huge-progress').value = 0;
}

/** Returns the function that starts a small first run, which finds the device and fills the figure. */
export function connectHuge(): () => Promise<void> {
  const step = element('huge');
  const slider = element<HTMLInputElement>('huge-n');
  const button = element('huge-run');
  const progress = element<HTMLProgressElement>('huge-progress');
  const activity: Activity = activityOf(step, {
    recover: () => activity.stop(),
    onState: (state) => {
      button.textContent = state === 'running' ? 'Stop' : 'Run';
      if (state === 'failed') clear('No tree was built');
    },
  });
  let sizeWasChosen = false;
  let trial = 0;

  const showSize = (): void => {
    const words = inWords.format(SIZES[slider.valueAsNumber]);
    setText('huge-size', words);
    slider.setAttribute('aria-valuetext', words);
  };
  const computer = new Computer((device, notices) => {
    setText('huge-device', notices.map(sentence).join(' ') || `Using ${describeDevice(device)}.`);
    if (!device.software && !sizeWasChosen) slider.valueAsNumber = SIZES.indexOf(HARDWARE_SIZE);
    showSize();
  });

  const run = (n: number, remark: string = ''): Promise<void> =>
    activity.start(async (signal) => {
      const startedAt = performance.now();
      const onProgress = ({ fraction }: { fraction: number }): void => {
        progress.value = fraction;
        setText('huge-time', secondsText((performance.now() - startedAt) / 1000));
      };
      const problem = { n, depth: DEPTH, firstTrial: trial++ };
      clear(`Trial ${problem.firstTrial}${remark} on ${inWords.format(n)} vertices`);
      showRun(await computer.call('run', { problem }, { signal, onProgress }));
      progress.value = 1;
    });

  slider.oninput = () => {
    sizeWasChosen = true;
    showSize();
  };
  button.onclick = () => {
    sizeWasChosen = true;
    if (step.dataset.state !== 'running') return void run(SIZES[slider.valueAsNumber]);
    activity.stop();
    element('huge-built').append(', stopped');
  };
  onBackendChange(() => setText('huge-device', ''));
  showSize();
  return () => run(WARM_UP_SIZE, ', a warm-up,');
}
