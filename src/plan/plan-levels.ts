import { formatCount, shown, wholeNumber } from '../model/checks.js';
import { InputError } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import { type GreedyProblem, type Levels } from '../model/spec.js';
import { optimalLevels } from './optimal-levels.js';
import { paperLevels } from './paper-levels.js';
import { rootSize } from './theory/greedy-moments.js';

export function checkLevels(levels: unknown): Levels {
  if (levels === 'optimal' || levels === 'paper') return levels;
  if (Array.isArray(levels)) return levels.map((size) => wholeNumber('levels: each size', size, 1));
  throw new InputError(`levels must be optimal, paper or a list of sizes; got ${shown(levels)}`);
}

/** Checks that `sizes` can be the first levels of a tree of this depth, and copies them. */
export function fittedSizes(problem: GreedyProblem, depth: number, sizes: Iterable<number>): number[] {
  const fitted: number[] = [];
  for (const size of sizes) {
    if (fitted.push(wholeNumber('levels: each size', size, 1)) >= LIMITS.levels) {
      throw new InputError(
        `levels: a tree may have at most ${formatCount(LIMITS.levels)} levels; lower the bound or use optimal levels`,
      );
    }
  }
  if (fitted.length > Math.max(0, depth - 1)) {
    throw new InputError(`levels: depth ${depth} takes at most ${Math.max(0, depth - 1)} sizes, got ${fitted.length}`);
  }
  const room = problem.n - rootSize(problem);
  const total = fitted.reduce((sum, size) => sum + size, 0);
  if (total > room) {
    throw new InputError(
      `levels do not fit: the sizes add up to ${formatCount(total)}, ` +
        `but only ${formatCount(room)} vertices lie outside the root`,
    );
  }
  return fitted;
}

/** The sizes of the levels between the root and the last one. */
export function planLevels(problem: GreedyProblem, depth: number, levels: Levels): number[] {
  if (levels === 'optimal') return optimalLevels(problem, depth);
  if (levels === 'paper') return fittedSizes(problem, depth, paperLevels(problem, depth));
  if (levels.length !== Math.max(0, depth - 1)) {
    throw new InputError(
      `levels: depth ${depth} takes ${Math.max(0, depth - 1)} sizes (the last level is whatever is left), ` +
        `got ${levels.length}`,
    );
  }
  return fittedSizes(problem, depth, levels);
}
