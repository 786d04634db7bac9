import { exactSum } from '../math/exact-sum.js';

export interface Level {
  size: number;
  weight: number;
}

/** A tree rooted at vertex 0. */
export interface Tree {
  /** Each vertex's parent: −1 for the root, and for a vertex that is not in the tree. */
  parent: Int32Array;
  /** The weight of the edge to the parent, or 0 where there is none. */
  weight: Float64Array;
  /** In a spliced tree, the vertices whose edge to their parent is a splice edge. */
  representatives?: Int32Array;
}

export interface TreeShape {
  depth: number;
  diameter: number;
}

/** The root of a tree that need not have vertex 0. With no edge it is vertex 0. */
export function topOf(parent: Int32Array): number {
  return parent.find((above) => above >= 0 && parent[above] < 0) ?? 0;
}

export function emptyTree(n: number): Tree {
  return { parent: new Int32Array(n).fill(-1), weight: new Float64Array(n) };
}

// A vertex's fields sit together, so that a visit costs one cache miss.
const DEGREE = 0;
const NEIGHBOURS = 1;
const HEIGHT = 2;
const FIELDS = 3;

const weightScratch = new Float64Array(1);
const weightScratchBits = new Int32Array(weightScratch.buffer);

function listLeaves(fields: Int32Array, leaves: Int32Array): number {
  let count = 0;
  for (let v = 1; v < leaves.length; v++) if (fields[FIELDS * v + DEGREE] === 1) leaves[count++] = v;
  return count;
}

/**
 * Roots a tree that arrives as unordered edges, with no adjacency lists. A vertex keeps the XOR of
 * its neighbours and of their edges' weights; once it is a leaf, those are its parent and weight.
 */
export class TreeAssembler {
  edgeCount = 0;
  private readonly fields: Int32Array;
  private readonly weightBits: Int32Array | null;

  constructor(
    private readonly n: number,
    keepWeights: boolean,
  ) {
    this.fields = new Int32Array(FIELDS * n);
    this.weightBits = keepWeights ? new Int32Array(2 * n) : null;
  }

  addEdge(u: number, v: number, weight: number): void {
    const { fields, weightBits } = this;
    this.edgeCount++;
    fields[FIELDS * u + DEGREE]++;
    fields[FIELDS * u + NEIGHBOURS] ^= v;
    fields[FIELDS * v + DEGREE]++;
    fields[FIELDS * v + NEIGHBOURS] ^= u;
    if (!weightBits) return;
    weightScratch[0] = weight;
    for (let half = 0; half < 2; half++) {
      weightBits[2 * u + half] ^= weightScratchBits[half];
      weightBits[2 * v + half] ^= weightScratchBits[half];
    }
  }

  /**
   * Peels leaves toward vertex 0, and throws unless the edges were one tree through it.
   * With `farEnd`, depth counts from the root edge between that vertex and 0.
   */
  peel(farEnd: number = -1): TreeShape {
    const { n, fields, weightBits } = this;
    // A queue, not a walk up from each leaf: independent visits let the cache misses overlap.
    const leaves = new Int32Array(n);
    let queued = listLeaves(fields, leaves);
    let depth = 0;
    let diameter = 0;
    for (let next = 0; next < queued; next++) {
      const leaf = leaves[next];
      if (fields[FIELDS * leaf + DEGREE] !== 1) throw new Error('internal error: the chosen edges are not connected');
      const parent = fields[FIELDS * leaf + NEIGHBOURS];
      const arm = fields[FIELDS * leaf + HEIGHT] + 1;
      const at = FIELDS * parent;
      if (parent === 0) depth = Math.max(depth, leaf === farEnd ? arm - 1 : arm);
      diameter = Math.max(diameter, arm + fields[at + HEIGHT]);
      fields[at + HEIGHT] = Math.max(arm, fields[at + HEIGHT]);
      fields[at + NEIGHBOURS] ^= leaf;
      if (--fields[at + DEGREE] === 1 && parent !== 0) leaves[queued++] = parent;
      if (weightBits) {
        weightBits[2 * parent] ^= weightBits[2 * leaf];
        weightBits[2 * parent + 1] ^= weightBits[2 * leaf + 1];
      }
    }
    if (queued !== this.edgeCount) throw new Error('internal error: the chosen edges contain a cycle');
    return { depth, diameter };
  }

  /** The tree, after `peel`. */
  tree(): Tree {
    const { n, fields, weightBits } = this;
    if (!weightBits) throw new Error('internal error: the weights were not kept');
    const parent = new Int32Array(n);
    for (let v = 0; v < n; v++) parent[v] = fields[FIELDS * v + DEGREE] === 1 ? fields[FIELDS * v + NEIGHBOURS] : -1;
    return { parent, weight: new Float64Array(weightBits.buffer) };
  }
}

export function shapeOf({ parent }: Tree, farEnd?: number): TreeShape {
  const assembler = new TreeAssembler(parent.length, false);
  parent.forEach((above, v) => above >= 0 && assembler.addEdge(above, v, 0));
  return assembler.peel(farEnd);
}

/** The tree's vertices, each before its parent. The root is last. */
export function childrenFirst(parent: Int32Array): Int32Array {
  const waiting = new Int32Array(parent.length);
  for (let v = 0; v < parent.length; v++) if (parent[v] >= 0) waiting[parent[v]]++;
  const order = new Int32Array(parent.length);
  let count = 0;
  for (let v = 0; v < parent.length; v++) if (parent[v] >= 0 && waiting[v] === 0) order[count++] = v;
  for (let next = 0; next < count; next++) {
    const above = parent[order[next]];
    if (above >= 0 && --waiting[above] === 0) order[count++] = above;
  }
  return order.subarray(0, count);
}

/**
 * The last vertex that is left when leaves are peeled off in layers, and the one before it.
 * The tree is shallowest from them.
 */
export function middleOf({ parent }: Tree): number[] {
  const [degree, neighbours] = [new Int32Array(parent.length), new Int32Array(parent.length)];
  parent.forEach((above, v) => {
    if (above < 0) return;
    degree[v]++;
    degree[above]++;
    neighbours[v] ^= above;
    neighbours[above] ^= v;
  });
  const leaves = [...degree.keys()].filter((v) => degree[v] === 1);
  for (const [at, leaf] of leaves.entries()) {
    if (degree[leaf] === 0) return [leaf, leaves[at - 1]];
    neighbours[neighbours[leaf]] ^= leaf;
    if (--degree[neighbours[leaf]] === 1) leaves.push(neighbours[leaf]);
  }
  return [0];
}

/**
 * The levels below vertex 0, or below a middle of one or two vertices. Level 0 has the weight of the edge between two.
 */
export function levelsOf(tree: Tree, middleSize: number): Level[] {
  const { parent, weight } = tree;
  const roots = middleSize === 0 ? [0] : middleOf(tree).slice(0, middleSize);
  const level = new Int32Array(parent.length).fill(-1);
  for (const root of roots) level[root] = 0;
  for (const root of roots)
    for (let v = root; parent[v] >= 0 && level[parent[v]] < 0; v = parent[v]) level[parent[v]] = level[v] + 1;
  const weights: number[][] = [[]];
  for (const v of childrenFirst(parent).reverse().subarray(1)) {
    if (level[v] < 0) level[v] = level[parent[v]] + 1;
    (weights[Math.max(level[v], level[parent[v]])] ??= []).push(weight[v]);
  }
  return weights.map((edges, at) => ({ size: at === 0 ? roots.length : edges.length, weight: exactSum(edges) }));
}
