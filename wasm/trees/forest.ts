// Twins of the small kernels between one slab and the next.
import { findRoot, hang } from '../lib/forest';
import { ANCHOR, EDGE_COUNT, STALLED_COUNT, STALLED_SLAB, TRIAL_MARKS } from '../lib/generated/constants';
import { ownData } from '../lib/threads';
import { get, lowBits, set } from '../lib/words';

const VERTICES = ownData(4 * 1024);
const ABOVE = ownData(4 * 1024);

/** Kruskal always finishes, so only an overflow stalls a slab. */
export function closeSlab(first: u32, end: u32, slab: u32, capacity: u32, keepsList: u32, status: usize): void {
  const count = get(status, EDGE_COUNT);
  if (first < end && count > capacity && get(status, STALLED_SLAB) == 0) {
    set(status, STALLED_SLAB, slab + 1);
    set(status, STALLED_COUNT, count);
  }
  set(status, EDGE_COUNT, count * keepsList);
}

export function chooseAnchor(first: u32, end: u32, n: u32, voters: u32, status: usize, links: usize): void {
  for (let slot = first; slot < end && get(status, STALLED_SLAB) == 0; slot++) {
    let leader: u32 = 0;
    let lead = 0;
    for (let voter: u32 = 0; voter < voters; voter++) {
      const root = findRoot(links, slot * n + voter);
      if (lead == 0) leader = root;
      lead += root == leader ? 1 : -1;
    }
    set(links, leader, ANCHOR);
  }
}

/** All the vertices of a block step up together, so that their cache misses overlap. Returns how many go on. */
function stepToRoots(count: u32, links: usize, settled: usize): u32 {
  const vertices = VERTICES;
  const above = ABOVE;
  for (let each: u32 = 0; each < count; each++) set(above, each, get(links, get(above, each)));
  let left: u32 = 0;
  for (let each: u32 = 0; each < count; each++) {
    const vertex = get(vertices, each);
    const link = i32(get(above, each));
    set(settled, vertex >> 5, get(settled, vertex >> 5) | (u32(link == ANCHOR) << vertex));
    set(vertices, left, vertex);
    set(above, left, link - 1);
    left += u32(link > 0);
  }
  return left;
}

/** @threads */
export function markSettled(
  first: u32,
  end: u32,
  n: u32,
  vertices: u32,
  mark: u32,
  status: usize,
  links: usize,
  settled: usize,
): void {
  for (let item = first; item < end && get(status, STALLED_SLAB) == 0;) {
    let count: u32 = 0;
    for (; item < end && count <= 1024 - 32; item++) {
      for (let bits = ~get(settled, item) & lowBits(vertices - 32 * item); bits != 0; bits &= bits - 1) {
        set(VERTICES, count, 32 * item + ctz(bits));
        set(ABOVE, count++, 32 * item + ctz(bits));
      }
    }
    while (count > 0) count = stepToRoots(count, links, settled);
  }
  for (let item = first; item < end && get(status, STALLED_SLAB) == 0; item++) {
    for (let outside = ~get(settled, item) & lowBits(vertices - 32 * item); outside != 0;) {
      const slot = (item * 32 + ctz(outside)) / n;
      set(status, TRIAL_MARKS + slot, mark);
      outside &= ~lowBits((slot + 1) * n - 32 * item);
    }
  }
}

export function rootAtZero(first: u32, end: u32, n: u32, parents: usize, keys: usize, bands: usize): void {
  for (let slot = first; slot < end; slot++) hang(parents, keys, bands, slot * n, 0, 0, 0);
}
