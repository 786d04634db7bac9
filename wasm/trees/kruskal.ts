// What the CPU does in place of Borůvka: it deals a slab's edges into buckets by key, and then sorts each bucket
// in cache and runs Kruskal's algorithm over it.
import { copyEdge, EDGE_BYTES, highOf, keyOf, lowOf, putEdge } from '../lib/edge-list';
import { ANCHOR, findRoot, hang, linkOf } from '../lib/forest';
import { add, get, set } from '../lib/words';

const CELL_BITS: u32 = 11;
const CELLS: u32 = 1 << CELL_BITS;
const CELL_ENDS = memory.data(4 * CELLS, 64);
/** Edges whose words are fetched together. Their lines must all fit in the first-level cache. */
const BLOCK: u32 = 48;
const AHEAD = memory.data(8 * BLOCK, 64);

export function countBuckets(first: u32, end: u32, lowKey: u32, shift: u32, edges: usize, bucketEnds: usize): void {
  for (let id = first; id < end; id++) add(bucketEnds, (keyOf(edges + EDGE_BYTES * id) - lowKey) >> shift, 1);
}

export function fillBuckets(
  first: u32,
  end: u32,
  lowKey: u32,
  shift: u32,
  edges: usize,
  bucketEnds: usize,
  dealt: usize,
): void {
  if (first == 0) countsToStarts(bucketEnds, CELLS);
  for (let id = first; id < end; id++) {
    const edge = edges + EDGE_BYTES * id;
    copyEdge(dealt + EDGE_BYTES * add(bucketEnds, (keyOf(edge) - lowKey) >> shift, 1), edge);
  }
}

function countsToStarts(counts: usize, length: u32): void {
  for (let index: u32 = 0, total: u32 = 0; index < length; index++) {
    const count = get(counts, index);
    set(counts, index, total);
    total += count;
  }
}

function follows(edge: usize, low: u32, high: u32, key: u32): bool {
  if (keyOf(edge) != key) return keyOf(edge) > key;
  return lowOf(edge) != low ? lowOf(edge) > low : highOf(edge) > high;
}

/** With a gap of 1 this is insertion sort. Larger gaps first keep a crowded cell from taking quadratic time. */
function shellSort(edges: usize, count: u32, firstGap: u32): void {
  for (let gap = firstGap; gap > 0; gap = gap == 2 ? 1 : u32((u64(gap) * 5) / 11)) {
    const step = EDGE_BYTES * gap;
    for (let id = gap; id < count; id++) {
      let place = edges + EDGE_BYTES * id;
      const low = lowOf(place);
      const high = highOf(place);
      const key = keyOf(place);
      for (; place >= edges + step && follows(place - step, low, high, key); place -= step)
        copyEdge(place, place - step);
      putEdge(place, low, high, key);
    }
  }
}

function sortBucket(bucket: usize, count: u32, lowKey: u32, shift: u32, sorted: usize): void {
  const cellBits = min(shift, min(CELL_BITS, 33 - clz(count)));
  const mask: u32 = (1 << cellBits) - 1;
  const cellShift = shift - cellBits;
  memory.fill(CELL_ENDS, 0, 4 << cellBits);
  let crowd: u32 = 0;
  for (let id: u32 = 0; id < count; id++) {
    crowd = max(crowd, add(CELL_ENDS, ((keyOf(bucket + EDGE_BYTES * id) - lowKey) >> cellShift) & mask, 1));
  }
  countsToStarts(CELL_ENDS, mask + 1);
  for (let id: u32 = 0; id < count; id++) {
    const edge = bucket + EDGE_BYTES * id;
    copyEdge(sorted + EDGE_BYTES * add(CELL_ENDS, ((keyOf(edge) - lowKey) >> cellShift) & mask, 1), edge);
  }
  shellSort(sorted, count, crowd < 64 ? 1 : crowd / 3);
}

/** WebAssembly has no prefetch, so this loads what a block will need, in loops whose misses overlap. */
function fetchAhead(edges: usize, count: u32, links: usize, parents: usize, keys: usize): u32 {
  let touched: u32 = 0;
  for (let id: u32 = 0; id < count; id++) {
    set(AHEAD, 2 * id, lowOf(edges + EDGE_BYTES * id));
    set(AHEAD, 2 * id + 1, highOf(edges + EDGE_BYTES * id));
  }
  for (let end: u32 = 0; end < 2 * count; end++) touched ^= get(parents, get(AHEAD, end)) ^ get(keys, get(AHEAD, end));
  for (let step = 0; step < 3; step++) {
    for (let end: u32 = 0; end < 2 * count; end++) {
      const link = linkOf(links, get(AHEAD, end));
      set(AHEAD, end, select<u32>(link - 1, get(AHEAD, end), link > 0));
    }
  }
  return touched;
}

/** An item is a bucket. `edges` has been dealt out, so it serves as room for sorting. */
export function kruskal(
  first: u32,
  end: u32,
  lowKey: u32,
  shift: u32,
  band: u32,
  edges: usize,
  bucketEnds: usize,
  dealt: usize,
  links: usize,
  parents: usize,
  keys: usize,
  bands: usize,
): u32 {
  let touched: u32 = 0;
  for (let bucket = first; bucket < end; bucket++) {
    const start = bucket == 0 ? 0 : get(bucketEnds, bucket - 1);
    const count = get(bucketEnds, bucket) - start;
    sortBucket(dealt + EDGE_BYTES * start, count, lowKey, shift, edges);
    for (let id: u32 = 0; id < count; id++) {
      const edge = edges + EDGE_BYTES * id;
      if (id % BLOCK == 0) touched ^= fetchAhead(edge, min(BLOCK, count - id), links, parents, keys);
      const lowRoot = findRoot(links, lowOf(edge));
      const highRoot = findRoot(links, highOf(edge));
      if (lowRoot == highRoot) continue;
      // The smaller component hangs from the larger.
      const lowLink = linkOf(links, lowRoot);
      const highLink = linkOf(links, highRoot);
      const lowHangs = lowLink > highLink;
      const root = select(highRoot, lowRoot, lowHangs);
      set(links, root, select(ANCHOR, lowLink + highLink - 1, min(lowLink, highLink) == ANCHOR));
      set(links, lowRoot ^ highRoot ^ root, root + 1);
      const hanging = select(lowOf(edge), highOf(edge), lowHangs);
      hang(parents, keys, bands, hanging, (lowOf(edge) ^ highOf(edge) ^ hanging) + 1, keyOf(edge), band);
    }
  }
  // Returned only so that the loads are not optimised away.
  return touched;
}
