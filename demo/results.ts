import { mean, sampleStandardDeviation } from 'simple-statistics';
import type { Point } from '../src/charts/threshold.js';
import { type Cell, cellName, type Report } from './messages.js';
import type { Settings } from './settings.js';
import type { DeviceInfo, Tree, Trial } from 'hoptree';

export interface CellResult extends Cell {
  trials: Trial[];
  tree?: Tree;
  revision?: number;
}

/** What one run has produced so far. */
export class Results {
  readonly cells = new Map<string, CellResult>();
  readonly skipped = new Set<string>();
  device: DeviceInfo | null = null;
  format: number | null = null;

  constructor(readonly settings: Settings) {}

  get chosen(): CellResult | undefined {
    return this.cells.get(cellName(this.settings.tree, this.settings.bound));
  }

  get greedy(): CellResult | undefined {
    return this.cells.get(cellName('greedy', this.settings.bound));
  }

  take(report: Report): void {
    if (report.kind === 'device') this.device = report.device;
    if (report.kind === 'skipped') this.skipped.add(report.reason);
    if (report.kind === 'cell') this.cells.set(report.cell.name, { ...report.cell, trials: [] });
    const cell = report.kind === 'trials' && this.cells.get(report.name);
    if (!cell) return;
    this.format = report.format;
    cell.trials = cell.trials.concat(report.trials);
    cell.revision = report.revision;
    cell.tree ??= report.tree;
  }
}

export function toPoint({ known: { spec, expected, asymptotic }, trials }: CellResult): Point {
  const weights = trials.map((trial) => trial.weight);
  return {
    tree: spec.tree,
    bound: spec.depth ?? spec.diameter,
    expected,
    asymptotic,
    mean: weights.length > 0 ? mean(weights) : null,
    lowerBound: trials.at(0)?.lowerBound === undefined ? null : mean(trials.map((trial) => trial.lowerBound ?? 0)),
    stderr: weights.length > 1 ? sampleStandardDeviation(weights) / Math.sqrt(weights.length) : null,
  };
}

export function meanLevels({ trials }: CellResult): NonNullable<Trial['levels']> {
  const meanOf = (level: number, field: 'size' | 'weight'): number =>
    mean(trials.map((trial) => trial.levels?.[level][field] ?? 0));
  return (trials.at(0)?.levels ?? []).map((_, level) => ({
    size: meanOf(level, 'size'),
    weight: meanOf(level, 'weight'),
  }));
}
