import { type DeviceInfo, FORMAT, meanAndError, revisionField, type RunResult, type Trial } from '../model/result.js';
import type { Spec } from '../model/spec.js';
import { theoryOf } from './theory/theory.js';

/** Sets finished trials beside the theory. */
export function summarize(spec: Spec, device: DeviceInfo, trials: Trial[]): RunResult {
  const { expected, asymptotic } = theoryOf(spec);
  return {
    format: FORMAT,
    spec,
    ...revisionField(spec),
    device,
    trials,
    ...meanAndError(trials.map((trial) => trial.weight)),
    expected,
    asymptotic,
  };
}
