const DIGIT_BITS = 11;
const DIGIT_MASK = (1 << DIGIT_BITS) - 1;
const FEW = 200;

function radixPass(
  keys: Uint32Array,
  order: Uint32Array,
  shift: number,
  nextKeys: Uint32Array,
  nextOrder: Uint32Array,
): void {
  const starts = new Uint32Array(DIGIT_MASK + 2);
  for (let i = 0; i < keys.length; i++) starts[((keys[i] >>> shift) & DIGIT_MASK) + 1]++;
  for (let digit = 0; digit <= DIGIT_MASK; digit++) starts[digit + 1] += starts[digit];
  for (let i = 0; i < keys.length; i++) {
    const at = starts[(keys[i] >>> shift) & DIGIT_MASK]++;
    nextKeys[at] = keys[i];
    nextOrder[at] = order[i];
  }
}

/** From `first` on, the first index whose key equals the next one's, or the last index. */
function nextTie(keys: Uint32Array, first: number): number {
  const last = keys.length - 1;
  let index = first;
  while (index < last && keys[index] !== keys[index + 1]) index++;
  return index;
}

function countUp(order: Uint32Array): void {
  for (let i = 0; i < order.length; i++) order[i] = i;
}

/** The indices of non-negative `values`, smallest first. Equal values go by `tieOrder`, or by index. */
export function sortedIndices(
  values: Float64Array,
  tieOrder: (a: number, b: number) => number = (a, b) => a - b,
): Uint32Array {
  const exactOrder = (a: number, b: number): number => values[a] - values[b] || tieOrder(a, b);
  let order = new Uint32Array(values.length);
  countUp(order);
  if (values.length < FEW) return order.sort(exactOrder);

  // The bits of a non-negative float sort as the float does. Single precision leaves few ties to settle.
  let keys = new Uint32Array(new Float32Array(values).buffer);
  let [spareKeys, spareOrder] = [new Uint32Array(values.length), new Uint32Array(values.length)];
  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    radixPass(keys, order, shift, spareKeys, spareOrder);
    [keys, order, spareKeys, spareOrder] = [spareKeys, spareOrder, keys, order];
  }
  for (let first = nextTie(keys, 0), end = 0; first < order.length - 1; first = nextTie(keys, end)) {
    for (end = first + 2; end < order.length && keys[end] === keys[first];) end++;
    if (end - first > 2 || exactOrder(order[first], order[first + 1]) > 0) order.subarray(first, end).sort(exactOrder);
  }
  return order;
}
