// What the CPU does in place of Borůvka: it deals a slab's edges into buckets by key, and then sorts each bucket
// in cache and runs Kruskal's algorithm over it. See src/trees/mst/kruskal.ts.
import { copyEdge, EDGE_BYTES, highOf, keyOf, lowOf, putEdge } from '../lib/edge-list';
import { findRoot, hang, linkOf } from '../lib/forest';
import { ANCHOR } from '../lib/generated/constants';
import { ownData } from '../lib/threads';
import { add, at, countsToStarts, get, set } from '../lib/words';

const CELL_BITS: u32 = 11;
const CELLS: u32 = 1 << CELL_BITS;
const CELL_ENDS = ownData(4 * CELLS);
/** Edges whose words are fetched together. Their lines must all stay in cache. */
const BLOCK: u32 = 128;
const WALKERS = ownData(8 * BLOCK);
const FETCHED = ownData(8 * BLOCK);
/** For each end of a block's edges, its root before the block. */
const ROOTS = ownData(8 * BLOCK);

/** An item is a slice of the list, and has a row of `places`, with a word for each bucket. @threads */
export function countBuckets(
  first: u32,
  end: u32,
  count: u32,
  sliceEdges: u32,
  buckets: u32,
  lowKey: u32,
  shift: u32,
  edges: usize,
  places: usize,
): void {
  for (let slice = first; slice < end; slice++) {
    const row = at(places, slice * buckets);
    memory.fill(row, 0, 4 * buckets);
    for (let id = slice * sliceEdges, endId = min(count, id + sliceEdges); id < endId; id++)
      add(row, (keyOf(edges + EDGE_BYTES * id) - lowKey) >> shift, 1);
  }
}

/** Turns the counts into the places where each slice's edges go. It has one item. */
export function placeBuckets(first: u32, end: u32, slices: u32, buckets: u32, places: usize, starts: usize): void {
  let total: u32 = 0;
  for (let bucket: u32 = 0; bucket < buckets && first < end; bucket++) {
    for (let index = bucket; index < slices * buckets; index += buckets) {
      const count = get(places, index);
      set(places, index, total);
      total += count;
    }
    set(starts, bucket + 1, total);
  }
}

/** @threads */
export function fillBuckets(
  first: u32,
  end: u32,
  count: u32,
  sliceEdges: u32,
  buckets: u32,
  lowKey: u32,
  shift: u32,
  edges: usize,
  places: usize,
  dealt: usize,
): void {
  for (let slice = first; slice < end; slice++) {
    const row = at(places, slice * buckets);
    for (let id = slice * sliceEdges, endId = min(count, id + sliceEdges); id < endId; id++) {
      const edge = edges + EDGE_BYTES * id;
      copyEdge(dealt + EDGE_BYTES * add(row, (keyOf(edge) - lowKey) >> shift, 1), edge);
    }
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
  const cellEnds = CELL_ENDS;
  const cellBits = min(shift, min(CELL_BITS, 33 - clz(count)));
  const mask: u32 = (1 << cellBits) - 1;
  const cellShift = shift - cellBits;
  memory.fill(cellEnds, 0, 4 << cellBits);
  let crowd: u32 = 0;
  for (let id: u32 = 0; id < count; id++) {
    crowd = max(crowd, add(cellEnds, ((keyOf(bucket + EDGE_BYTES * id) - lowKey) >> cellShift) & mask, 1));
  }
  countsToStarts(cellEnds, mask + 1);
  for (let id: u32 = 0; id < count; id++) {
    const edge = bucket + EDGE_BYTES * id;
    copyEdge(sorted + EDGE_BYTES * add(cellEnds, ((keyOf(edge) - lowKey) >> cellShift) & mask, 1), edge);
  }
  shellSort(sorted, count, crowd < 64 ? 1 : crowd / 3);
}

// WebAssembly has no prefetch. So each block's chains are first walked side by side, with no branch on what is
// loaded. The misses then overlap, and the walks that count find their words in cache.

/** Fills ROOTS, and links each end straight to its root. */
function findRoots(edges: usize, count: u32, links: usize): void {
  const walkers = WALKERS;
  const fetched = FETCHED;
  const roots = ROOTS;
  for (let id: u32 = 0; id < count; id++) store<u64>(roots + 8 * id, load<u64>(edges + EDGE_BYTES * id));
  for (let end: u32 = 0; end < 2 * count; end++) set(fetched, end, get(links, get(roots, end)));
  let walking: u32 = 0;
  for (let end: u32 = 0; end < 2 * count; end++) {
    set(walkers, walking, end);
    walking += u32(i32(get(fetched, end)) > 0);
  }
  while (walking > 0) {
    for (let each: u32 = 0; each < walking; each++) {
      const end = get(walkers, each);
      const link = get(fetched, end);
      set(links, get(edges, end + (end >> 1)), link);
      set(roots, end, link - 1);
      set(fetched, end, get(links, link - 1));
    }
    let left: u32 = 0;
    for (let each: u32 = 0; each < walking; each++) {
      const end = get(walkers, each);
      set(walkers, left, end);
      left += u32(i32(get(fetched, end)) > 0);
    }
    walking = left;
  }
}

function fetchPaths(edges: usize, count: u32, parents: usize, keys: usize, bands: usize): u32 {
  const walkers = WALKERS;
  let touched: u32 = 0;
  for (let id: u32 = 0; id < count; id++) set(walkers, id, lowOf(edges + EDGE_BYTES * id));
  while (count > 0) {
    let left: u32 = 0;
    for (let each: u32 = 0; each < count; each++) {
      const vertex = get(walkers, each);
      touched ^= get(keys, vertex) ^ load<u8>(bands + vertex);
      set(walkers, each, get(parents, vertex));
    }
    for (let each: u32 = 0; each < count; each++) {
      const parent = get(walkers, each);
      set(walkers, left, parent - 1);
      left += u32(parent != 0);
    }
    count = left;
  }
  return touched;
}

/** Joins components along sorted edges. Those taken move to the front, each with the end that is to hang first. */
function unite(edges: usize, count: u32, links: usize): u32 {
  let taken: u32 = 0;
  for (let id: u32 = 0; id < count; id++) {
    const edge = edges + EDGE_BYTES * id;
    if (id % BLOCK == 0) findRoots(edge, min(BLOCK, count - id), links);
    const lowRoot = findRoot(links, get(ROOTS, 2 * (id % BLOCK)));
    const highRoot = findRoot(links, get(ROOTS, 2 * (id % BLOCK) + 1));
    if (lowRoot == highRoot) continue;
    // The smaller component hangs from the larger.
    const lowLink = linkOf(links, lowRoot);
    const highLink = linkOf(links, highRoot);
    const lowHangs = lowLink > highLink;
    const root = select(highRoot, lowRoot, lowHangs);
    set(links, root, select(ANCHOR, lowLink + highLink - 1, min(lowLink, highLink) == ANCHOR));
    set(links, lowRoot ^ highRoot ^ root, root + 1);
    const hanging = select(lowOf(edge), highOf(edge), lowHangs);
    putEdge(edges + EDGE_BYTES * taken++, hanging, lowOf(edge) ^ highOf(edge) ^ hanging, keyOf(edge));
  }
  return taken;
}

function hangAll(edges: usize, count: u32, band: u32, parents: usize, keys: usize, bands: usize): u32 {
  let touched: u32 = 0;
  for (let id: u32 = 0; id < count; id++) {
    const edge = edges + EDGE_BYTES * id;
    if (id % BLOCK == 0) touched ^= fetchPaths(edge, min(BLOCK, count - id), parents, keys, bands);
    hang(parents, keys, bands, lowOf(edge), highOf(edge) + 1, keyOf(edge), band);
  }
  return touched;
}

/**
 * One step of a pipeline over runs of buckets. Item 0 unites the run before `run`, item 1 hangs what the run before
 * that has taken, and each further item sorts a bucket of `run` itself, into `edges`. No two touch the same words.
 * @threads
 */
export function kruskal(
  first: u32,
  end: u32,
  run: i32,
  bucketsPerRun: i32,
  buckets: i32,
  lowKey: u32,
  shift: u32,
  band: u32,
  edges: usize,
  starts: usize,
  takenCounts: usize,
  dealt: usize,
  links: usize,
  parents: usize,
  keys: usize,
  bands: usize,
): u32 {
  let touched: u32 = 0;
  for (let item = first; item < end; item++) {
    const bucket = item < 2 ? (run - 1 - i32(item)) * bucketsPerRun : run * bucketsPerRun + i32(item) - 2;
    if (bucket < 0 || bucket >= buckets) continue;
    const start = get(starts, bucket);
    const count = get(starts, min(buckets, bucket + (item < 2 ? bucketsPerRun : 1))) - start;
    const sorted = edges + EDGE_BYTES * start;
    if (item == 0) set(takenCounts, ~run & 1, unite(sorted, count, links));
    else if (item == 1) touched = hangAll(sorted, get(takenCounts, run & 1), band, parents, keys, bands);
    else sortBucket(dealt + EDGE_BYTES * start, count, lowKey, shift, sorted);
  }
  // Returned only so that the loads are not optimised away.
  return touched;
}
