// Step 4: one very large trial on the visitor's own device.
import { activityOf } from '../compute/activity.js';
import { describeDevice } from '../compute/backend.js';
import { Computer } from '../compute/computer.js';
import { element, html, setText } from '../dom.js';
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

function row(...cells: (Node | string)[]): HTMLElement {
  return html('tr', {}, ...cells.map((cell) => html('td', {}, cell)));
}

function showRun({ spec, device, expected, trials: [{ weight, seconds, levels = [] }] }: RunResult): void {
  const rate = inWords.format(spec.n / seconds);
  setText('huge-time', secondsText(seconds));
  setText('huge-rate', rate);
  setText('huge-weight', weight.toFixed(5));
  setText('huge-expected', expected!.toFixed(5));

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

/** Returns the function that starts a small first run, which finds the device and fills the figure. */
export function connectHuge(): () => Promise<void> {
  const step = element('huge');
  const slider = element<HTMLInputElement>('huge-n');
  const button = element('huge-run');
  const progress = element<HTMLProgressElement>('huge-progress');
  const activity = activityOf(step);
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

  const run = (n: number, title: string): Promise<void> =>
    activity.start(async (signal) => {
      const startedAt = performance.now();
      const onProgress = ({ fraction }: { fraction: number }): void => {
        progress.value = fraction;
        setText('huge-time', secondsText((performance.now() - startedAt) / 1000));
      };
      for (const id of ['huge-rate', 'huge-weight', 'huge-expected']) setText(id, '…');
      setText('huge-built', `${title} on ${inWords.format(n)} vertices`);
      onProgress({ fraction: 0 });
      button.textContent = 'Stop';
      try {
        showRun(
          await computer.call('run', { problem: { n, depth: DEPTH, firstTrial: trial++ } }, { signal, onProgress }),
        );
        progress.value = 1;
      } finally {
        button.textContent = 'Run';
      }
    });

  slider.oninput = () => {
    sizeWasChosen = true;
    showSize();
  };
  button.onclick = () => {
    sizeWasChosen = true;
    if (step.dataset.state !== 'running') return void run(SIZES[slider.valueAsNumber], 'One trial');
    activity.stop();
    element('huge-built').append(', stopped');
  };
  showSize();
  return () => run(WARM_UP_SIZE, 'A warm-up');
}
