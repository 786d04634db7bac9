import { mean, sampleStandardDeviation } from 'simple-statistics';
import type { Point } from '../../src/charts/threshold.js';
import { cellName } from './plan.js';
import type { Settings } from './settings.js';
import type { RunResult, Spec, Theory, Trial } from 'hoptree';

/** One kind of tree at one bound. */
export interface Cell {
  known: Theory & { spec: Spec };
  /** In the order of their trials, from trial 0. The first may hold a tree. */
  runs: RunResult[];
}

export function trialsOf({ runs }: Cell): Trial[] {
  return runs.flatMap((run) => run.trials);
}

/** What one run of the laboratory has produced so far. */
export class Results {
  readonly cells = new Map<string, Cell>();
  readonly skipped = new Set<string>();

  constructor(readonly settings: Settings) {}

  get chosen(): Cell | undefined {
    return this.cells.get(cellName(this.settings.tree, this.settings.bound));
  }

  get greedy(): Cell | undefined {
    return this.cells.get(cellName('greedy', this.settings.bound));
  }

  get started(): Cell[] {
    return [...this.cells.values()].filter(({ runs }) => runs.length > 0);
  }

  /** How many graphs every series has finished. Means over different graphs could put a bounded tree below the MST. */
  get sharedGraphs(): number {
    const counts = this.started.map((cell) => trialsOf(cell).length);
    return counts.length > 0 ? Math.min(...counts) : 0;
  }
}

/** The means over the cell's first `graphs` trials. */
export function toPoint(cell: Cell, graphs: number = Infinity): Point {
  const { spec, expected, asymptotic } = cell.known;
  const trials = trialsOf(cell).slice(0, graphs);
  const weights = trials.map((trial) => trial.weight);
  return {
    tree: spec.tree,
    bound: spec.depth ?? spec.diameter,
    expected,
    asymptotic,
    mean: weights.length > 0 ? mean(weights) : null,
    lowerBound: trials.at(0)?.lowerBound === undefined ? null : mean(trials.map((trial) => trial.lowerBound ?? 0)),
    trials: weights.length,
    stderr: weights.length > 1 ? sampleStandardDeviation(weights) / Math.sqrt(weights.length) : null,
  };
}

export function meanLevels(cell: Cell): NonNullable<Trial['levels']> {
  const trials = trialsOf(cell);
  const meanOf = (level: number, field: 'size' | 'weight'): number =>
    mean(trials.map((trial) => trial.levels?.[level][field] ?? 0));
  return (trials.at(0)?.levels ?? []).map((_, level) => ({
    size: meanOf(level, 'size'),
    weight: meanOf(level, 'weight'),
  }));
}
