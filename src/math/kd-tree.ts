import { DisjointSets } from './disjoint-sets.js';

const LEAF_POINTS = 8;

/** Near-neighbour searches among points in space. Distances are squared, and points keep the caller's numbers. */
export class KdTree {
  /** The points in the tree's order, and their coordinates in that order. */
  private readonly order: Int32Array;
  private readonly at: Float64Array;
  /** The three least and three greatest coordinates under each node. Node i has the children 2i and 2i + 1. */
  private readonly boxes: Float64Array;

  /** `coordinates` has x, y and z for each point. Only `members` are put in the tree, or else all. */
  constructor(
    private readonly coordinates: Float64Array,
    members?: ArrayLike<number>,
  ) {
    this.order = members ? Int32Array.from(members) : new Int32Array(coordinates.length / 3).map((_, v) => v);
    this.boxes = new Float64Array(6 * (4 * Math.ceil(this.order.length / LEAF_POINTS) + 2));
    this.build(1, 0, this.order.length);
    this.at = new Float64Array(3 * this.order.length).map((_, i) => coordinates[3 * this.order[(i / 3) | 0] + (i % 3)]);
  }

  /** The `count` points nearest to a place, nearest first. A point at that very place is among them. */
  nearest(x: number, y: number, z: number, count: number): number[] {
    const found: number[] = [];
    const distances: number[] = [];
    const search: Search = {
      x,
      y,
      z,
      within: Infinity,
      skips: () => false,
      offer: (slot, distance) => {
        let rank = Math.min(found.length, count - 1);
        for (; rank > 0 && distances[rank - 1] > distance; rank--) {
          found[rank] = found[rank - 1];
          distances[rank] = distances[rank - 1];
        }
        found[rank] = this.order[slot];
        distances[rank] = distance;
        if (found.length === count) search.within = distances[count - 1];
      },
    };
    this.visit(search, 1, 0, this.order.length);
    return found;
  }

  /**
   * Returns the function that visits the points nearer than `limit` to one of the caller's. If `once`, no point is
   * visited twice, so that all calls together take near-linear time however many pairs are near.
   */
  within(limit: number, once: boolean): (v: number, visit: (other: number) => void) => void {
    const { order, coordinates } = this;
    const [isGone, left] = [new Uint8Array(order.length), new Int32Array(this.boxes.length / 6).fill(-1)];
    const remove = (slot: number): void => {
      isGone[slot] = 1;
      for (let [node, first, end] = [1, 0, order.length]; ;) {
        left[node] = (left[node] < 0 ? end - first : left[node]) - 1;
        if (end - first <= LEAF_POINTS) return;
        const middle = (first + end) >> 1;
        node = 2 * node + Number(slot >= middle);
        if (slot < middle) end = middle;
        else first = middle;
      }
    };
    return (v, visit) => {
      const offer = (slot: number): void => {
        if (isGone[slot]) return;
        if (once) remove(slot);
        visit(order[slot]);
      };
      const [x, y, z] = [coordinates[3 * v], coordinates[3 * v + 1], coordinates[3 * v + 2]];
      this.visit({ x, y, z, within: limit, skips: (node) => left[node] === 0, offer }, 1, 0, order.length);
    };
  }

  /** The minimum spanning tree of all pairs, as u, v, u, v, …, by Borůvka's rounds. */
  spanningTree(): Int32Array {
    const { order, at } = this;
    const n = order.length;
    const pairs = new Int32Array(2 * Math.max(0, n - 1));
    const sets = new DisjointSets(n);
    const [setOf, from, to] = [new Int32Array(n), new Int32Array(n), new Int32Array(n)];
    const setOfNode = new Int32Array(this.boxes.length / 6);
    const shortest = new Float64Array(n);
    // Sets only grow, so what a search has ruled out stays ruled out.
    const noneWithin = new Float64Array(n);
    let slot = 0;
    const search: Search = {
      x: 0,
      y: 0,
      z: 0,
      within: Infinity,
      skips: (node) => setOfNode[node] === setOf[slot],
      offer(other, distance) {
        if (setOf[other] === setOf[slot]) return;
        search.within = shortest[setOf[slot]] = distance;
        from[setOf[slot]] = slot;
        to[setOf[slot]] = other;
      },
    };
    for (let filled = 0; filled < pairs.length;) {
      for (let i = 0; i < n; i++) setOf[i] = sets.find(i);
      labelNodes(setOfNode, setOf, 1, 0, n);
      shortest.fill(Infinity);
      for (slot = 0; slot < n; slot++) {
        search.within = shortest[setOf[slot]];
        if (noneWithin[slot] >= search.within) continue;
        search.x = at[3 * slot];
        search.y = at[3 * slot + 1];
        search.z = at[3 * slot + 2];
        this.visit(search, 1, 0, n);
        noneWithin[slot] = search.within;
      }
      for (let set = 0; set < n; set++) {
        if (setOf[set] !== set || sets.join(from[set], to[set]) < 0) continue;
        pairs[filled++] = order[from[set]];
        pairs[filled++] = order[to[set]];
      }
    }
    return pairs;
  }

  private build(node: number, first: number, end: number): void {
    const { order, coordinates } = this;
    const box = this.boxes.subarray(6 * node, 6 * node + 6).fill(Infinity, 0, 3);
    box.fill(-Infinity, 3);
    let widest = 0;
    for (let axis = 0; axis < 3; axis++) {
      for (let slot = first; slot < end; slot++) {
        box[axis] = Math.min(box[axis], coordinates[3 * order[slot] + axis]);
        box[axis + 3] = Math.max(box[axis + 3], coordinates[3 * order[slot] + axis]);
      }
      if (box[axis + 3] - box[axis] > box[widest + 3] - box[widest]) widest = axis;
    }
    if (end - first <= LEAF_POINTS) return;
    const middle = (first + end) >> 1;
    this.select(widest, first, end - 1, middle);
    this.build(2 * node, first, middle);
    this.build(2 * node + 1, middle, end);
  }

  /** Hoare's selection. Pivots are scattered, since files are often sorted or symmetric. */
  private select(axis: number, left: number, right: number, rank: number): void {
    const { order, coordinates } = this;
    for (let turn = 1; left < right; turn++) {
      const scattered = Math.imul(left + right + turn, 0x9e3779b1) >>> 1;
      const pivot = coordinates[3 * order[left + (scattered % (right - left + 1))] + axis];
      let [up, down] = [left, right];
      while (up <= down) {
        while (coordinates[3 * order[up] + axis] < pivot) up++;
        while (coordinates[3 * order[down] + axis] > pivot) down--;
        if (up > down) break;
        const moved = order[up];
        order[up++] = order[down];
        order[down--] = moved;
      }
      if (rank > down && rank < up) return;
      if (rank <= down) right = down;
      else left = up;
    }
  }

  private distanceToBox({ x, y, z }: Search, node: number): number {
    const { boxes } = this;
    const dx = Math.max(0, boxes[6 * node] - x, x - boxes[6 * node + 3]);
    const dy = Math.max(0, boxes[6 * node + 1] - y, y - boxes[6 * node + 4]);
    const dz = Math.max(0, boxes[6 * node + 2] - z, z - boxes[6 * node + 5]);
    return dx * dx + dy * dy + dz * dz;
  }

  private visit(search: Search, node: number, first: number, end: number): void {
    if (search.skips(node)) return;
    if (end - first <= LEAF_POINTS) {
      for (let slot = first; slot < end; slot++) {
        const dx = this.at[3 * slot] - search.x;
        const dy = this.at[3 * slot + 1] - search.y;
        const dz = this.at[3 * slot + 2] - search.z;
        const distance = dx * dx + dy * dy + dz * dz;
        if (distance < search.within) search.offer(slot, distance);
      }
      return;
    }
    const middle = (first + end) >> 1;
    const toLower = this.distanceToBox(search, 2 * node);
    const toUpper = this.distanceToBox(search, 2 * node + 1);
    if (toLower <= toUpper && toLower < search.within) this.visit(search, 2 * node, first, middle);
    if (toUpper < search.within) this.visit(search, 2 * node + 1, middle, end);
    if (toLower > toUpper && toLower < search.within) this.visit(search, 2 * node, first, middle);
  }
}

interface Search {
  x: number;
  y: number;
  z: number;
  /** Only points nearer than this are offered. */
  within: number;
  skips(node: number): boolean;
  offer(slot: number, distance: number): void;
}

/** Labels each node with the set that holds all its points, or −1. */
function labelNodes(labels: Int32Array, setOf: Int32Array, node: number, first: number, end: number): number {
  let label = setOf[first];
  if (end - first <= LEAF_POINTS) {
    for (let slot = first; slot < end; slot++) if (setOf[slot] !== label) label = -1;
  } else {
    const middle = (first + end) >> 1;
    label = labelNodes(labels, setOf, 2 * node, first, middle);
    if (labelNodes(labels, setOf, 2 * node + 1, middle, end) !== label) label = -1;
  }
  return (labels[node] = label);
}
