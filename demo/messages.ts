// What the page and its worker say to each other. Every message names its run, so late ones can be dropped.
import type { Settings } from './settings.js';
import type { DeviceInfo, Spec, Theory, Tree, Trial } from 'hoptree';

/** Null settings only stop the run in progress. */
export interface Request {
  run: number;
  settings: Settings | null;
}

/** One kind of tree at one bound. */
export interface Cell {
  name: string;
  known: Theory & { spec: Spec };
}

export type Report =
  | { kind: 'device'; device: DeviceInfo; notices: string[] }
  | { kind: 'cell'; cell: Cell }
  | { kind: 'skipped'; reason: string }
  | { kind: 'trials'; name: string; format: number; revision?: number; trials: Trial[]; tree?: Tree }
  | { kind: 'progress'; fraction: number }
  | { kind: 'ended'; error: string | null };

export function cellName(tree: Spec['tree'], bound: number): string {
  return tree === 'mst' ? tree : `${tree} ${bound}`;
}
