// Buffers with the syntax of arrays. A value of these classes is only an address, and nothing checks an index.

@unmanaged
export class Ints {
  @operator('[]') get(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + (usize(index) << 2));
  }

  @operator('[]=') set(index: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + (usize(index) << 2), value);
  }
}

@unmanaged
export class Doubles {
  @operator('[]') get(index: i32): f64 {
    return load<f64>(changetype<usize>(this) + (usize(index) << 3));
  }

  @operator('[]=') set(index: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + (usize(index) << 3), value);
  }
}

/** WebAssembly's own min and max are slow, since they look after NaN. */
export function lesser(a: f64, b: f64): f64 {
  return a < b ? a : b;
}

export function positivePart(x: f64): f64 {
  return 0.5 * (x + abs(x));
}
