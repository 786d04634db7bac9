// The laboratory beneath the story: any problem, kept in the URL.
import { Activity, type State } from '../compute/activity.js';
import { chooseBackend, describeDevice } from '../compute/backend.js';
import { Computer } from '../compute/computer.js';
import { element, onResize, setText } from '../dom.js';
import { sentence } from '../words.js';
import { connectControls, readForm } from './controls.js';
import { offerDownloads } from './downloads.js';
import { drawPanels } from './panels.js';
import { Results } from './results.js';
import { type Link, parseFields, type Settings, toQuery } from './settings.js';
import { TreePanel } from './tree-panel.js';
import { runTrials } from './trials.js';

const MILLISECONDS_BETWEEN_DRAWS = 200;
const STATUS: Record<State, string> = {
  running: 'Running…',
  done: 'Done.',
  stopped: 'Stopped. Finished trials are kept.',
  failed: 'Failed. Finished trials are kept.',
};

function showState(state: State, problem: string): void {
  document.body.dataset.state = element('laboratory').dataset.state = state;
  // A disabled button would drop the keyboard's place.
  if (state !== 'running' && document.activeElement === element('stop')) element('run').focus();
  element<HTMLButtonElement>('stop').disabled = state !== 'running';
  setText('status', STATUS[state]);
  if (problem) setText('problem', `The run failed: ${problem}.`);
}

/** Returns the function that starts the link's run. */
export function connectLaboratory({ fields, hasSettings, complaints }: Link): () => Promise<void> {
  const progress = element<HTMLProgressElement>('progress');
  const treePanel = new TreePanel();
  const computer = new Computer((device, notices) => {
    setText('adapter', describeDevice(device));
    setText('notice', notices.map(sentence).join(' '));
  });
  let results = new Results(parseFields(fields));
  // An untouched page keeps its plain address, which opens at the story.
  let ownsUrl = hasSettings;
  let timer: ReturnType<typeof setTimeout> | undefined;

  const draw = (): void => {
    clearTimeout(timer);
    timer = undefined;
    drawPanels(results);
    treePanel.show(results);
    // Here, not on each change: browsers limit how often a page may rewrite its URL.
    const query = toQuery(results.settings);
    if (ownsUrl && location.search !== query) history.replaceState(null, '', query);
  };
  const drawSoon = (): void => void (timer ??= setTimeout(draw, MILLISECONDS_BETWEEN_DRAWS));
  const activity = new Activity((state, problem) => {
    if (state !== 'running') draw();
    showState(state, problem);
  });

  const start = async (settings: Settings | null): Promise<void> => {
    if (!settings) return activity.stop();
    const own = (results = new Results(settings));
    const onProgress = (fraction: number): void => void (progress.value = fraction);
    onProgress(0);
    drawSoon();
    await activity.start((signal) => runTrials(computer, own, { signal, onChange: drawSoon, onProgress }));
  };

  chooseBackend(results.settings.backend);
  connectControls(fields, (settings) => {
    ownsUrl = true;
    void start(settings);
  });
  element('stop').onclick = () => activity.stop();
  onResize(element('laboratory-head'), drawSoon);
  offerDownloads(() => results);
  return () => {
    const running = start(readForm());
    if (complaints.length > 0) setText('problem', `Part of this link was ignored. ${complaints.join(' ')}`);
    return running;
  };
}
