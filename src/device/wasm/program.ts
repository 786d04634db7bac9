// The functions of wasm/, in the best form that this thread can have.
import { base64, plainTwins, sharingByte } from 'virtual:twins';

export type Functions = Record<string, (...values: number[]) => number>;

export interface Program {
  functions: Functions;
  memory: Pick<WebAssembly.Memory, 'buffer' | 'grow'>;
  /** False where the functions run as plain JavaScript. */
  simd: boolean;
  /** What another thread needs to work in the same memory. Null if that is not shared. */
  shared: { module: WebAssembly.Module; memory: WebAssembly.Memory } | null;
}

const MOST_PAGES = 65_536;
const SHARED_FLAG = 2;

const modules = new Map<boolean, WebAssembly.Module>();

function moduleFor(shared: boolean): WebAssembly.Module {
  let module = modules.get(shared);
  if (module) return module;
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  if (shared) bytes[sharingByte] |= SHARED_FLAG;
  modules.set(shared, (module = new WebAssembly.Module(bytes)));
  return module;
}

/** Its functions may be called only after `enterThread` and `start`. */
export function instantiate(shared: boolean): Program {
  try {
    const module = moduleFor(shared);
    const memory = new WebAssembly.Memory({ initial: 1, maximum: MOST_PAGES, shared });
    const functions = new WebAssembly.Instance(module, { env: { memory } }).exports as Functions;
    return { functions, memory, simd: true, shared: shared ? { module, memory } : null };
  } catch {
    // A phone may refuse a shared memory, which cannot move as it grows.
    if (shared) return instantiate(false);
    // A page's security policy may forbid WebAssembly, and `ulimit -v` may refuse its address space.
    const functions = plainTwins() as Functions & Pick<Program, 'memory'>;
    return { functions, memory: functions.memory, simd: false, shared: null };
  }
}
