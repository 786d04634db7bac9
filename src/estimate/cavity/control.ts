// A deep spanning tree shares its luck with the MST, whose weight is known. The same random numbers give both.
import type { CavityTask, Cell, Reading } from './task.js';

/** Shallower windows have little in common with the MST. */
const LEAST_DEPTH = 6;
/** The rest of the series is under 10^−9. */
const TERMS = 30_000;

/**
 * The weight of a window's MST: Σ 1 / k³(1 + r)^k, from the parts that Kruskal's algorithm has not yet joined to the
 * root.
 */
export function rootedMstWeight(rootShare: number): number {
  let [sum, power] = [0, 1];
  for (let k = 1; k <= TERMS; k++) sum += (power /= 1 + rootShare) / (k * k * k);
  return sum;
}

export function isControlled({ share, depth }: Cell): boolean {
  return share === 1 && depth !== null && depth >= LEAST_DEPTH;
}

/** The task with no bound, or null where that would not help. */
export function controlTask(task: CavityTask): CavityTask | null {
  const { cell } = task;
  if (!isControlled(cell)) return null;
  return { ...task, cell: { ...cell, depth: null }, censusSweeps: 0, driftSweeps: 0 };
}

export function lessLuck({ cell }: CavityTask, readings: Reading[], controls: Reading[]): Reading[] {
  const known = rootedMstWeight(cell.rootShare);
  return readings.map((reading, i) => ({ ...reading, weight: reading.weight - controls[i].weight + known }));
}
