// What the page and a worker say to each other.
import type { DeviceInfo, Point, Problem, ReadGraph, ReadOptions, RunResult, SolveResult, Spec, Theory } from 'hoptree';

export type Backend = 'auto' | 'gpu' | 'cpu';

/** What the page needs of a graph file. Its edges stay in the worker. */
export interface Opened {
  input: ReadGraph['input'];
  points: Point[] | null;
}

/** Each call's input and output. `solve` works on the graph that `read` read last. */
export interface Calls {
  theory: [Problem, Theory & { spec: Spec }];
  run: [{ problem: Problem; keepTree?: boolean }, RunResult];
  read: [{ content: File | string; options: ReadOptions }, Opened];
  solve: [{ depth: number; root: string | null } | { diameter: number }, SolveResult];
}

export interface Progress {
  fraction: number;
  /** Of `solve`: the best so far. */
  weight?: number | null;
  lowerBound?: number;
}

export type Request =
  | { kind: 'call'; id: number; name: keyof Calls; input: unknown; backend: Backend }
  | { kind: 'abort' | 'stop'; id: number };

export type Reply =
  | { kind: 'device'; device: DeviceInfo; notices: string[] }
  | { kind: 'progress'; id: number; progress: Progress }
  | { kind: 'value'; id: number; value: unknown }
  | { kind: 'error'; id: number; message: string; isInput: boolean };
