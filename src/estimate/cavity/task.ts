// What a device is asked for, and what it answers. Both are plain data. Weights are scaled by the number of vertices.
import { type LawName, timeToUniform } from '../../model/laws.js';

/** An infinite window. */
export interface Cell {
  /** Null for no bound. */
  depth: number | null;
  rootShare: number;
  /** Of terminals. */
  share: number;
  /** Of the root's edges. */
  law: LawName;
}

/**
 * The heaviest edge of each kind. Vertices whose root edge is under its cutoff are near, and the others far. An edge is
 * near if either end is. Near vertices are few and have heavy edges, so a population holds more than its share of them.
 */
export interface Cutoffs {
  root: number;
  near: number;
  far: number;
}

export const EDGE_KINDS = ['root', 'near', 'far'] as const;

export interface CavityTask {
  cell: Cell;
  cutoffs: Cutoffs;
  seed: number;
  firstPopulation: number;
  populations: number;
  /** A power of two. */
  members: number;
  /** For how many sweeps a slow member keeps its record, on average. */
  memory: number;
  /** Sweeps before any is measured, those that are, and how many of them are also counted by level and degree. */
  settling: number;
  sweeps: number;
  censusSweeps: number;
  /** Sweeps for which a nudged copy is followed at the end. */
  driftSweeps: number;
}

/** The shares are of all vertices. */
export interface Census {
  levels: { share: number; weight: number }[];
  /** From degree 0, which is a vertex outside the tree. */
  degrees: number[];
}

/** What one population measured. */
export interface Reading {
  weight: number;
  rootWeight: number;
  /** The sum of the squares of the other edges, for each vertex. */
  squares: number;
  /** What edges heavier than 0, 1/16, 2/16 … of the cutoff would save a tree that lacked them, to first order. */
  savings: Record<keyof Cutoffs, number[]>;
  census: Census | null;
  /** How far a nudged copy ended from the population, over how far it started. */
  drift: number | null;
}

export const SAVING_STEPS = 16;

export function quadsOf({ depth }: Cell): number {
  return Math.ceil((depth ?? 1) / 4);
}

/** In the pacer's units. */
export function costOf({ cell, cutoffs, populations, members, settling, sweeps, driftSweeps }: CavityTask): number {
  const neighbours = cutoffs.far + cutoffs.near * (1 / 8 + timeToUniform(cell.rootShare * cutoffs.root));
  return populations * members * (settling + sweeps + 2 * driftSweeps) * (4 + neighbours / 4) * quadsOf(cell);
}
