import { intervalOf } from '../math/student.js';
import { type DeviceInfo, FORMAT, meanAndError, revisionField, type RunResult, type Trial } from '../model/result.js';
import type { Spec } from '../model/spec.js';
import { theoryOf } from './theory/theory.js';

/** Sets finished trials beside the theory. */
export function summarize(spec: Spec, device: DeviceInfo, trials: Trial[]): RunResult {
  const { expected, asymptotic } = theoryOf(spec);
  const { mean, stderr } = meanAndError(trials.map((trial) => trial.weight));
  return {
    format: FORMAT,
    spec,
    ...revisionField(spec),
    device,
    trials,
    mean,
    stderr,
    interval: intervalOf(mean, stderr, trials.length - 1),
    expected,
    asymptotic,
  };
}
