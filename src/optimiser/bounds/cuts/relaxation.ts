// The linear program of directed cuts on a network, solved roughly. A round finds violated cuts, moves the multipliers,
// proves a bound from them, and drops the arcs that the bound rules out. The loops are in wasm/optimiser/cuts.
import type { Block, Heap } from '../../../device/wasm/heap.js';
import { CUTS } from '../../tuning/bounds.js';
import type { Network, Shape } from './network.js';

/** All that a relaxation needs to go on where another left off. */
export interface CutState extends Network {
  /** How much of each arc the fractional tree has. */
  shares: Float64Array;
  /** For each vertex, and then for each layer of the centre. */
  prices: Float64Array;
  /** The nodes of each cut, as in wasm/optimiser/cuts/lib/targets.ts. */
  cutStarts: Int32Array;
  members: Int32Array;
  multipliers: Float64Array;
  /** For how many rounds each cut has had no multiplier. */
  idle: Int32Array;
}

/** Also gives the cost of a typical choice between two arcs, from a good tree's cost and its number of edges. */
export function firstState(
  { n, nodes, centreSize }: Shape,
  network: Network,
  tree: { cost: number; edges: number },
): { state: CutState; unit: number } {
  const { starts, costs, absent } = network;
  const cheapest = absent.slice();
  for (let node = centreSize * n; node < nodes; node++)
    if (starts[node] < starts[node + 1]) cheapest[node % n] = Math.min(cheapest[node % n], costs[starts[node]]);
  const prices = new Float64Array(n + centreSize);
  prices.set(cheapest.map((price) => (price < Infinity ? price : 0)));
  const [sum, most] = [prices.reduce((a, b) => a + b), prices.reduce((a, b) => Math.max(a, b))];
  const slack = tree.cost - sum + (centreSize > 0 ? most : 0);
  const unit = Math.max(1, Math.min(tree.cost, CUTS.slackToUnit * slack) / Math.max(1, tree.edges));
  prices.fill(-Math.round(unit), n).fill(-Math.round(tree.cost / Math.max(1, tree.edges)), n, n + 1);
  const cuts = { cutStarts: new Int32Array(1), members: new Int32Array(), multipliers: new Float64Array() };
  return {
    state: { ...network, shares: new Float64Array(costs.length), prices, ...cuts, idle: new Int32Array() },
    unit,
  };
}

export class Relaxation {
  private work = 0;
  private readonly blocks: Record<keyof CutState | 'reduced' | 'least', Block>;
  private temporaries: Block[] = [];
  private cuts: number;
  private rounds = 0;
  /** Scales the smallest violation that is looked for. */
  private fineness = 1;

  /** It takes over the heap. */
  constructor(
    private readonly heap: Heap,
    private readonly shape: Shape,
    state: CutState,
    private readonly unit: number,
  ) {
    heap.releaseAll();
    this.cuts = state.idle.length;
    const [reduced, least] = [state.tails.length, shape.n].map((count) => heap.allocate(2 * count));
    this.blocks = { ...heap.copiesOf(state), reduced, least };
  }

  /** Roughly the nanoseconds taken since the last call, but the same on every machine. */
  takeWork(): number {
    const { work } = this;
    this.work = 0;
    return work;
  }

  /** A bound on the network's trees that cost at most `ceiling`. It drops arcs that none of those has. */
  prove(ceiling: number): number {
    const { nodes } = this.shape;
    const perNode = (): Block => this.scratch(2 * nodes + 4);
    const steps = this.call('reduceCosts', {
      ...{ marks: perNode(), loads: perNode(), inside: perNode(), listEnds: perNode() },
      ...{ lists: this.scratch(this.memberCount), cursors: this.scratch(this.cuts) },
    });
    const bound = this.call('sumCutBound');
    const arcs = this.arcCount;
    const canFix = bound <= ceiling && bound > -Infinity;
    const passes = canFix
      ? this.call('fixArcs', { room: ceiling - bound, fromSource: perNode(), toLeaf: perNode() })
      : 0;
    this.work +=
      CUTS.nanoseconds.round +
      CUTS.nanoseconds.member * this.memberCount +
      steps +
      CUTS.nanoseconds.arc * arcs * (1 + passes / 2);
    this.releaseTemporaries();
    return bound;
  }

  /** Must follow `prove`, whose reduced costs it uses. */
  improve(): void {
    const { n, nodes, centreSize } = this.shape;
    const rate = CUTS.rate / this.unit;
    const lists = { activeStarts: this.scratch(nodes + 1), active: this.scratch(this.arcCount) };
    const choice = { mostNew: CUTS.newArcs, margin: CUTS.margin * this.unit, cheapest: this.scratch(CUTS.newArcs) };
    const activeCount = this.call('activateArcs', { ...lists, ...choice });
    const [activeTails, activeShares, levels] = [1, 2, 2].map((words) => this.scratch(words * activeCount));
    const active = {
      ...lists,
      activeCount,
      activeTails,
      activeShares,
      levels,
      rate,
      mostRise: CUTS.mostRise,
      furtherRise: CUTS.furtherRise,
    };
    this.call('loadActiveArcs', active);
    this.cuts = this.call('tidyCuts', { mostIdle: CUTS.idleRounds });
    this.separate(active);

    const rows = n + centreSize + this.cuts;
    const entries = this.scratch(this.call('mostRowEntries', active) + 1);
    const matrix = { ...active, entries, rowStarts: this.scratch(2 * rows + 1) };
    const entryCount = this.call('listRows', { ...matrix, inCut: this.scratch(nodes + 1) });
    const { sweeps, sweepsPerShare, nanoseconds } = CUTS;
    this.call('sweepRows', { ...matrix, sweeps, sweepsPerShare, seed: ++this.rounds, order: this.scratch(rows) });
    this.work += nanoseconds.entry * (entries.length + sweeps * entryCount) + nanoseconds.row * sweeps * rows;
    this.releaseTemporaries();
  }

  /** How much of each node the fractional tree has. */
  nodeShares(): Float64Array {
    const [starts, shares] = [
      this.heap.view(this.blocks.starts, Int32Array),
      this.heap.view(this.blocks.shares, Float64Array),
    ];
    const sums = new Float64Array(this.shape.nodes);
    for (let node = 0; node < sums.length; node++)
      for (let arc = starts[node]; arc < starts[node + 1]; arc++) sums[node] += shares[arc];
    return sums;
  }

  save(): CutState {
    const { heap, blocks, cuts, arcCount: arcs } = this;
    const { n, nodes, centreSize } = this.shape;
    const ints = (name: keyof CutState, count: number): Int32Array =>
      heap.view(blocks[name], Int32Array).slice(0, count);
    const doubles = (name: keyof CutState, count: number): Float64Array =>
      heap.view(blocks[name], Float64Array).slice(0, count);
    return {
      ...{ starts: ints('starts', nodes + 1), tails: ints('tails', arcs), costs: doubles('costs', arcs) },
      ...{ absent: doubles('absent', n), shares: doubles('shares', arcs), prices: doubles('prices', n + centreSize) },
      ...{ cutStarts: ints('cutStarts', cuts + 1), members: ints('members', this.memberCount) },
      ...{ multipliers: doubles('multipliers', cuts), idle: ints('idle', cuts) },
    };
  }

  private get arcCount(): number {
    return this.heap.view(this.blocks.starts, Int32Array)[this.shape.nodes];
  }

  private get memberCount(): number {
    return this.heap.view(this.blocks.cutStarts, Int32Array)[this.cuts];
  }

  private separate(active: { activeCount: number }): void {
    const { n, nodes } = this.shape;
    const [before, mostCuts] = [this.cuts, this.cuts + n + 3];
    const mostMembers = this.memberCount + CUTS.newMembersPerNode * nodes;
    for (const name of ['cutStarts', 'multipliers', 'idle'] as const) this.reserve(name, 2 * mostCuts);
    this.reserve('members', mostMembers);
    const [heads, leaving, carrying, flows] = [1, 1, 1, 2].map((words) => this.scratch(words * active.activeCount));
    this.cuts = this.call('separateCuts', {
      ...{ ...active, mostMembers, firstTarget: Math.floor(this.rounds * n * CUTS.goldenTurn) % n },
      ...{ violation: CUTS.violation * this.fineness, creep: CUTS.creep * this.fineness },
      ...{ heads, leaving, carrying, flows, leavingEnds: this.scratch(nodes + 2), visits: this.scratch(nodes + 1) },
    });
    if (this.cuts === before && this.rounds > 0) this.fineness = Math.max(CUTS.finest, this.fineness / 2);
    this.work += CUTS.nanoseconds.flow * this.call('separationSteps');
  }

  private call(name: string, fields: object = {}): number {
    return this.heap.call(name, Object.assign({ cuts: this.cuts }, this.shape, this.blocks, fields));
  }

  private reserve(name: keyof CutState, words: number): void {
    const { heap, blocks } = this;
    if (blocks[name].length >= words) return;
    const larger = heap.allocate(Math.ceil(1.5 * words));
    heap.view(larger, Int32Array).set(heap.view(blocks[name], Int32Array));
    heap.release(blocks[name]);
    blocks[name] = larger;
  }

  private scratch(words: number): Block {
    const block = this.heap.allocate(words);
    this.temporaries.push(block);
    return block;
  }

  private releaseTemporaries(): void {
    for (const block of this.temporaries) this.heap.release(block);
    this.temporaries = [];
  }
}
