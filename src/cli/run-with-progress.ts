import type { Laboratory } from '../experiments/laboratory.js';
import { counted } from '../io/describe.js';
import { formatCount } from '../model/checks.js';
import type { Spec } from '../model/spec.js';
import { trialCost } from '../plan/cost.js';
import { ProgressBar } from './terminal.js';

/** Does the runs in order, under one bar that weighs them by cost. */
export async function runWithProgress(
  laboratory: Laboratory,
  runs: Spec[],
  onSaved?: (count: number) => void,
): Promise<void> {
  const total = runs.reduce((sum, spec) => sum + spec.trials, 0);
  const totalCost = runs.reduce((sum, spec) => sum + spec.trials * trialCost(spec, false), 0);
  const bar = new ProgressBar();
  let [done, spent] = [0, 0];
  try {
    for (const spec of runs) {
      const cost = spec.trials * trialCost(spec, false);
      await laboratory.run(spec, (fraction, saved) => {
        onSaved?.(done + saved);
        bar.update((spent + fraction * cost) / totalCost, `${formatCount(done + saved)} of ${counted(total, 'trial')}`);
      });
      done += spec.trials;
      spent += cost;
    }
  } finally {
    bar.stop();
  }
}
