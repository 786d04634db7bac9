// The exact mean and variance of the greedy tree under Exp(1) weights.
import type { GreedyProblem } from '../../model/spec.js';
import { smallestSumMean, smallestSumVariance } from './level-weight.js';

export interface Moments {
  mean: number;
  variance: number;
}

export interface LevelExpectation {
  size: number;
  weight: number;
}

/** The root edge outlasts j of level 1's edges with probability below 2^−j. */
const RACE_STEPS = 80;

export function rootSize(problem: GreedyProblem): number {
  return problem.rootEdge ? 2 : 1;
}

/**
 * The root edge plus the b cheapest of p vertices joining it.
 *
 * Until the root edge's weight is reached, a vertex can join only at the far end; after it, at
 * either. So the total is a reward gathered along a race between a clock of rate n − 1 and the p
 * vertices, and its moments follow from a backward recursion on the number that have joined.
 */
function rootEdgeAndFirstLevel(n: number, b: number, p: number): Moments {
  const clock = n - 1;
  let mean = 1 / clock;
  let square = 2 * mean * mean;
  for (let j = Math.min(b, RACE_STEPS) - 1; j >= 0; j--) {
    const rate = p - j + clock;
    const reward = (1 + b - j) / rate;
    const afterMean = smallestSumMean(b - j, p - j) / 2;
    const afterSquare = smallestSumVariance(b - j, p - j) / 4 + afterMean * afterMean;
    const nextMean = ((p - j) * mean + clock * afterMean) / rate;
    const nextSquare = ((p - j) * square + clock * afterSquare) / rate;
    mean = reward + nextMean;
    square = 2 * reward * reward + 2 * reward * nextMean + nextSquare;
  }
  return { mean, variance: square - mean * mean };
}

/** Mean of level 1 under a root edge, without the edge itself: the b cheapest of p vertices. */
function firstLevelUnderEdge(n: number, b: number, p: number): number {
  let headStart = 0;
  let outlasted = 1;
  for (let j = 0; j < Math.min(b, RACE_STEPS); j++) {
    outlasted *= (p - j) / (p - j + n - 1);
    headStart += outlasted;
  }
  return (smallestSumMean(b, p) + (b - headStart) / (n - 1)) / 2;
}

/** Mean weight of a level of `size` that is not the last, when `placed` vertices are in the tree. */
export function innerLevelMean(problem: GreedyProblem, placed: number, parents: number, size: number): number {
  const { n, rootEdge } = problem;
  return rootEdge && placed === 2 ? firstLevelUnderEdge(n, size, n - 2) : smallestSumMean(size, n - placed) / parents;
}

/** The vertices placed are a uniform sample, so the number of terminals left is hypergeometric. */
function terminalsLeft({ n, terminals }: GreedyProblem, placed: number): Moments {
  const share = (terminals - 1) / (n - 1);
  const left = n - placed;
  return { mean: left * share, variance: n === 2 ? 0 : (left * share * (1 - share) * (placed - 1)) / (n - 2) };
}

export function lastLevelMean(problem: GreedyProblem, placed: number, parents: number): number {
  const perTerminal = problem.rootEdge && placed === 2 ? (1 + 1 / problem.n) / 2 : 1 / parents;
  return terminalsLeft(problem, placed).mean * perTerminal;
}

/** Expected size and weight of levels 0 to k, given the sizes of levels 1 to k − 1. */
export function expectedLevels(problem: GreedyProblem, sizes: readonly number[]): LevelExpectation[] {
  let parents = rootSize(problem);
  let placed = parents;
  const levels = [{ size: parents, weight: problem.rootEdge ? 1 / (problem.n - 1) : 0 }];
  for (const size of sizes) {
    levels.push({ size, weight: innerLevelMean(problem, placed, parents, size) });
    placed += size;
    parents = size;
  }
  if (placed < problem.n) {
    levels.push({ size: terminalsLeft(problem, placed).mean, weight: lastLevelMean(problem, placed, parents) });
  }
  return levels;
}

/** Diameter 3: the root edge's far end is a terminal or it is not, and the other terminals join. */
function doubleStarVariance({ n, terminals }: GreedyProblem): number {
  const share = (terminals - 1) / (n - 1);
  const hit = rootEdgeAndFirstLevel(n, terminals - 2, terminals - 2);
  const miss = rootEdgeAndFirstLevel(n, terminals - 1, terminals - 1);
  const gap = miss.mean - hit.mean;
  return share * hit.variance + (1 - share) * miss.variance + share * (1 - share) * gap * gap;
}

function greedyVariance(problem: GreedyProblem, sizes: readonly number[]): number {
  const { n, rootEdge } = problem;
  if (rootEdge && sizes.length === 0) return doubleStarVariance(problem);
  let parents = rootSize(problem);
  let placed = parents;
  let variance = 0;
  for (const size of sizes) {
    variance +=
      rootEdge && placed === 2
        ? rootEdgeAndFirstLevel(n, size, n - 2).variance
        : smallestSumVariance(size, n - placed) / (parents * parents);
    placed += size;
    parents = size;
  }
  const left = terminalsLeft(problem, placed);
  return variance + (left.mean + left.variance) / (parents * parents);
}

export function greedyMoments(problem: GreedyProblem, sizes: readonly number[]): Moments {
  const mean = expectedLevels(problem, sizes).reduce((sum, level) => sum + level.weight, 0);
  return { mean, variance: greedyVariance(problem, sizes) };
}
