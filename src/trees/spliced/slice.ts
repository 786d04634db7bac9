// Lemma 3.1 in linear time: cuts a tree into pieces whose diameters lie between ⌊Δ/2⌋ and Δ.
import { childrenFirst, type Tree } from '../../model/tree.js';

export interface Pieces {
  count: number;
  /** Each vertex's piece, or −1 if it is not in the tree. */
  pieceOf: Int32Array;
}

/** The first vertex in `order` that has this height, or the root. */
function vertexOfHeight(parent: Int32Array, order: Int32Array, wanted: number, height: Int32Array): number {
  for (let i = 0; i < order.length - 1; i++) {
    const v = order[i];
    if (height[v] === wanted) return v;
    height[parent[v]] = Math.max(height[parent[v]], height[v] + 1);
  }
  return 0;
}

/** Makes `root` the root, in place, by turning round its path to the old one. */
function reroot(parent: Int32Array, order: Int32Array, root: number, onPath: Int32Array): void {
  const path: number[] = [];
  for (let v = root; v >= 0; v = parent[v]) onPath[v] = path.push(v);
  let kept = 0;
  for (let i = 0; i < order.length; i++) if (!onPath[order[i]]) order[kept++] = order[i];
  order.set(path.toReversed(), kept);
  path.forEach((v, i) => (parent[v] = i === 0 ? -1 : path[i - 1]));
}

/**
 * Works up from the leaves, and cuts the longer of two arms whenever they would make a path longer
 * than Δ. That arm is longer than Δ/2, so what is cut off is large enough. The piece left at the
 * root is too, because the root is chosen to have an arm of exactly ⌊Δ/2⌋, which is never cut.
 */
export function slice(tree: Tree, mostDiameter: number): Pieces {
  const parent = tree.parent.slice();
  const order = childrenFirst(parent);
  const longestArm = new Int32Array(parent.length);
  const root = vertexOfHeight(parent, order, Math.floor(mostDiameter / 2), longestArm);
  reroot(parent, order, root, longestArm.fill(0));
  longestArm.fill(0);

  const longestChild = new Int32Array(parent.length);
  for (let i = 0; i < order.length - 1; i++) {
    const child = order[i];
    const above = parent[child];
    const arm = longestArm[child] + 1;
    const held = longestArm[above];
    const tooLong = arm + held > mostDiameter;
    if (tooLong) parent[arm >= held ? child : longestChild[above]] = -1;
    if (tooLong ? arm < held : arm > held) {
      longestArm[above] = arm;
      longestChild[above] = child;
    }
  }

  const pieceOf = longestChild.fill(-1);
  let count = 0;
  for (let i = order.length - 1; i >= 0; i--) {
    const v = order[i];
    pieceOf[v] = parent[v] < 0 ? count++ : pieceOf[parent[v]];
  }
  return { count, pieceOf };
}
