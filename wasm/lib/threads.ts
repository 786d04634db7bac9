// What lets several threads run one twin at once, each on its own range of items. A twin that allows this has the tag
// `@threads` in its comment. Every thread has its own instance of the module, so a `let` is its own too.
import { add, at, get, set } from './words';

const LINE_BYTES: usize = 64;

let ownEnd: usize = 0;
let hasCompany = false;
let ownSums: usize = 0;

export function placeThread(address: usize, isShared: bool): void {
  ownEnd = address;
  hasCompany = isShared;
}

/**
 * Working room that no other thread touches. Only for a module's constants, which are set when a thread starts. Each
 * use of one is a load, so a hot loop copies it first.
 */
export function ownData(bytes: usize): usize {
  const address = ownEnd;
  ownEnd += (bytes + LINE_BYTES - 1) & ~(LINE_BYTES - 1);
  return address;
}

/** Adds to a word that other threads may add to, and returns what it held before. */
export function addShared(buffer: usize, index: u32, value: u32): u32 {
  if (ASC_FEATURE_THREADS) {
    if (hasCompany) return atomic.add<u32>(at(buffer, index), value);
  }
  return add(buffer, index, value);
}

/** Writes a word if it still is `held`, which the caller has just read. False if another thread has changed it. */
export function replaceShared(buffer: usize, index: u32, held: u32, value: u32): bool {
  if (ASC_FEATURE_THREADS) {
    if (hasCompany) return atomic.cmpxchg<u32>(at(buffer, index), held, value) == held;
  }
  set(buffer, index, value);
  return true;
}

export function raiseShared(buffer: usize, index: u32, value: u32): void {
  let held = get(buffer, index);
  while (held < value && !replaceShared(buffer, index, held, value)) held = get(buffer, index);
}

export function placeSums(address: usize): void {
  ownSums = address;
}

/**
 * Where this thread puts what it has to add to `row`, in a twin tagged `@threads summing <the row's length>`. Atomics
 * would cost more than the twin's own work. So a helper gets a row of zeros, after a word that says where it belongs.
 */
export function sumsFor(row: usize): usize {
  if (ownSums == 0) return row;
  store<u32>(ownSums, row);
  return at(ownSums, 1);
}
