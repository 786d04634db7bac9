// What the page and a worker say to each other.
import type {
  DeviceInfo,
  GraphProblem,
  Point,
  Problem,
  ReadGraph,
  ReadOptions,
  RunResult,
  SolveProgress,
  SolveResult,
  Spec,
  Theory,
} from 'hoptree';

export type Backend = 'auto' | 'gpu' | 'cpu';

/** What the page needs of a graph file. Its edges stay in the worker. */
export interface Opened {
  input: ReadGraph['input'];
  points: Point[] | null;
  hasPrizes: boolean;
}

/** What is asked of a graph that has been read. */
export type Question = Pick<
  GraphProblem,
  'depth' | 'diameter' | 'maxLink' | 'directed' | 'maximise' | 'forest' | 'skipUnreachable'
>;

/** Each call's input and output. `solve` works on the graph that `read` read last. */
export interface Calls {
  theory: [Problem, Theory & { spec: Spec }];
  run: [{ problem: Problem; keepTree?: boolean }, RunResult];
  read: [{ content: File | string; options: ReadOptions }, Opened];
  solve: [{ question: Question; exact: boolean }, SolveResult];
}

/** That of `solve` has its best so far. */
export type Progress = Pick<SolveProgress, 'fraction'> & Partial<SolveProgress>;

/** What a call has beside its input. */
export interface Context {
  backend: Backend;
  /** Rejects the call at once, and frees what it holds. */
  signal: AbortSignal;
  /** Ends a `solve` early, with its best tree so far. */
  stop?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  onNotice?: (notice: string) => void;
  /** Each `run` says what it runs on, and again if a notice comes. */
  onDevice?: (device: DeviceInfo, notices: string[]) => void;
}

export type Served = { [Name in keyof Calls]: (input: Calls[Name][0], context: Context) => Promise<Calls[Name][1]> };
