// Integer level sizes that minimise the greedy tree's exact mean.
//
// A plan is held as running totals: plan[i] vertices lie in levels 0 to i. A level's mean depends on
// three consecutive totals, so dynamic programming finds the best plan in a corridor round the
// current one, moving all levels at once. The corridor narrows until its steps are single vertices.
import type { GreedyProblem } from '../model/spec.js';
import { innerLevelMean, lastLevelMean, rootSize } from './theory/greedy-moments.js';

interface Plan {
  totals: number[];
  mean: number;
}

/** A smaller relative gain is rounding noise. */
const GAIN = 1 - 1e-14;
const SAME_VALLEY = 1 - 1e-11;
const PLANS_KEPT = 2;
const STEPS_EACH_WAY = 2;
/** In a small graph single vertices matter, and make valleys that only a wide corridor crosses. */
const SMALL_N = 1000;
const SMALL_STEPS_EACH_WAY = 9;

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
        let before = group[0];
        let mean = before.mean + scaledMean / before.size;
        for (let index = 1; index < group.length; index++) {
          const via = group[index].mean + scaledMean / group[index].size;
          if (via < mean) {
            before = group[index];
            mean = via;
          }
        }
        paths.push({ total, size: total - placed, mean, before });
      }
      if (paths.length > 0) next.push(paths);
    }
    groups = next;
  }
  let best: Path | null = null;
  let mean = Infinity;
  for (const group of groups) {
    for (const path of group) {
      const finished = path.mean + lastLevelMean(problem, path.total, path.size);
      if (finished < mean) [best, mean] = [path, finished];
    }
  }
  const totals: number[] = [];
  for (let path = best; path; path = path.before) totals.unshift(path.total);
  return { totals, mean };
}

function corridor(n: number, totals: number[], width: number, steps: number): number[][] {
  return totals.slice(1).map((total, i) => {
    const room = Math.min(total - totals[i], (totals[i + 2] ?? n) - total);
    const step = Math.max(1, Math.floor(room * width));
    const choices: number[] = [];
    for (let place = -steps; place <= steps; place++) choices.push(total + place * step);
    return choices;
  });
}

function refine(problem: GreedyProblem, start: Plan): Plan {
  let plan = start;
  for (let width = 0.25; width * problem.n >= 0.25;) {
    const steps = problem.n <= SMALL_N && width * problem.n < 1 ? SMALL_STEPS_EACH_WAY : STEPS_EACH_WAY;
    const moved = bestInCorridor(problem, corridor(problem.n, plan.totals, width, steps));
    if (moved.mean < plan.mean * GAIN) plan = moved;
    else width /= 4;
  }
  return plan;
}

/** The best plan that splits one of the gaps between totals from `first` to `end` − 1. */
function withGapSplit(problem: GreedyProblem, totals: number[], first: number, end: number): Plan {
  const choices = totals.map((low, i) => {
    const high = totals[i + 1] ?? problem.n;
    if (i < first) return [high];
    const splits = [high, low + 1, Math.sqrt(low * high), (low + high) / 2, high - Math.sqrt(high - low), high - 1];
    return [...new Set([low, ...(i < end ? splits.map(Math.round) : [])])];
  });
  return bestInCorridor(problem, choices);
}

/**
 * An extra level can go to the growth at the top or to the stragglers at the bottom. Those are
 * separate valleys, and which is deeper shows only after refining, so the best few are kept.
 */
function withExtraLevel(problem: GreedyProblem, plans: Plan[]): Plan[] {
  const starts = plans.flatMap(({ totals }) => {
    const last = totals.length - 1;
    return [withGapSplit(problem, totals, 0, last), withGapSplit(problem, totals, last, last + 1)];
  });
  const refined = distinct(starts).map((start) => refine(problem, start));
  return distinct(refined).slice(0, PLANS_KEPT);
}

/** Feasible plans, best first, without near repeats. */
function distinct(plans: Plan[]): Plan[] {
  const sorted = plans.filter((plan) => plan.mean < Infinity).sort((a, b) => a.mean - b.mean);
  return sorted.filter((plan, i) => i === 0 || sorted[i - 1].mean < plan.mean * SAME_VALLEY);
}

function searchLevels(problem: GreedyProblem, depth: number): number[] {
  let plans = [bestInCorridor(problem, [])];
  let [best] = plans;
  // Integer effects can hide the gain of one more level, so look two past the best.
  for (let levels = 1; levels < Math.min(depth, best.totals.length + 2) && plans.length > 0; levels++) {
    plans = withExtraLevel(problem, plans);
    if (plans.length > 0 && plans[0].mean < best.mean * GAIN) [best] = plans;
  }
  return best.totals.slice(1).map((total, i) => total - best.totals[i]);
}

let latest: { key: string; sizes: number[] } | undefined;

/** Sizes of the levels before the last. Levels that would not lower the mean are left out. */
export function optimalLevels(problem: GreedyProblem, depth: number): number[] {
  // `best` asks the same for every trial and centre.
  const key = String([problem.n, problem.terminals, problem.rootEdge, depth]);
  if (latest?.key !== key) latest = { key, sizes: searchLevels(problem, depth) };
  return [...latest.sizes];
}
