import type { Profile } from '../device/kernel-runner.js';
import type { Tuning } from '../graphs/trial-batch.js';
import type { Trial } from '../model/result.js';
import type { Problem, Spec } from '../model/spec.js';
import type { Tree } from '../model/tree.js';
import { resolveSpec } from '../plan/resolve-spec.js';
import type { Engine } from './engine.js';

export interface Collected {
  spec: Spec;
  trials: Trial[];
  trees: Tree[];
  profile: Profile | null;
}

export interface CollectOptions extends Tuning {
  treesKept?: number;
  signal?: AbortSignal;
}

/** Runs a problem straight on an engine, with no retry, for checks and measurements. */
export async function collect(
  engine: Engine,
  problem: Problem,
  { treesKept = 0, signal, ...tuning }: CollectOptions = {},
): Promise<Collected> {
  const spec = resolveSpec(problem);
  const trials: Trial[] = [];
  const trees: Tree[] = [];
  const profile = await engine.execute(
    { spec, treesKept, tuning },
    {
      signal,
      progress: () => undefined,
      trials: (finished) => finished.forEach((trial) => trials.push(trial)),
      tree: (tree) => void trees.push(tree),
    },
  );
  return { spec, trials, trees, profile };
}
