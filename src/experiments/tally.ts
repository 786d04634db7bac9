import { describeDevice } from '../io/describe.js';
import { ExactSum } from '../math/exact-sum.js';
import { intervalOf, type Range } from '../math/student.js';
import { meanAndError, revisionOf } from '../model/result.js';
import type { Spec } from '../model/spec.js';
import type { Level } from '../model/tree.js';
import { theoryOf } from '../plan/theory/theory.js';
import type { Cell, TrialRecord } from './record.js';
import { TrialStore } from './trial-store.js';

/** What the trials of one cell add up to. Means are exact sums, so the order of the files does not matter. */
export interface Summary {
  spec: Cell;
  /** Null for a tree that no search had a part in. */
  revision: number | null;
  trials: number;
  mean: number;
  stderr: number | null;
  /** The 95% interval of the mean, and the variance of one trial's weight. */
  interval: Range | null;
  variance: number | null;
  expected: number | null;
  asymptotic: number | null;
  /** Means over the trials, where the trials have the field. */
  lowerBound: number | null;
  centreBound: number | null;
  depth: number | null;
  diameter: number | null;
  levels: Level[] | null;
  seconds: number;
  devices: string[];
}

const AVERAGED = ['lowerBound', 'centreBound', 'depth', 'diameter', 'seconds'] as const;

export function specOf(cell: Cell): Spec {
  return { ...cell, trials: 1, firstTrial: 0 };
}

export class CellTally {
  readonly cell: Cell;
  readonly revision: number | null;
  readonly store = new TrialStore();
  private readonly sums = new Map<(typeof AVERAGED)[number], ExactSum>();
  private readonly levelSums: Record<keyof Level, ExactSum>[] = [];
  private readonly devices = new Set<string>();

  /** An empty tally for trials like this one. */
  constructor(example: TrialRecord) {
    this.cell = example.spec;
    this.revision = revisionOf(example);
  }

  /** False for a trial that was counted before. */
  add(record: TrialRecord): boolean {
    if (!this.store.add(record)) return false;
    for (const name of AVERAGED) {
      const value = record[name];
      if (value !== undefined) (this.sums.get(name) ?? this.sums.set(name, new ExactSum()).get(name))?.add(value);
    }
    record.levels?.forEach(({ size, weight }, level) => {
      const sums = (this.levelSums[level] ??= { size: new ExactSum(), weight: new ExactSum() });
      sums.size.add(size);
      sums.weight.add(weight);
    });
    this.devices.add(describeDevice(record.device));
    return true;
  }

  summary(): Summary {
    const trials = this.store.count;
    const meanOf = (name: (typeof AVERAGED)[number]): number | null =>
      this.sums.has(name) ? (this.sums.get(name)?.value ?? 0) / trials : null;
    const { expected, asymptotic } = theoryOf(specOf(this.cell));
    const { mean, stderr } = meanAndError(this.store.weights());
    return {
      spec: this.cell,
      revision: this.revision,
      trials,
      mean,
      stderr,
      interval: intervalOf(mean, stderr, trials - 1),
      variance: stderr === null ? null : trials * stderr * stderr,
      expected,
      asymptotic,
      lowerBound: meanOf('lowerBound'),
      centreBound: meanOf('centreBound'),
      depth: meanOf('depth'),
      diameter: meanOf('diameter'),
      levels:
        this.levelSums.length > 0
          ? this.levelSums.map(({ size, weight }) => ({ size: size.value / trials, weight: weight.value / trials }))
          : null,
      seconds: meanOf('seconds') ?? 0,
      devices: [...this.devices].sort(),
    };
  }
}

const SORT_ORDER = [
  'n',
  'terminals',
  'weights',
  'graph',
  'seed',
  'tree',
  'diameter',
  'depth',
  'levels',
  'slice',
  'split',
  'effort',
  'gap',
  'rootShare',
] as const;

export function compareCells(a: Cell, b: Cell): number {
  const name = SORT_ORDER.find((each) => String(a[each]) !== String(b[each]));
  if (!name) return 0;
  const [first, second] = [a[name] ?? -1, b[name] ?? -1];
  return typeof first === 'number' && typeof second === 'number'
    ? first - second
    : String(first) < String(second)
      ? -1
      : 1;
}
