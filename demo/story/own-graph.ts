// Step 5: the visitor's own graph or points. The file is read in a worker, and sent nowhere.
import { type Bracket, gapOf, readingText, withPath } from '../../src/charts/wording.js';
import { activityOf, type State } from '../compute/activity.js';
import { Computer } from '../compute/computer.js';
import type { Opened, Progress } from '../compute/messages.js';
import { element, markWhileTyping, setText } from '../dom.js';
import { checkUnchanged, exampleFile, onFile } from './own-file.js';
import { withHints } from './own-hints.js';
import { OwnOptions } from './own-options.js';
import { nameFigures, OwnResult, showFigures } from './own-result.js';
import type { SolveResult } from 'hoptree';

/** Step 4 says which device is used, and why. */
const ABOUT_THE_DEVICE = /^(using the CPU|no hardware GPU)/;

function gapIn({ weight, objective = weight, lowerBound, upperBound = lowerBound }: Bracket): number {
  return gapOf(objective, upperBound);
}

class OwnGraph {
  private readonly options = new OwnOptions((mustRead) => void this.start(mustRead));
  private readonly answer = new OwnResult();
  private readonly stop = element<HTMLButtonElement>('own-stop');
  private readonly prove = element<HTMLButtonElement>('own-prove');
  private readonly computer = new Computer();
  private readonly activity = activityOf(element('own'), {
    recover: () => this.start(),
    explain: (problem) => withHints(withPath(problem, this.file.name), this.options),
    onState: (state) => this.showState(state),
  });
  private file = exampleFile();
  private opened: Opened | null = null;
  /** A result that a proof could still improve. */
  private unproved: SolveResult | null = null;

  constructor() {
    markWhileTyping(element('own'));
    onFile((file) => {
      // The options of a file that has only been edited still hold.
      if (file.name !== this.file.name) this.options.reset();
      this.file = file;
      void this.start(true);
    });
    this.prove.onclick = () => {
      const earlier = this.unproved!;
      void this.activity.start((signal) => this.solve(signal, earlier));
    };
  }

  start(mustRead: boolean = false): Promise<void> {
    if (mustRead) this.opened = null;
    return this.activity.start((signal) => this.solve(signal, null));
  }

  /** Given an `earlier` result, it goes on to a proof. That repeats the search, so the earlier may stay the better. */
  private async solve(signal: AbortSignal, earlier: SolveResult | null): Promise<void> {
    const stop = this.offerStop();
    if (earlier) this.answer.hold('Searching again, and then proving for up to a minute.');
    else this.answer.clear(this.opened !== null);
    const { points, input, hasPrizes } = await this.open(signal);
    const { question } = this.options;
    nameFigures(hasPrizes, question.maximise === true);
    this.showNotices(input.notices);

    const isAhead = (bracket: Bracket): boolean => !earlier || gapIn(bracket) <= gapIn(earlier);
    const onProgress = ({ weight = null, lowerBound = 0, upperBound }: Progress): void => {
      // The parts of a forest report one by one, and no part's figures are the whole's.
      if (weight === null || question.forest) return;
      if (isAhead({ weight, lowerBound, upperBound })) showFigures({ weight, lowerBound, upperBound });
    };
    const notices: string[] = [];
    const onNotice = (notice: string): void => void (ABOUT_THE_DEVICE.test(notice) || notices.push(notice));
    const exact = earlier !== null;
    const found = await this.computer.call('solve', { question, exact }, { signal, stop, onProgress, onNotice });

    const result = isAhead(found) ? found : { ...earlier!, interrupted: found.interrupted };
    this.unproved = result.optimal || (exact && !result.interrupted) ? null : result;
    this.showNotices([...input.notices, ...(result === found ? notices : [])]);
    this.answer.show(result, points);
  }

  private async open(signal: AbortSignal): Promise<Opened> {
    const { file, options } = this;
    if (!this.opened) {
      setText('own-name', file.name);
      setText('own-account', '');
    }
    this.showNotices(this.opened?.input.notices ?? []);
    for (const each of [file, options.prizes]) if (each) await checkUnchanged(each);
    signal.throwIfAborted();
    this.opened ??= await this.computer.call('read', { content: file, options: options.reading }, { signal });
    setText('own-account', `${readingText(this.opened.input)}.`);
    return this.opened;
  }

  private showNotices(notices: string[]): void {
    const holder = element('own-notices');
    // Buttons that stay the same keep the keyboard's place.
    if (holder.dataset.notices === notices.join()) return;
    holder.dataset.notices = notices.join();
    holder.replaceChildren(...notices.flatMap((notice) => withHints(notice, this.options)));
  }

  /** The search hears of a stop only between its steps, which may take seconds. */
  private offerStop(): AbortSignal {
    const stopper = new AbortController();
    this.stop.textContent = 'Stop';
    this.stop.onclick = () => {
      stopper.abort();
      this.stop.textContent = 'Stopping…';
      this.answer.hold('Stopping…');
    };
    return stopper.signal;
  }

  private showState(state: State): void {
    const { stop, prove } = this;
    if (state === 'failed') {
      this.answer.clear(false);
      // The failure may have been the worker's, which held the graph.
      this.opened = null;
    }
    const hadFocus = document.activeElement === stop || document.activeElement === prove;
    stop.hidden = state !== 'running';
    prove.hidden = state !== 'done' || !this.unproved;
    // A button that vanishes would take the keyboard's place with it.
    if (hadFocus) element({ running: 'own-stop', done: 'own-save' }[state as string] ?? 'own-bound-name').focus();
  }
}

/** Returns the function that solves the example. */
export function connectOwnGraph(): () => Promise<void> {
  const step = new OwnGraph();
  return () => step.start();
}
