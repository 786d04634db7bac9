// The laboratory beneath the story: any problem, kept in the URL.
import { Activity, type State } from '../compute/activity.js';
import { chooseBackend, onBackendChange } from '../compute/backend.js';
import { Computer } from '../compute/computer.js';
import { element, inView, markWhileTyping, onResize, setText } from '../dom.js';
import { sentence } from '../words.js';
import { Address } from './address.js';
import { connectControls, fillForm, readForm } from './controls.js';
import { offerDownloads } from './downloads.js';
import { drawPanels } from './panels.js';
import { Results } from './results.js';
import { type Link, parseFields } from './settings.js';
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

class Laboratory {
  private readonly part = element('laboratory');
  private readonly progress = element<HTMLProgressElement>('progress');
  private readonly treePanel = new TreePanel();
  private readonly computer = new Computer((_, notices) => setText('notice', notices.map(sentence).join(' ')));
  private readonly activity = new Activity((state, problem) => {
    if (state !== 'running') this.draw();
    showState(state, problem);
  });
  private readonly address = new Address((link) => {
    this.load(link);
    void this.startLink(link);
  });
  private results: Results;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(link: Link) {
    this.results = new Results(parseFields(link.fields));
    this.load(link);
    connectControls((isDragged) => {
      this.address.isEdited = true;
      void this.start();
      if (!isDragged) this.draw();
    });
    // The device may be chosen in step 4, whose timing a run here would spoil.
    onBackendChange(() => this.part.dataset.state && void this.start(inView(this.part)));
    markWhileTyping(this.part);
    element('stop').onclick = () => this.activity.stop();
    onResize(element('laboratory-head'), () => this.drawSoon());
  }

  startLink({ complaints }: Link): Promise<void> {
    const running = this.start();
    this.draw();
    if (complaints.length > 0) setText('problem', `Part of this link was ignored. ${complaints.join(' ')}`);
    return running;
  }

  private load({ fields }: Link): void {
    this.part.classList.remove('typing');
    fillForm(fields);
    chooseBackend(parseFields(fields).backend);
  }

  /** Drops the results, and runs the form's settings if they make sense. */
  private async start(ready?: Promise<void>): Promise<void> {
    const settings = readForm();
    const results = (this.results = new Results(settings ?? this.results.settings));
    const onProgress = (fraction: number): void => void (this.progress.value = fraction);
    onProgress(0);
    setText('notice', '');
    this.part.classList.toggle('invalid', !settings);
    if (!settings) {
      this.activity.stop();
      return setText('status', 'There are no results for these settings.');
    }
    this.drawSoon();
    await this.activity.start(async (signal) => {
      await ready;
      await runTrials(this.computer, results, { signal, onChange: () => this.drawSoon(), onProgress });
    });
  }

  private drawSoon(): void {
    this.timer ??= setTimeout(() => this.draw(), MILLISECONDS_BETWEEN_DRAWS);
  }

  private draw(): void {
    const { results } = this;
    clearTimeout(this.timer);
    this.timer = undefined;
    drawPanels(results);
    offerDownloads(results);
    this.treePanel.show(results);
    // Here, not on each move of the slider: browsers limit how often a page may rewrite its address.
    this.address.write(results.settings);
  }
}

/** Returns the function that starts the link's run. */
export function connectLaboratory(link: Link): () => Promise<void> {
  const laboratory = new Laboratory(link);
  return () => laboratory.startLink(link);
}
