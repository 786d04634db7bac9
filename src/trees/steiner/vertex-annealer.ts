// Anneals the set of vertices in a Steiner tree. The tree is always the minimum spanning tree of that set.
import { EXPONENTIAL, nextRandom } from '../../math/quick-random.js';
import type { Tree } from '../../model/tree.js';
import type { SteinerProblem } from './reduce.js';
import { arcWeights } from './regions.js';
import { STEINER } from './tuning.js';

const OUTSIDE = -2;
const ROOT = -1;

export class VertexAnnealer {
  /** The root moves to wherever a move is tried. */
  private readonly parent: Int32Array;
  private readonly cost: Float64Array;
  private readonly degree: Int32Array;
  private readonly isTerminal: Uint8Array;
  private readonly optional: Int32Array;
  private readonly starts: Int32Array;
  private readonly arcHead: Int32Array;
  private readonly arcWeight: Float64Array;
  /** While a vertex is removed: which piece of the tree each vertex is in, counted from `firstPiece`. */
  private readonly pieceOf: Float64Array;
  private firstPiece = 1;
  private readonly queue: Int32Array;
  /** The exchanges of the insertion under way: the vertex hung, and the cut edge's ends and weight. */
  private readonly exchanges: number[] = [];
  /** No edge of the tree is heavier. */
  private heaviest = 0;
  /** The piece that `findPieces` left unfinished. */
  private largest = 0;
  private random: number;
  /** Less that of the lightest tree so far. */
  private weight = 0;
  /** The vertices that have come or gone since that tree. */
  private readonly toggled: number[] = [];
  readonly bestMembers: Uint8Array;
  /** Arcs and parents looked at, which is what takes the time. */
  work = 0;

  constructor({ graph, isTerminal }: SteinerProblem, tree: Tree, seed: number) {
    const { n } = graph;
    [this.starts, this.arcHead, this.isTerminal] = [graph.starts, graph.arcHead, isTerminal];
    [this.parent, this.cost] = [tree.parent, tree.weight];
    this.arcWeight = arcWeights(graph);
    this.degree = new Int32Array(n);
    this.pieceOf = new Float64Array(n);
    this.queue = new Int32Array(n);
    this.bestMembers = new Uint8Array(n).fill(1);
    this.random = Math.imul(seed + 1, 0x9e3779b1);
    let optional = 0;
    for (let v = 1; v < n; v++) {
      if (!isTerminal[v]) this.queue[optional++] = v;
      if (this.parent[v] < 0) [this.parent[v], this.bestMembers[v]] = [OUTSIDE, 0];
      else {
        this.degree[v]++;
        this.degree[this.parent[v]]++;
        this.heaviest = Math.max(this.heaviest, this.cost[v]);
      }
    }
    this.optional = this.queue.slice(0, optional);
  }

  /** Tries to add or remove one vertex that is not a terminal. */
  move(temperature: number): void {
    const pick = nextRandom(this.random);
    const v = this.optional[(pick >>> 1) % this.optional.length];
    const allowance = temperature * EXPONENTIAL[(this.random = nextRandom(pick)) >>> 20];
    this.work += STEINER.anneal.workPerMove;
    if (!(this.parent[v] === OUTSIDE ? this.tryInsertion(v, allowance) : this.tryRemoval(v, allowance))) return;
    this.toggled.push(v);
    if (this.weight > 0) return;
    for (const changed of this.toggled) this.bestMembers[changed] ^= 1;
    this.weight = this.toggled.length = 0;
  }

  /** Hangs v from `above`, and turns round the way from v up to `top`, which loses its own parent. */
  private hang(v: number, above: number, weight: number, top: number): void {
    const { parent, cost } = this;
    for (let at = v, next = above, carried = weight; next !== top || at === v; this.work++) {
      const oldParent = parent[at];
      const oldCost = cost[at];
      parent[at] = next;
      cost[at] = carried;
      if (oldParent === ROOT) return;
      next = at;
      carried = oldCost;
      at = oldParent;
    }
  }

  private makeRoot(v: number): void {
    this.hang(v, ROOT, 0, OUTSIDE);
  }

  private tryInsertion(v: number, allowance: number): boolean {
    const { parent, cost, degree, starts, arcHead, arcWeight, exchanges, heaviest } = this;
    const end = starts[v + 1];
    const nextInTree = (from: number): number => {
      let arc = from;
      while (arc < end && parent[arcHead[arc]] === OUTSIDE) arc++;
      this.work += arc - from + 1;
      return arc;
    };
    const first = nextInTree(starts[v]);
    if (first === end) return false;
    let rise = arcWeight[first];
    let arc = nextInTree(first + 1);
    if (rise > allowance && (arc === end || arcWeight[arc] > heaviest)) return false;

    const anchor = arcHead[first];
    parent[v] = anchor;
    cost[v] = rise;
    degree[v] = 1;
    degree[anchor]++;
    this.makeRoot(v);
    let count = 0;
    for (; arc < end && arcWeight[arc] <= heaviest; arc = nextInTree(arc + 1)) {
      let cut = arcHead[arc];
      for (let at = cut; at !== v; at = parent[at], this.work++) if (cost[at] > cost[cut]) cut = at;
      // An equal edge is exchanged too, since the vertex that loses it may then be removed.
      if (cost[cut] < arcWeight[arc] || parent[cut] === v) continue;
      rise += arcWeight[arc] - cost[cut];
      exchanges[count++] = arcHead[arc];
      exchanges[count++] = cut;
      exchanges[count++] = parent[cut];
      exchanges[count++] = cost[cut];
      this.exchange(arcHead[arc], v, arcWeight[arc], cut);
    }
    this.weight += rise;
    this.heaviest = Math.max(heaviest, arcWeight[first]);
    if (rise <= allowance) return true;

    // The newcomer may take the place of a vertex that has just lost an edge.
    for (let at = 0; at < count; at += 4) {
      for (let side = 1; side <= 2; side++) {
        const loser = exchanges[at + side];
        if (this.isTerminal[loser] || degree[loser] > 2 || !this.tryRemoval(loser, allowance - rise)) continue;
        this.toggled.push(loser);
        return true;
      }
    }
    this.makeRoot(v);
    for (let at = count - 4; at >= 0; at -= 4)
      this.exchange(exchanges[at + 1], exchanges[at + 2], exchanges[at + 3], exchanges[at]);
    parent[anchor] = ROOT;
    degree[anchor]--;
    parent[v] = OUTSIDE;
    this.weight -= rise;
    this.heaviest = heaviest;
    return false;
  }

  /** Cuts the edge above `cut`, and hangs that branch from `above` by its vertex v. */
  private exchange(v: number, above: number, weight: number, cut: number): void {
    const { degree } = this;
    degree[cut]--;
    degree[this.parent[cut]]--;
    degree[v]++;
    degree[above]++;
    this.hang(v, above, weight, cut);
  }

  /**
   * Lists in `queue` the pieces that are left without the root v, until only one is unfinished. Returns the
   * length of the list. That saves walking the largest piece, which is often nearly the whole tree.
   */
  private findPieces(v: number, tops: number[]): number {
    const { parent, degree, starts, arcHead, queue, pieceOf, firstPiece } = this;
    const waiting = tops.map(() => 1);
    let size = 0;
    tops.forEach((top, piece) => (pieceOf[(queue[size++] = top)] = firstPiece + piece));
    for (let next = 0, open = tops.length; open > 1; next++) {
      const at = queue[next];
      const piece = pieceOf[at];
      let arc = starts[at];
      for (let left = degree[at] - 1; left > 0; arc++) {
        if (parent[arcHead[arc]] !== at) continue;
        pieceOf[(queue[size++] = arcHead[arc])] = piece;
        left--;
      }
      this.work += arc - starts[at] + 2;
      if ((waiting[piece - firstPiece] += degree[at] - 2) === 0) open--;
    }
    this.largest = waiting.findIndex((count) => count > 0);
    return size;
  }

  private tryRemoval(v: number, allowance: number): boolean {
    const { parent, cost, degree, starts, arcHead, arcWeight, queue, pieceOf } = this;
    const pieces = degree[v];
    if (pieces > STEINER.anneal.mostPieces) return false;
    this.makeRoot(v);
    const tops: number[] = [];
    let budget = allowance;
    for (let arc = starts[v]; tops.length < pieces; arc++) {
      if (parent[arcHead[arc]] !== v) continue;
      tops.push(arcHead[arc]);
      budget += cost[arcHead[arc]];
    }
    if (budget < 0) return false;
    const firstPiece = (this.firstPiece += STEINER.anneal.mostPieces);
    const size = this.findPieces(v, tops);
    const { largest } = this;

    // The lightest edge from each piece to each other one.
    const links: { inner: number; outer: number; weight: number }[] = [];
    for (let next = 0; next < size; next++) {
      const inner = queue[next];
      const piece = pieceOf[inner] - firstPiece;
      if (piece === largest) continue;
      let arc = starts[inner];
      for (; arc < starts[inner + 1] && arcWeight[arc] <= budget; arc++) {
        const outer = arcHead[arc];
        if (parent[outer] < 0 || pieceOf[outer] === pieceOf[inner]) continue;
        const other = pieceOf[outer] < firstPiece ? largest : pieceOf[outer] - firstPiece;
        if (arcWeight[arc] < (links[piece * pieces + other]?.weight ?? Infinity))
          links[piece * pieces + other] = { inner, outer, weight: arcWeight[arc] };
        if (other === largest) break;
      }
      this.work += arc - starts[inner] + 2;
    }
    const taken: number[] = [];
    for (let joined = 1 << largest; taken.length < pieces - 1;) {
      let best = -1;
      for (let link = 0; link < links.length; link++) {
        if (!links[link] || (joined >> (link / pieces)) & 1 || !((joined >> (link % pieces)) & 1)) continue;
        if (best < 0 || links[link].weight < links[best].weight) best = link;
      }
      if (best < 0 || (budget -= links[best].weight) < 0) return false;
      joined |= 1 << (best / pieces);
      taken.push(best);
    }
    for (const link of taken) {
      const { inner, outer, weight } = links[link];
      this.exchange(inner, outer, weight, tops[Math.floor(link / pieces)]);
      this.heaviest = Math.max(this.heaviest, weight);
    }
    parent[tops[largest]] = ROOT;
    degree[tops[largest]]--;
    parent[v] = OUTSIDE;
    this.weight += allowance - budget;
    return true;
  }
}
