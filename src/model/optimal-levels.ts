// Integer level sizes that minimise the greedy tree's exact mean.
//
// A plan is held as running totals: plan[i] vertices lie in levels 0 to i. A level's mean depends on
// three consecutive totals, so dynamic programming finds the best plan in a corridor round the
// current one, moving all levels at once. The corridor narrows until its steps are single vertices.
import { type GreedyProblem, innerLevelMean, lastLevelMean, rootSize } from './greedy-moments.js';

interface Plan {
  totals: number[];
  mean: number;
}

/** A smaller relative gain is rounding noise. */
const GAIN = 1 - 1e-14;
const CORRIDOR_OFFSETS = [0, -1, 1, -2, 2];

/** The best plan that takes each total from its list of `choices`. */
function bestInCorridor(problem: GreedyProblem, choices: number[][]): Plan {
  interface Path {
    total: number;
    size: number;
    mean: number;
    before: Path | null;
  }
  const roots = rootSize(problem);
  // Paths are grouped by their total, since the next level's mean is a common factor over `size`.
  let groups: Path[][] = [[{ total: roots, size: roots, mean: 0, before: null }]];
  for (const totals of choices) {
    const next: Path[][] = [];
    for (const total of totals) {
      const paths: Path[] = [];
      for (const group of groups) {
        const placed = group[0].total;
        if (total <= placed || total >= problem.n) continue;
        const scaledMean = innerLevelMean(problem, placed, group[0].size, total - placed) * group[0].size;
        const meanVia = (path: Path): number => path.mean + scaledMean / path.size;
        const before = group.reduce((best, path) => (meanVia(path) < meanVia(best) ? path : best));
        paths.push({ total, size: total - placed, mean: meanVia(before), before });
      }
      if (paths.length > 0) next.push(paths);
    }
    groups = next;
  }
  let best: Path | null = null;
  let mean = Infinity;
  for (const path of groups.flat()) {
    const finished = path.mean + lastLevelMean(problem, path.total, path.size);
    if (finished < mean) [best, mean] = [path, finished];
  }
  const totals: number[] = [];
  for (let path = best; path; path = path.before) totals.unshift(path.total);
  return { totals, mean };
}

function corridor(n: number, totals: number[], width: number): number[][] {
  return totals.slice(1).map((total, i) => {
    const room = Math.min(total - totals[i], (totals[i + 2] ?? n) - total);
    const step = Math.max(1, Math.floor(room * width));
    return CORRIDOR_OFFSETS.map((offset) => total + offset * step);
  });
}

function refine(problem: GreedyProblem, start: Plan): Plan {
  let plan = start;
  for (let width = 0.25; width * problem.n >= 0.25; ) {
    const moved = bestInCorridor(problem, corridor(problem.n, plan.totals, width));
    if (moved.mean < plan.mean * GAIN) plan = moved;
    else width /= 4;
  }
  return plan;
}

/** Plans with one more level than `plan`: each old total may move a place, or a gap may be split. */
function withExtraLevel(problem: GreedyProblem, { totals }: Plan): Plan {
  const edges = [...totals, problem.n];
  const choices = totals.map((total, i) => {
    const [low, high] = [total, edges[i + 1]];
    const splits = [low + 1, Math.sqrt(low * high), (low + high) / 2, high - Math.sqrt(high - low), high - 1];
    return [...new Set([low, high, ...splits.map(Math.round)])];
  });
  return bestInCorridor(problem, choices);
}

/** Sizes of the levels before the last. Levels that would not lower the mean are left out. */
export function optimalLevels(problem: GreedyProblem, depth: number): number[] {
  let plan = bestInCorridor(problem, []);
  let best = plan;
  // Integer effects can hide the gain of one more level, so look two past the best.
  while (plan.totals.length < Math.min(depth, best.totals.length + 2)) {
    const extended = withExtraLevel(problem, plan);
    if (extended.mean === Infinity) break;
    plan = refine(problem, extended);
    if (plan.mean < best.mean * GAIN) best = plan;
  }
  return best.totals.slice(1).map((total, i) => total - best.totals[i]);
}
