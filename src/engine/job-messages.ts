// What an engine in a page or a thread tells the process that drives it.
import type { CavityTask } from '../estimate/cavity/task.js';
import { DeviceError, DeviceLostError, InputError, messageOf, NoWebGpuError } from '../model/errors.js';
import type { Trial } from '../model/result.js';
import type { GraphTask } from '../solve/task.js';
import type { Engine, Job, Sink } from './engine.js';
import type { Standing } from './standing.js';

/** Subclasses come before their base classes. */
const ERROR_CLASSES = { DeviceLostError, NoWebGpuError, DeviceError, InputError, Error };

export type Outcome<Value> = { value: Value } | { errorClass: keyof typeof ERROR_CLASSES; message: string };

export type JobEvent = { progress: number } | { trials: Trial[] } | { standing: Standing; trial: number };

export type Work = { job: Job } | { task: GraphTask; deadline?: number } | { cavity: CavityTask };

export function perform(engine: Engine, work: Work, sink: Sink): Promise<Outcome<unknown>> {
  if ('cavity' in work) return outcomeOf(() => engine.evolve(work.cavity, sink));
  const standing = (best: Standing): void => sink.standing?.(best, 0);
  return outcomeOf<unknown>(() =>
    'job' in work
      ? engine.execute(work.job, sink)
      : engine.search(work.task, { signal: sink.signal, deadline: work.deadline, standing }),
  );
}

/** A report costs the host time, so the gap grows with the job. */
const MILLISECONDS_BETWEEN_REPORTS = { least: 100, most: 1000 };

export async function outcomeOf<Value>(work: () => Promise<Value>): Promise<Outcome<Value>> {
  try {
    return { value: await work() };
  } catch (error) {
    const names = Object.keys(ERROR_CLASSES) as (keyof typeof ERROR_CLASSES)[];
    return {
      errorClass: names.find((name) => error instanceof ERROR_CLASSES[name]) ?? 'Error',
      message: messageOf(error),
    };
  }
}

export function unwrap<Value>(outcome: Outcome<Value>): Value {
  if ('errorClass' in outcome) throw new ERROR_CLASSES[outcome.errorClass](outcome.message);
  return outcome.value;
}

/** A sink's `progress` that sends no more than a person can follow. */
export function throttledProgress(send: (event: JobEvent) => void): Sink['progress'] {
  const startedAt = performance.now();
  const { least, most } = MILLISECONDS_BETWEEN_REPORTS;
  let sentAt = 0;
  return (progress) => {
    if (performance.now() - sentAt < Math.min(most, Math.max(least, (sentAt - startedAt) / 3))) return;
    sentAt = performance.now();
    send({ progress });
  };
}

const ARRAY_TYPES = { Int32Array, Uint8Array, Float64Array };

/** JSON in which typed arrays survive, and so does Infinity. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, (_, part: unknown) => {
    if (!ArrayBuffer.isView(part)) return part === Infinity ? { infinite: true } : part;
    // A typed array turns the word back into the number.
    const values = Array.from(part as Int32Array, (each) => (each === Infinity ? 'Infinity' : each));
    return { typedArray: part.constructor.name, values };
  });
}

export function fromJson<Value>(text: string): Value {
  const revive = (part: unknown): unknown => {
    if (typeof part !== 'object' || part === null || Array.isArray(part)) return part;
    if ('infinite' in part) return Infinity;
    const { typedArray, values } = part as { typedArray?: keyof typeof ARRAY_TYPES; values: number[] };
    return typedArray
      ? new ARRAY_TYPES[typedArray](values)
      : Object.fromEntries(Object.entries(part).map(([name, each]) => [name, revive(each)]));
  };
  return revive(JSON.parse(text)) as Value;
}
