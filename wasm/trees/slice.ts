// Lemma 3.1 in linear time, for src/trees/spliced/slice.ts. Its loops choose with `select` and not with
// branches, so that the cache misses of one step overlap those of the next.
import { add, get, set } from '../lib/words';

const NONE: u32 = 0xffffffff;

/** Lists the tree's vertices, each before its parent, from the lowest up, and returns how many there are. */
function listChildrenFirst(n: u32, parent: usize, order: usize, waiting: usize): u32 {
  memory.fill(waiting, 0, 4 * n);
  for (let v: u32 = 0; v < n; v++) if (get(parent, v) != NONE) add(waiting, get(parent, v), 1);
  let count: u32 = 0;
  for (let v: u32 = 0; v < n; v++) {
    set(order, count, v);
    count += u32(get(parent, v) != NONE) & u32(get(waiting, v) == 0);
  }
  for (let next: u32 = 0; next < count; next++) {
    const above = get(parent, get(order, next));
    if (above == NONE) continue;
    set(order, count, above);
    count += u32(add(waiting, above, NONE) == 1);
  }
  return count;
}

/** The first vertex in `order` that has this height, or the root. */
function vertexOfHeight(count: u32, parent: usize, order: usize, wanted: u32, height: usize): u32 {
  for (let i: u32 = 0; i + 1 < count; i++) {
    const v = get(order, i);
    if (get(height, v) == wanted) return v;
    // Heights never fall along the order.
    set(height, get(parent, v), get(height, v) + 1);
  }
  return 0;
}

/** Makes `root` the root by turning round its path to the old one, and moves that path to the end of `order`. */
function reroot(count: u32, parent: usize, order: usize, root: u32, onPath: usize): void {
  for (let v = root; v != NONE; v = get(parent, v)) store<u8>(onPath + v, 1);
  let kept: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const v = get(order, i);
    set(order, kept, v);
    kept += 1 - load<u8>(onPath + v);
  }
  for (let v = root, below = NONE; v != NONE;) {
    const above = get(parent, v);
    set(parent, v, below);
    set(order, --count, v);
    below = v;
    v = above;
  }
}

/**
 * Works up from the leaves, and cuts the longer of two arms whenever they would make a path longer
 * than Δ. That arm is longer than Δ/2, so what is cut off is large enough. The piece left at the
 * root is too, because the root is chosen to have an arm of exactly ⌊Δ/2⌋, which is never cut.
 * `arms` has two words for each vertex: its longest arm, and the child that starts it.
 */
function cutLongArms(count: u32, mostDiameter: u32, parent: usize, order: usize, arms: usize): void {
  for (let i: u32 = 0; i + 1 < count; i++) {
    const child = get(order, i);
    const above = get(parent, child);
    const arm = get(arms, 2 * child) + 1;
    const held = get(arms, 2 * above);
    const heldChild = get(arms, 2 * above + 1);
    const tooLong = arm + held > mostDiameter;
    const replaces = select(arm < held, arm > held, tooLong);
    set(parent, select(heldChild, child, u32(tooLong) & u32(replaces)), select(NONE, above, tooLong));
    set(arms, 2 * above, select(arm, held, replaces));
    set(arms, 2 * above + 1, select(child, heldChild, replaces));
  }
}

/**
 * Spoils `parent`, leaves each vertex's piece or −1 in the first n words of `spare`, and returns how many there are.
 */
export function sliceTree(n: u32, mostDiameter: u32, parent: usize, order: usize, spare: usize): u32 {
  const count = listChildrenFirst(n, parent, order, spare);
  const root = vertexOfHeight(count, parent, order, mostDiameter / 2, spare);
  memory.fill(spare, 0, n);
  reroot(count, parent, order, root, spare);
  memory.fill(spare, 0, 8 * n);
  cutLongArms(count, mostDiameter, parent, order, spare);

  memory.fill(spare, 0xff, 4 * n);
  let pieces: u32 = 0;
  for (let i = count; i > 0; i--) {
    const v = get(order, i - 1);
    const isTop = get(parent, v) == NONE;
    set(spare, v, select(pieces, get(spare, select(v, get(parent, v), isTop)), isTop));
    pieces += u32(isTop);
  }
  return pieces;
}
