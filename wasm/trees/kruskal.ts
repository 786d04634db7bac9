// What the CPU does in place of Borůvka: it deals a slab's edges into buckets by key, and then sorts each bucket
// in cache and runs Kruskal's algorithm over it.
import { copyEdge, EDGE_BYTES, highOf, keyOf, lowOf, putEdge } from '../lib/edge-list';
import { findRoot, hang, linkOf } from '../lib/forest';
import { ANCHOR } from '../lib/generated/constants';
import { add, countsToStarts, get, set } from '../lib/words';

const CELL_BITS: u32 = 11;
const CELLS: u32 = 1 << CELL_BITS;
const CELL_ENDS = memory.data(4 * CELLS, 64);
/** Edges whose words are fetched together. Their lines must all stay in cache. */
const BLOCK: u32 = 128;
const WALKERS = memory.data(8 * BLOCK, 64);
/** The edges that a block has taken, each with the end that is to hang first. */
const TAKEN = memory.data(EDGE_BYTES * BLOCK, 64);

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

// WebAssembly has no prefetch. So each block's chains are first walked side by side, with no branch on what is
// loaded. The misses then overlap, and the walks that count find their words in cache.

function fetchLinks(edges: usize, count: u32, links: usize): void {
  for (let id: u32 = 0; id < count; id++) store<u64>(WALKERS + 8 * id, load<u64>(edges + EDGE_BYTES * id));
  for (let walking: u32 = 2 * count; walking > 0;) {
    let left: u32 = 0;
    for (let each: u32 = 0; each < walking; each++) set(WALKERS, each, get(links, get(WALKERS, each)));
    for (let each: u32 = 0; each < walking; each++) {
      const link = i32(get(WALKERS, each));
      set(WALKERS, left, link - 1);
      left += u32(link > 0);
    }
    walking = left;
  }
}

function fetchPaths(count: u32, parents: usize, keys: usize, bands: usize): u32 {
  let touched: u32 = 0;
  for (let id: u32 = 0; id < count; id++) set(WALKERS, id, lowOf(TAKEN + EDGE_BYTES * id));
  while (count > 0) {
    let left: u32 = 0;
    for (let each: u32 = 0; each < count; each++) {
      const vertex = get(WALKERS, each);
      touched ^= get(keys, vertex) ^ load<u8>(bands + vertex);
      set(WALKERS, each, get(parents, vertex));
    }
    for (let each: u32 = 0; each < count; each++) {
      const parent = get(WALKERS, each);
      set(WALKERS, left, parent - 1);
      left += u32(parent != 0);
    }
    count = left;
  }
  return touched;
}

/** Joins components along sorted edges, and returns how many it put in TAKEN. */
function unite(edges: usize, count: u32, links: usize): u32 {
  let taken: u32 = 0;
  for (let edge = edges; edge < edges + EDGE_BYTES * count; edge += EDGE_BYTES) {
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
    putEdge(TAKEN + EDGE_BYTES * taken++, hanging, lowOf(edge) ^ highOf(edge) ^ hanging, keyOf(edge));
  }
  return taken;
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
    for (let id: u32 = 0; id < count; id += BLOCK) {
      fetchLinks(edges + EDGE_BYTES * id, min(BLOCK, count - id), links);
      const taken = unite(edges + EDGE_BYTES * id, min(BLOCK, count - id), links);
      touched ^= fetchPaths(taken, parents, keys, bands);
      for (let edge = TAKEN; edge < TAKEN + EDGE_BYTES * taken; edge += EDGE_BYTES) {
        hang(parents, keys, bands, lowOf(edge), highOf(edge) + 1, keyOf(edge), band);
      }
    }
  }
  // Returned only so that the loads are not optimised away.
  return touched;
}
