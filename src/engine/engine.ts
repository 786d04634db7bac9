// What every engine offers, whether it runs in this thread, in a browser or on worker threads.
import type { Profile } from '../device/kernel-runner.js';
import type { PhiloxRequest, PhiloxResult } from '../device/philox-loop.js';
import type { CavityTask, Reading } from '../estimate/cavity/task.js';
import type { Tuning } from '../graphs/trial-batch.js';
import type { Weigh } from '../model/laws.js';
import type { DeviceInfo, Trial } from '../model/result.js';
import type { Found } from '../model/search-watcher.js';
import type { Spec } from '../model/spec.js';
import type { Tree } from '../model/tree.js';
import type { GraphTask } from '../solve/task.js';
import type { Standing } from './standing.js';

/** Plain data, so that it can be sent to a page or a worker. */
export interface Job {
  spec: Spec;
  /** How many trials, from the first, hand over their trees. */
  treesKept: number;
  tuning: Tuning;
}

/** Where a job's output goes. Trials arrive in order, each after its tree. */
export interface Sink {
  signal?: AbortSignal;
  /** Applies the caller's quantile function, when the spec's law is `custom`. */
  weigh?: Weigh;
  /** Trials done so far, with a fraction for work in progress. */
  progress(trials: number): void;
  /** The best so far of a trial that searches, if it is long enough to run alone. */
  standing?: (standing: Standing, trial: number) => void;
  trials(trials: Trial[]): void | Promise<void>;
  tree(tree: Tree): void | Promise<void>;
}

/** Who waits for a search. */
export interface SearchSink {
  signal?: AbortSignal;
  /** When the search will be cut off, on the clock of `Date.now()`. */
  deadline?: number;
  standing?: (standing: Standing) => void;
}

/** Who waits for populations of the cavity method. Progress counts populations. */
export type CavitySink = Pick<Sink, 'signal' | 'progress'>;

export interface Searched {
  found: Found;
  seconds: number;
}

/** Something that runs jobs: a backend in this thread, a browser, or worker threads. */
export interface Engine {
  readonly device: DeviceInfo;
  execute(job: Job, sink: Sink): Promise<Profile | null>;
  search(task: GraphTask, sink?: SearchSink): Promise<Searched>;
  evolve(cavity: CavityTask, sink: CavitySink): Promise<Reading[]>;
  philox(request: PhiloxRequest): Promise<PhiloxResult>;
  close(): Promise<void>;
}
