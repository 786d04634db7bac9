// Chooses the method of a fresh estimate, and gives the cavity method its device.
import { type CavityOptions, planCavity } from '../estimate/cavity/plan.js';
import { predict } from '../estimate/cavity/predict.js';
import { costOf } from '../estimate/cavity/task.js';
import { type Estimate, estimateByFormula } from '../estimate/estimate.js';
import { beyondWindows, type EstimateProblem, resolveTarget, type Target, windowTarget } from '../estimate/target.js';
import { oneOf } from '../model/checks.js';
import { InputError } from '../model/errors.js';
import { backendOf, openEngineFor, type Platform, type SimulatorOptions } from './backend-choice.js';
import { windowEstimate, type WindowOptions } from './window-estimate.js';

const METHODS = ['windows', 'cavity'] as const;
type Method = (typeof METHODS)[number];

export interface EstimateOptions extends WindowOptions, Pick<CavityOptions, 'members' | 'error'> {
  /** Default: windows wherever they can answer, and else the cavity method. */
  method?: Method | null;
}

const FOREIGN_OPTIONS = { windows: ['members', 'error'], cavity: ['window', 'effort'] } as const;

/** One method for all the problems. It refuses any that is wrong before work starts on the first. */
export function methodFor(problems: EstimateProblem[], options: EstimateOptions): Method {
  const fallback = problems.map(resolveTarget).some(beyondWindows) ? 'cavity' : 'windows';
  const method = oneOf('method', options.method ?? fallback, METHODS);
  if (method === 'windows') problems.forEach(windowTarget);
  const foreign = FOREIGN_OPTIONS[method].find((name) => options[name] != null);
  if (foreign) throw new InputError(`${foreign} is not an option of method ${method}`);
  return method;
}

async function cavityEstimate(
  platform: Platform,
  target: Target,
  options: SimulatorOptions & EstimateOptions,
): Promise<Estimate> {
  const { signal, onProgress } = options;
  // Bad options are refused even where no population is needed.
  const { task, error } = planCavity(target, options);
  backendOf(platform, options);
  signal?.throwIfAborted();
  const byFormula = estimateByFormula(target);
  if (byFormula) return byFormula;

  const engine = await openEngineFor(platform, options, costOf(task) / (platform.takesTurns ? 1 : platform.cpuThreads));
  try {
    const estimate = await predict(
      target,
      task,
      error,
      (part, progress = () => undefined) => engine.evolve(part, { signal, progress }),
      (fraction) => onProgress?.({ fraction: Math.min(1, fraction) }),
    );
    onProgress?.({ fraction: 1 });
    return { ...estimate, device: engine.device };
  } finally {
    await engine.close();
  }
}

export async function freshEstimate(
  platform: Platform,
  problem: EstimateProblem,
  options: SimulatorOptions & EstimateOptions,
): Promise<Estimate> {
  const estimateBy = methodFor([problem], options) === 'cavity' ? cavityEstimate : windowEstimate;
  return estimateBy(platform, resolveTarget(problem), options);
}
