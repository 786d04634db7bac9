// What the two ends of a channel agree on. birpc matches each answer with its question.
import { type BirpcReturn, createBirpc } from 'birpc';
import { DeviceError, DeviceLostError, InputError, messageOf, NoWebGpuError } from '../model/errors.js';

/** Carries messages to another thread or process, in order. It is all that a platform supplies. */
export interface Port {
  /** The sender has no more use for the `moved` buffers, so they need not be copied. */
  post(message: unknown, moved: ArrayBuffer[]): void;
  listen(hear: (message: unknown) => void): void;
}

/** The calls that a far end serves. Each takes plain data, and a context of plain data, signals and callbacks. */
export type Service<Calls> = { [Name in keyof Calls]: (input: never, context: never) => Promise<unknown> };

/** A context, taken apart for the journey. */
export interface Outline {
  values: Record<string, unknown>;
  signals: string[];
  callbacks: string[];
}

export interface FarEnd {
  call(id: number, name: string, input: unknown, context: Outline): Promise<Outcome>;
  abort(id: number, signal: string): void;
}

export interface NearEnd {
  callBack(id: number, callback: string, ...values: unknown[]): Promise<Outcome>;
}

/** Subclasses come before their base classes. */
const ERROR_CLASSES = { DeviceLostError, NoWebGpuError, DeviceError, InputError, Error };
type ErrorClass = keyof typeof ERROR_CLASSES;

/** No port keeps an error's class, so it travels by name. */
export type Outcome = { value: unknown } | { errorClass: ErrorClass; message: string };

export async function outcomeOf(work: () => unknown): Promise<Outcome> {
  try {
    return { value: await work() };
  } catch (error) {
    const errorClass = (Object.keys(ERROR_CLASSES) as ErrorClass[]).find(
      (name) => error instanceof ERROR_CLASSES[name],
    );
    return { errorClass: errorClass ?? 'Error', message: messageOf(error) };
  }
}

export function unwrap(outcome: Outcome): unknown {
  if ('errorClass' in outcome) throw new ERROR_CLASSES[outcome.errorClass](outcome.message);
  return outcome.value;
}

const movable = new WeakMap<object, ArrayBuffer[]>();

/** Marks an argument of a callback, whose `arrays` the sender gives up. */
export function moving<Value extends object>(value: Value, arrays: ArrayBufferView[]): Value {
  movable.set(
    value,
    arrays.map(({ buffer }) => buffer as ArrayBuffer),
  );
  return value;
}

export function connect<Other extends object, Own extends object>(port: Port, own: Own): BirpcReturn<Other, Own> {
  return createBirpc<Other, Own>(own, {
    post: (message: { a?: object[] }) =>
      port.post(message, message.a?.flatMap((each) => movable.get(each) ?? []) ?? []),
    on: (hear) => port.listen(hear),
    timeout: -1,
    // An answer that cannot be sent goes back as an error, so that nobody waits for it.
    onGeneralError: (_, answering) => answering !== undefined,
  });
}
