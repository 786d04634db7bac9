import { sentence } from '../words.js';
import { onBackendChange } from './backend.js';

export type State = 'running' | 'done' | 'stopped' | 'failed';

/** The work of one part of the page. Each job cancels the one before. */
export class Activity {
  private current = new AbortController();

  /** `problem` is a failure's message, and otherwise empty. */
  constructor(private readonly show: (state: State, problem: string) => void) {}

  /** Resolves when the job is over, however it ends. */
  async start(job: (signal: AbortSignal) => Promise<void>): Promise<void> {
    this.current.abort();
    const { signal } = (this.current = new AbortController());
    this.show('running', '');
    try {
      await job(signal);
      if (!signal.aborted) this.show('done', '');
    } catch (error) {
      if (!signal.aborted) this.show('failed', error instanceof Error ? error.message : String(error));
    }
  }

  stop(): void {
    this.current.abort();
    this.show('stopped', '');
  }
}

interface StepOptions {
  /** Called when a failed step is given another device, which may not fail. */
  recover: () => unknown;
  explain?: (problem: string) => (Node | string)[];
  onState?: (state: State) => void;
}

/** For a step of the story, whose style follows its `data-state` and whose alert takes a failure. */
export function activityOf(step: HTMLElement, { recover, explain, onState }: StepOptions): Activity {
  onBackendChange(() => step.dataset.state === 'failed' && recover());
  return new Activity((state, problem) => {
    step.dataset.state = state;
    step
      .querySelector('[role=alert]')!
      .replaceChildren(...(problem ? (explain?.(problem) ?? [sentence(problem)]) : []));
    onState?.(state);
  });
}
