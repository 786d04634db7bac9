// Trees on a user's own graph.
import { shown } from '../model/checks.js';
import { InputError } from '../model/errors.js';
import { type DeviceInfo, FORMAT, REVISION } from '../model/result.js';
import { type Answer, type Plan, Prepared } from '../solve/prepare.js';
import type { GraphProblem, RangeProblem } from '../solve/problem.js';
import { ImpossibleBound } from '../solve/reach.js';
import { Attempt, type Attempted, type StopOptions } from './attempt.js';
import type { Platform, SimulatorOptions } from './backend-choice.js';

export interface SolveResult extends Answer {
  format: number;
  /** Of the search. */
  revision: number;
  device: DeviceInfo;
  /** Set if the work was cut off, so that another run may give another tree. */
  interrupted?: true;
  timedOut?: true;
  seconds: number;
}

export interface RangeResult {
  /** From the tightest bound up. */
  results: SolveResult[];
  /** The bounds that no tree meets. */
  impossible: number[];
}

export interface SolveProgress {
  stage: 'search' | 'proof';
  /** Of this stage, from 0 to 1. */
  fraction: number;
  /** Of the best tree so far, with the prizes that it leaves out. Null until there is one. */
  weight: number | null;
  lowerBound: number;
  /** Only with `maximise`. */
  upperBound?: number;
}

export interface SolveOptions extends StopOptions {
  /** Goes on until the tree is proved lightest. */
  exact?: boolean;
  onProgress?: (progress: SolveProgress) => void;
}

/** One result for one bound, and a list for a list. */
export type Solved<Problem> = Problem extends { depth: readonly number[] } | { diameter: readonly number[] }
  ? RangeResult
  : SolveResult;

/** Timers go no further. */
const MOST_SECONDS = 2e6;

export function checkTimeLimit(seconds: unknown): void {
  if (seconds === undefined || (typeof seconds === 'number' && seconds > 0 && seconds <= MOST_SECONDS)) return;
  throw new InputError(
    `the time limit must be a positive number of seconds, at most ${MOST_SECONDS}; got ${shown(seconds)}`,
  );
}

/** An equal share of the time that is left, for the first of several solves. */
function firstShare(deadline: number | undefined, count: number): number | undefined {
  return deadline && Date.now() + (deadline - Date.now()) / count;
}

class Solver {
  private readonly attempt: Attempt;
  private last?: { plan: Plan; found: Attempted[] };

  constructor(
    platform: Platform,
    private readonly prepared: Prepared,
    private readonly options: SimulatorOptions & SolveOptions,
  ) {
    this.attempt = new Attempt(platform, options);
  }

  async solve(plan: Plan, deadline: number | undefined): Promise<SolveResult> {
    const { attempt, options, last } = this;
    const found: Attempted[] = [];
    let sizeLeft = plan.tasks.reduce((sum, { edges }) => sum + edges.n, 0);
    for (const [index, task] of plan.tasks.entries()) {
      const start = last?.plan.pieces === plan.pieces ? last.found[index].tree : undefined;
      const own = { ...task, exact: options.exact, start };
      found.push(
        await attempt.run(
          own,
          firstShare(deadline, sizeLeft / task.edges.n),
          ({ stage, fraction, weight, lowerBound }) => {
            const [best, bound] = [weight, Math.min(lowerBound, weight ?? Infinity)].map((each) =>
              each === null ? null : each + (task.offset ?? 0),
            );
            const values = this.prepared.settings.maximise
              ? { weight: best && -best, lowerBound: -(best ?? Infinity), upperBound: -(bound ?? 0) }
              : { weight: best, lowerBound: bound ?? 0 };
            options.onProgress?.({ stage: stage ?? 'search', fraction, ...values });
          },
        ),
      );
      sizeLeft -= task.edges.n;
    }
    this.last = { plan, found };
    const shortfall = found.find((each) => each.shortfall)?.shortfall;
    if (shortfall) options.onNotice?.(shortfall.notice);
    const { spec, edges, ...answer } = this.prepared.answer(plan, found);
    const seconds = found.reduce((sum, each) => sum + each.seconds, 0);
    const cause = shortfall?.cause && { [shortfall.cause]: true };
    return { format: FORMAT, spec, revision: REVISION, device: attempt.device, ...answer, ...cause, seconds, edges };
  }

  close(): Promise<void> {
    return this.attempt.close();
  }
}

/** `startedAt` is when the time limit began to run, on the clock of `Date.now()`. */
export async function solveGraph<Problem extends GraphProblem | RangeProblem>(
  platform: Platform,
  problem: Problem,
  options: SimulatorOptions & SolveOptions,
  startedAt: number = Date.now(),
): Promise<Solved<Problem>> {
  checkTimeLimit(options.timeLimit);
  const deadline = options.timeLimit === undefined ? undefined : startedAt + 1000 * options.timeLimit;
  const prepared = new Prepared(problem);
  const { bounds } = prepared.settings;
  const solver = new Solver(platform, prepared, options);
  const range: RangeResult = { results: [], impossible: [] };
  try {
    for (const [index, bound] of bounds.entries()) {
      try {
        range.results.push(await solver.solve(prepared.plan(bound), firstShare(deadline, bounds.length - index)));
      } catch (error) {
        if (!(error instanceof ImpossibleBound) || index === bounds.length - 1) throw error;
        range.impossible.push(bound.depth ?? bound.diameter ?? 0);
        options.onNotice?.(error.message);
      }
    }
  } finally {
    await solver.close();
  }
  return (Array.isArray(problem.depth ?? problem.diameter) ? range : range.results[0]) as Solved<Problem>;
}
