// Places a tree's vertices: in space, with each level in a horizontal layer, or flat.
import type { Tree } from 'hoptree';

/** A circle round the head of a spliced tree's piece. */
export interface Bubble {
  head: number;
  radius: number;
}

export interface Layout {
  /** x, y, z for each vertex. */
  positions: Float32Array;
  level: Int32Array;
  depth: number;
  bubbles?: Bubble[];
}

const GOLDEN = (Math.sqrt(5) - 1) / 2;
const FULL_HEIGHT = 2.5;
const LEVEL_HEIGHT = 0.3;

/** Evenly spread values in [0, 1), the same for the same vertex. */
export function spread(vertex: number): number {
  return (vertex * GOLDEN) % 1;
}

/** The tree's vertices from the root down, with the level and subtree size of each. */
export function walk({ parent }: Tree, farEnd: number): { order: number[]; level: Int32Array; size: Int32Array } {
  const children = Array.from(parent, (): number[] => []);
  parent.forEach((above, v) => above >= 0 && children[above].push(v));
  const level = new Int32Array(parent.length);
  const order = [0];
  for (const v of order) {
    for (const child of children[v]) {
      level[child] = child === farEnd ? 0 : level[v] + 1;
      order.push(child);
    }
  }
  const size = new Int32Array(parent.length).fill(1);
  for (let i = order.length - 1; i > 0; i--) size[parent[order[i]]] += size[order[i]];
  return { order, level, size };
}

function heightOf(level: number, depth: number): number {
  return (depth / 2 - level) * Math.min(LEVEL_HEIGHT, FULL_HEIGHT / depth);
}

/** The levels' sizes, and an angle for each vertex that keeps each subtree to its own wedge. */
function wedges(
  tree: Tree,
  farEnd: number,
): { order: number[]; level: Int32Array; counts: number[]; angle: Float64Array } {
  const { order, level, size } = walk(tree, farEnd);
  const counts: number[] = [];
  const angle = new Float64Array(level.length);
  const nextFree = new Float64Array(level.length);
  for (const v of order) {
    counts[level[v]] = (counts[level[v]] ?? 0) + 1;
    const start = v === 0 ? 0 : nextFree[tree.parent[v]];
    if (v !== 0) nextFree[tree.parent[v]] += size[v];
    nextFree[v] = start + 0.5;
    angle[v] = (2 * Math.PI * (start + size[v] / 2)) / size[0];
  }
  return { order, level, counts, angle };
}

/** Each level is a ring that grows with its size. */
export function ringLayout(tree: Tree, farEnd: number): Layout {
  const { order, level, counts, angle } = wedges(tree, farEnd);
  const depth = counts.length - 1;
  const widest = counts.reduce((most, count) => Math.max(most, count));
  const positions = new Float32Array(3 * level.length);
  for (const v of order) {
    const radius = v === 0 ? 0 : 1.25 * (counts[level[v]] / widest) ** 0.3 * (0.78 + 0.22 * spread(v));
    positions.set([radius * Math.cos(angle[v]), heightOf(level[v], depth), radius * Math.sin(angle[v])], 3 * v);
  }
  return { positions, level, depth };
}

/** Flat, with the root in the middle and each level on a circle round it. */
export function discLayout(tree: Tree): Layout {
  const { order, level, counts, angle } = wedges(tree, -1);
  const positions = new Float32Array(3 * level.length);
  for (const v of order) positions.set([level[v] * Math.cos(angle[v]), level[v] * Math.sin(angle[v])], 3 * v);
  return { positions, level, depth: counts.length - 1 };
}

/** For a deep tree: a branch keeps its heading, and turns more the smaller its share of its parent. */
export function branchLayout(tree: Tree): Layout {
  const { order, level, size } = walk(tree, -1);
  const depth = order.reduce((most, v) => Math.max(most, level[v]), 0);
  const positions = new Float32Array(3 * level.length);
  const heading = new Float64Array(level.length);
  for (const v of order) {
    const above = tree.parent[v];
    positions[3 * v + 1] = heightOf(level[v], depth);
    if (above < 0) continue;
    const share = size[v] / size[above];
    heading[v] = heading[above] + (2 * spread(v) - 1) * Math.PI * (1.04 - share) ** 1.2;
    positions[3 * v] = positions[3 * above] + Math.cos(heading[v]);
    positions[3 * v + 2] = positions[3 * above + 2] + Math.sin(heading[v]);
  }
  const [x, z] = [0, 2].map((axis) => order.reduce((sum, v) => sum + positions[3 * v + axis], 0) / order.length);
  const reach = order.reduce(
    (most, v) => Math.max(most, Math.hypot(positions[3 * v] - x, positions[3 * v + 2] - z)),
    1,
  );
  for (const v of order) {
    positions[3 * v] = (positions[3 * v] - x) / (0.75 * reach);
    positions[3 * v + 2] = (positions[3 * v + 2] - z) / (0.75 * reach);
  }
  return { positions, level, depth };
}
