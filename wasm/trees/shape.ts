// Twins of the two kernels that find a tree's depth and diameter.
import { addShared, ownData, raiseShared, replaceShared } from '../lib/threads';
import { at, get, set } from '../lib/words';

const BLOCK: u32 = 2048;
const CLIMBERS = ownData(4 * BLOCK);
const ABOVE = ownData(4 * BLOCK);

// The words of a shape.
const FAR_END: u32 = 0;
const DEPTH: u32 = 1;
const DIAMETER: u32 = 2;
const COMPLETE: u32 = 3;

/** Returns something of the tallies, only so that the loads that fetch their lines are not optimised away. */
function fetchAbove(count: u32, tallies: usize): u32 {
  let touched: u32 = 0;
  for (let each: u32 = 0; each < count; each++) touched |= get(tallies, get(ABOVE, each));
  return touched;
}

/** An atomic waits for its cache line, so a block's lines are fetched first. @threads */
export function countChildren(first: u32, end: u32, oneChild: u32, parents: usize, tallies: usize): u32 {
  let touched: u32 = 0;
  for (let vertex = first; vertex < end;) {
    let count: u32 = 0;
    for (const blockEnd = min(end, vertex + BLOCK); vertex < blockEnd; vertex++) {
      set(ABOVE, count, get(parents, vertex) - 1);
      count += u32(get(parents, vertex) != 0);
    }
    touched |= fetchAbove(count, tallies);
    for (let each: u32 = 0; each < count; each++) {
      // Too many children to count. With a height already, the vertex never completes, and the host sees that.
      if (addShared(tallies, get(ABOVE, each), oneChild) + oneChild == 0)
        raiseShared(tallies, get(ABOVE, each), u32.MAX_VALUE);
    }
  }
  return touched;
}

/** Takes each climber one step up, and returns how many go on. All step together, so their cache misses overlap. */
function stepUp(count: u32, root: u32, heightBits: u32, parents: usize, tallies: usize, shape: usize): u32 {
  for (let each: u32 = 0; each < count; each++) set(ABOVE, each, get(parents, get(CLIMBERS, each)) - 1);
  // Never true of a tree.
  if (fetchAbove(count, tallies) == 0) return 0;
  let diameter: u32 = 0;
  let left: u32 = 0;
  for (let each: u32 = 0; each < count; each++) {
    const vertex = get(CLIMBERS, each);
    const parent = get(ABOVE, each);
    const arm = get(tallies, vertex) + 1;
    let held: u32, tally: u32;
    do {
      held = get(tallies, parent);
      tally = (held & ~heightBits) - heightBits - 1 + max(held & heightBits, arm);
    } while (!replaceShared(tallies, parent, held, tally));
    diameter = max(diameter, arm + (held & heightBits));
    if (parent == root) {
      raiseShared(shape, DEPTH, arm - u32(vertex == root + get(shape, FAR_END)));
      if (tally < heightBits) set(shape, COMPLETE, 1);
    } else {
      set(CLIMBERS, left, parent);
      left += u32(tally < heightBits);
    }
  }
  raiseShared(shape, DIAMETER, diameter);
  return left;
}

/** @threads */
export function climb(
  first: u32,
  end: u32,
  n: u32,
  oneChild: u32,
  parents: usize,
  tallies: usize,
  shapes: usize,
): void {
  for (let slot = first / n; slot * n < end; slot++) {
    const endLeaf = min(end, (slot + 1) * n);
    let leaf = max(first, slot * n);
    for (let count: u32 = 0; count > 0 || leaf < endLeaf;) {
      for (; leaf < endLeaf && count < BLOCK; leaf++) {
        set(CLIMBERS, count, leaf);
        count += u32(get(tallies, leaf) == 0) & u32(get(parents, leaf) != 0);
      }
      count = stepUp(count, slot * n, oneChild - 1, parents, tallies, at(shapes, 4 * slot));
    }
  }
}
