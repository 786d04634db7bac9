// A buffer is the address of its 32-bit words. Nothing checks an index.

export function at(buffer: usize, index: u32): usize {
  return buffer + (usize(index) << 2);
}

export function get(buffer: usize, index: u32): u32 {
  return load<u32>(at(buffer, index));
}

export function set(buffer: usize, index: u32, value: u32): void {
  store<u32>(at(buffer, index), value);
}

/** Adds to a word, and returns what it held before. */
export function add(buffer: usize, index: u32, value: u32): u32 {
  const before = get(buffer, index);
  set(buffer, index, before + value);
  return before;
}

/** Turns each count into the sum of those before it. */
export function countsToStarts(counts: usize, length: u32): void {
  for (let index: u32 = 0, total: u32 = 0; index < length; index++) {
    const count = get(counts, index);
    set(counts, index, total);
    total += count;
  }
}

/** From a buffer of doubles. */
export function getFloat(buffer: usize, index: u32): f64 {
  return load<f64>(buffer + (usize(index) << 3));
}

export function bitOf(bits: usize, index: u32): u32 {
  return (get(bits, index >> 5) >> index) & 1;
}

export function flipBit(bits: usize, index: u32): void {
  set(bits, index >> 5, get(bits, index >> 5) ^ (1 << index));
}

/** The lowest `count` bits, where `count` may be 0 or more than 32. */
export function lowBits(count: u32): u32 {
  return count >= 32 ? 0xffffffff : (1 << count) - 1;
}
