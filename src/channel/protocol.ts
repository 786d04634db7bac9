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
  call(id: number, name: string, input: unknown, context: Outline): Promise<unknown>;
  abort(id: number, signal: string): void;
}

export interface NearEnd {
  callBack(id: number, callback: string, ...values: unknown[]): Promise<unknown>;
}

/** As birpc writes it: `a` has a question's arguments, and `e` an answer's error. */
interface Message<Failure> {
  a?: object[];
  e?: Failure;
}

/** No port keeps an error's class, so it travels as a place in this list. Subclasses come before their base classes. */
const ERROR_CLASSES = [DeviceLostError, NoWebGpuError, DeviceError, InputError];

function serialize({ e: error, ...rest }: Message<unknown>): Message<[number, string]> {
  return error ? { ...rest, e: [ERROR_CLASSES.findIndex((each) => error instanceof each), messageOf(error)] } : rest;
}

function deserialize({ e: error, ...rest }: Message<[number, string]>): Message<Error> {
  return error ? { ...rest, e: new (ERROR_CLASSES[error[0]] ?? Error)(error[1]) } : rest;
}

const movable = new WeakMap<object, ArrayBuffer[]>();

/** Marks an argument of a callback, whose `buffers` the sender gives up. */
export function moving<Value extends object>(value: Value, buffers: ArrayBufferLike[]): Value {
  movable.set(value, buffers as ArrayBuffer[]);
  return value;
}

export function connect<Other extends object, Own extends object>(port: Port, own: Own): BirpcReturn<Other, Own> {
  const moved = ({ a: values = [] }: Message<unknown>): ArrayBuffer[] =>
    values.flatMap((each) => movable.get(each) ?? []);
  return createBirpc<Other, Own>(own, {
    post: (message: Message<unknown>) => port.post(message, moved(message)),
    on: (hear) => port.listen(hear),
    serialize,
    deserialize,
    timeout: -1,
    // An answer that cannot be sent goes back as an error, so that nobody waits for it.
    onGeneralError: (_, answering) => answering !== undefined,
  });
}
