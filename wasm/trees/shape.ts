// Twins of the two kernels that find a tree's depth and diameter.
import { add, at, get, set } from '../lib/words';

const BLOCK: u32 = 2048;
const CLIMBERS = memory.data(4 * BLOCK, 64);
const ABOVE = memory.data(4 * BLOCK, 64);

// The words of a shape.
const FAR_END: u32 = 0;
const DEPTH: u32 = 1;
const DIAMETER: u32 = 2;
const COMPLETE: u32 = 3;

export function countChildren(first: u32, end: u32, oneChild: u32, parents: usize, tallies: usize): void {
  for (let vertex = first; vertex < end; vertex++) {
    const parent = get(parents, vertex);
    if (parent != 0 && add(tallies, parent - 1, oneChild) + oneChild == 0) set(tallies, parent - 1, oneChild - 1);
  }
}

/** Takes each climber one step up, and returns how many go on. All step together, so that their cache misses overlap. */
function stepUp(count: u32, root: u32, heightBits: u32, parents: usize, tallies: usize, shape: usize): u32 {
  for (let each: u32 = 0; each < count; each++) set(ABOVE, each, get(parents, get(CLIMBERS, each)) - 1);
  let touched: u32 = 0;
  for (let each: u32 = 0; each < count; each++) touched |= get(tallies, get(ABOVE, each));
  // Never true of a tree. Using the loads keeps them, and they fetch the lines for the loop below.
  if (touched == 0) return 0;
  let diameter = get(shape, DIAMETER);
  let left: u32 = 0;
  for (let each: u32 = 0; each < count; each++) {
    const vertex = get(CLIMBERS, each);
    const parent = get(ABOVE, each);
    const arm = get(tallies, vertex) + 1;
    const height = get(tallies, parent) & heightBits;
    const tally = get(tallies, parent) - heightBits - 1 - height + max(height, arm);
    set(tallies, parent, tally);
    diameter = max(diameter, arm + height);
    if (parent == root) {
      set(shape, DEPTH, max(get(shape, DEPTH), arm - u32(vertex == root + get(shape, FAR_END))));
      set(shape, COMPLETE, u32(tally < heightBits));
    } else {
      set(CLIMBERS, left, parent);
      left += u32(tally < heightBits);
    }
  }
  set(shape, DIAMETER, diameter);
  return left;
}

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
