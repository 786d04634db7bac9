// Edge exchanges on the tree itself. A branch is cut off and hung, by any of its first few vertices, from a near
// vertex outside it. That shifts many depths at once, which the annealer's labels cannot, and deep trees need it.
import { EXPONENTIAL, nextRandom } from '../../../math/quick-random.js';
import type { Arcs } from '../../instance/arcs.js';
import { ANNEAL } from '../../tuning/searches.js';

const NONE = -1;

export class Exchanger {
  private readonly n: number;
  /** −1 outside the tree. */
  private readonly level: Int32Array;
  private readonly height: Int32Array;
  private readonly parent: Int32Array;
  private readonly cost: Float64Array;
  private readonly firstChild: Int32Array;
  private readonly nextSibling: Int32Array;
  private readonly queue: Int32Array;
  private random = 2;
  /** Vertices visited, which is what takes the time. */
  work = 0;

  constructor(
    private readonly arcs: Arcs,
    private readonly depth: number,
    /** The most edges that an exchange turns round. */
    private readonly longestReversal: number,
  ) {
    const n = (this.n = arcs.n);
    this.level = new Int32Array(n);
    this.height = new Int32Array(n);
    this.parent = new Int32Array(n);
    this.cost = new Float64Array(n);
    this.firstChild = new Int32Array(n);
    this.nextSibling = new Int32Array(n);
    this.queue = new Int32Array(n);
  }

  /** Takes a tree as the annealer holds it. */
  load(label: Int32Array, parent: Int32Array, cost: Float64Array): void {
    const { n, queue, height } = this;
    this.cost.set(cost);
    this.firstChild.fill(NONE);
    this.level.fill(-1);
    height.fill(0);
    for (let v = 0; v < n; v++) {
      if (parent[v] < n) this.link(v, parent[v]);
      else this.parent[v] = NONE;
    }
    for (let root = 0; root < n; root++) {
      if (label[root] > 0) continue;
      for (let at = this.setLevels(root, 0) - 1; at > 0; at--)
        height[parent[queue[at]]] = Math.max(height[parent[queue[at]]], height[queue[at]] + 1);
    }
  }

  /** Labels of the tree. Every vertex lies the same random share of the way to the deepest level it could have. */
  labels(): Int32Array {
    const { depth, height } = this;
    const share = ((this.random = nextRandom(this.random)) >>> 8) / (1 << 24);
    return this.level.map((level, v) =>
      level < 0 ? depth + 1 : level && level + Math.floor(share * (depth - height[v] - level + 1)),
    );
  }

  /** Tries an exchange at each vertex in turn, until `mostWork` is done. */
  sweep(temperature: number, scale: Float64Array, mostWork: number): void {
    const { n, level, parent, height, depth } = this;
    const { starts, arcHead, arcWeight } = this.arcs;
    let random = this.random;
    for (let turn = 0, v = (random >>> 8) % n; turn < n && this.work < mostWork; turn++, v = v + 1 < n ? v + 1 : 0) {
      random = nextRandom(random);
      const arc =
        starts[v] + (((random & 0xffff) * Math.min(ANNEAL.moves.neighbours, starts[v + 1] - starts[v])) >> 16);
      if (level[v] <= 0) continue;
      const near = arcHead[arc];
      if (level[near] < 0 || level[near] + height[v] >= depth) continue;
      if (parent[v] === near || parent[near] === v) continue;
      const allowance = temperature * (scale[v] + scale[near]) * EXPONENTIAL[random >>> 20];
      this.tryExchange(v, near, arcWeight[arc], arcWeight[arc] - allowance);
    }
    this.random = random;
    this.work += ANNEAL.arcsPerMove * n;
  }

  /** Hangs v from `near`, and cuts the heaviest edge above v that leaves a tree in the bound, if it weighs enough. */
  private tryExchange(v: number, near: number, weight: number, leastCut: number): void {
    const { level, parent, cost } = this;
    const room = this.depth - level[near] - 1;
    let cut = NONE;
    let heaviest = leastCut;
    let passed = near;
    for (let top = v, rise = 0; level[top] > 0 && rise <= this.longestReversal; rise++) {
      // Past the vertex where the ways up from both ends meet, the branch would hold `near`.
      for (; level[passed] > level[top]; this.work++) passed = parent[passed];
      if (passed === top) break;
      if (cost[top] >= heaviest) heaviest = cost[(cut = top)];
      if (rise + 1 + this.heightWithout(parent[top], top) > room) break;
      top = parent[top];
      this.work += 3;
    }
    if (cut !== NONE) this.exchange(v, near, weight, cut);
  }

  private exchange(v: number, near: number, weight: number, cut: number): void {
    const { parent, cost } = this;
    const bereft = parent[cut];
    for (let at = v, above = near, carried = weight; above !== cut;) {
      const next = parent[at];
      const nextWeight = cost[at];
      this.unlink(at);
      this.link(at, above);
      cost[at] = carried;
      carried = nextWeight;
      above = at;
      at = next;
    }
    this.setLevels(v, this.level[near] + 1);
    for (let at = cut; at !== near; at = parent[at]) this.height[at] = this.heightWithout(at, NONE);
    this.mendHeights(near);
    this.mendHeights(bereft);
  }

  private link(v: number, above: number): void {
    this.parent[v] = above;
    this.nextSibling[v] = this.firstChild[above];
    this.firstChild[above] = v;
  }

  private unlink(v: number): void {
    const { firstChild, nextSibling } = this;
    let before = firstChild[this.parent[v]];
    if (before === v) firstChild[this.parent[v]] = nextSibling[v];
    else {
      for (; nextSibling[before] !== v; this.work++) before = nextSibling[before];
      nextSibling[before] = nextSibling[v];
    }
  }

  /** Lists a branch in `queue`, parents first, and returns its size. */
  private setLevels(top: number, topLevel: number): number {
    const { queue, level, firstChild, nextSibling } = this;
    let size = 1;
    level[(queue[0] = top)] = topLevel;
    for (let at = 0; at < size; at++) {
      for (let child = firstChild[queue[at]]; child !== NONE; child = nextSibling[child])
        level[(queue[size++] = child)] = level[queue[at]] + 1;
    }
    this.work += 2 * size;
    return size;
  }

  private heightWithout(v: number, skipped: number): number {
    const { height, nextSibling } = this;
    let most = 0;
    for (let child = this.firstChild[v]; child !== NONE; child = nextSibling[child], this.work++)
      if (child !== skipped && height[child] >= most) most = height[child] + 1;
    return most;
  }

  private mendHeights(from: number): void {
    for (let v = from; v !== NONE; v = this.parent[v]) {
      const height = this.heightWithout(v, NONE);
      if (height === this.height[v]) return;
      this.height[v] = height;
    }
  }
}
