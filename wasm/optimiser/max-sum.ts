import { at, get, set } from '../lib/words';

const IMPOSSIBLE = 0x10000000;
const NO_PRICE = 0xffff;
const LARGEST_HALF = 0xfffe;
const LOWEST_BASE = -0x4000000;

// The words of a summary.
const BASE = 0;
const FIRST = 1;
const SECOND = 2;
const BIAS = 3;

function int(buffer: usize, index: u32): i32 {
  return i32(get(buffer, index));
}

function parentCost(message: i32): i32 {
  return (message & 0xffff) == NO_PRICE ? IMPOSSIBLE : (message & 0xffff) + (message >>> 16);
}

function damped(old: i32, fresh: i32): i32 {
  const mean = (old & fresh) + (((old ^ fresh) & 0xfffefffe) >>> 1);
  return (old & 0xffff) == NO_PRICE || (fresh & 0xffff) == NO_PRICE ? (mean & 0xffff0000) | (fresh & 0xffff) : mean;
}

/** The vertex's cost at a depth, with a parent, if one neighbour is ignored. */
function attached(summary: usize, message: i32): i32 {
  const parent = int(summary, parentCost(message) == int(summary, FIRST) ? SECOND : FIRST);
  return parent == IMPOSSIBLE ? IMPOSSIBLE : int(summary, BASE) + (message >>> 16) + parent;
}

function summarize(vertex: usize, row: usize, depth: i32, reinforcement: i32, messages: usize): i32 {
  let least = min(IMPOSSIBLE, int(vertex, 4) + (int(row, BIAS) >> 8));
  set(row, BASE, least);
  let label = depth + 1;
  for (let d = 1; d <= depth; d++) {
    let base = int(row, 4 * d + BIAS) >> 8;
    let first = d == 1 ? int(vertex, 3) : IMPOSSIBLE;
    let second = IMPOSSIBLE;
    for (let arc = int(vertex, 1); arc < int(vertex, 2); arc++) {
      const message = int(messages, arc * depth + d - 1);
      base = max(LOWEST_BASE, base - (message >>> 16));
      second = min(second, max(first, parentCost(message)));
      first = min(first, parentCost(message));
    }
    set(row, 4 * d + BASE, base);
    set(row, 4 * d + FIRST, first);
    set(row, 4 * d + SECOND, second);
    if (first < IMPOSSIBLE && base + first < least) {
      least = base + first;
      label = d;
    }
  }
  for (let d = 0; d <= depth; d++) {
    const excess = max(0, min(0xffff, int(row, 4 * d + BASE) + int(row, 4 * d + FIRST) - least));
    set(row, 4 * d + BIAS, min(IMPOSSIBLE, int(row, 4 * d + BIAS) + ((excess * reinforcement) >>> 8)));
  }
  return label;
}

function send(row: usize, depth: i32, weight: i32, incoming: usize, outgoing: usize): void {
  let unlinked = int(row, BASE);
  for (let d = 1; d <= depth; d++) unlinked = min(unlinked, attached(at(row, 4 * d), int(incoming, d - 1)));
  for (let d = 1; d <= depth; d++) {
    const above = d == 1 ? IMPOSSIBLE : attached(at(row, 4 * d - 4), int(incoming, d - 2));
    const price = above == IMPOSSIBLE ? NO_PRICE : min(NO_PRICE, weight + above - unlinked);
    const gain =
      d == depth ? 0 : max(0, min(LARGEST_HALF, unlinked - int(row, 4 * d + 4) - (int(incoming, d) >>> 16) - weight));
    set(outgoing, d - 1, damped(int(outgoing, d - 1), (gain << 16) | price));
  }
}

export function maxSum(
  first: u32,
  end: u32,
  depth: i32,
  firstVertex: u32,
  reinforcement: i32,
  vertices: usize,
  arcs: usize,
  messages: usize,
  summaries: usize,
  labels: usize,
): void {
  for (let item = firstVertex + first; item < firstVertex + end; item++) {
    const vertex = at(vertices, 5 * item);
    const row = at(summaries, 4 * int(vertex, 0) * (depth + 1));
    set(labels, get(vertex, 0), summarize(vertex, row, depth, reinforcement, messages));
    for (let arc = int(vertex, 1); arc < int(vertex, 2); arc++) {
      send(row, depth, int(arcs, 2 * arc + 1), at(messages, arc * depth), at(messages, int(arcs, 2 * arc) * depth));
    }
  }
}
