import type { Runner } from '../device/kernel-runner.js';
import { withArcs } from '../model/sparse-graph.js';
import type { GraphTask } from './graph-problem.js';
import { boundRounder, type Instance } from './instance.js';
import { type Bracketed, optimise, unboundedOptimum } from './optimise.js';

/** A user's graph is solved once, not in many trials, so it gets more restarts. */
const PERSISTENCE = { bounded: 12, unbounded: 10 };

export function instanceOf({ edges, isTerminal, depth, diameter }: GraphTask): Instance {
  return {
    graph: withArcs(edges),
    isTerminal,
    omittedWeight: Infinity,
    depth: Math.min(edges.n - 1, depth ?? Math.floor((diameter ?? Infinity) / 2)),
    centre: diameter === null ? 'root' : diameter % 2 === 0 ? 'vertex' : 'edge',
  };
}

export function isBounded({ depth, diameter }: GraphTask): boolean {
  return depth !== null || diameter !== null;
}

/** The part that runs beside the kernels. */
export async function searchGraph(runner: Runner, task: GraphTask): Promise<Bracketed> {
  const instance = instanceOf(task);
  if (isBounded(task)) return optimise(instance, { runner, effort: task.effort, persistence: PERSISTENCE.bounded });
  const found = await unboundedOptimum(instance, () => runner.drain(), (PERSISTENCE.unbounded * task.effort) / 100);
  return { ...found, lowerBound: boundRounder(instance)(found.lowerBound, found.weight) };
}
