import { EDGE_WORDS, type EdgeSearch, type Words } from '../model/backend.js';
import { DeviceError } from '../model/errors.js';
import type { Batch } from './batch.js';
import type { Runner } from './runner.js';

/** What a search kernel needs from the forest. */
export type SearchBuffers = Pick<EdgeSearch<Words>, 'links' | 'edges' | 'roots' | 'counts' | 'capacity'>;

/** Each round at least halves the components that have a live edge. */
const MOST_ROUNDS = 40;
/** With fewer live edges than this, a readback costs more than a few wasted rounds. */
const FEW_EDGES = 20_000;
const ROUNDS_PER_READBACK = 3;
const EDGES_PER_READBACK = 1 << 18;
const PICK_COST = 4;
const HOOK_COST = 2;

/** The components of a batch's graphs, and a list of edges between them that Borůvka can merge. */
export class Forest {
  /** The most edges that the list can ever hold. */
  readonly mostEdges: number;
  private readonly runner: Runner;
  private buffers: SearchBuffers;
  private liveLists: Words[] = [];

  constructor(batch: Batch, vertices: number) {
    const runner = (this.runner = batch.runner);
    this.mostEdges = Math.floor(batch.maxBufferWords / EDGE_WORDS);
    const [edges, roots] = [runner.allocate(0), runner.allocate(0)];
    this.buffers = { links: runner.allocate(vertices), counts: runner.allocate(MOST_ROUNDS), edges, roots, capacity: 0 };
  }

  get links(): Words {
    return this.buffers.links;
  }

  /**
   * Refills the list by `search`, and returns how many edges it found. On overflow the list grows
   * and the search runs again; only a count above `mostEdges` leaves the list incomplete.
   */
  async fill(room: number, search: (buffers: SearchBuffers) => Promise<void>): Promise<number> {
    for (let wanted = Math.min(room, this.mostEdges); ; ) {
      this.reserve(wanted);
      this.runner.write(this.buffers.counts, new Uint32Array(MOST_ROUNDS));
      await search(this.buffers);
      [wanted] = await this.runner.read(this.buffers.counts, 1);
      if (wanted <= this.buffers.capacity || wanted > this.mostEdges) return wanted;
    }
  }

  /** Runs Borůvka on the list's `count` edges until none joins two components. */
  async merge(count: number): Promise<void> {
    const { runner, buffers } = this;
    if (this.liveLists.length === 0) this.liveLists = [0, 1].map(() => runner.allocate(buffers.capacity));
    for (let round = 0, liveAtMost = count; liveAtMost > 0; round++) {
      if (round === MOST_ROUNDS) throw new DeviceError('Borůvka did not finish: this device computes wrongly (try `hoptree doctor`)');
      const job = { ...buffers, round, live: this.liveLists[round % 2], wasLive: this.liveLists[1 - (round % 2)] };
      await runner.run('boruvkaPick', job, liveAtMost, PICK_COST);
      const worthAsking = round > 0 && (liveAtMost > FEW_EDGES || round % ROUNDS_PER_READBACK === 0);
      if (worthAsking) [liveAtMost] = await runner.read(buffers.counts, 1, round);
      await runner.run('boruvkaHook', job, liveAtMost, HOOK_COST);
    }
  }

  /** The list's first `count` edges, in pieces of bounded size. */
  async *edges(count: number): AsyncGenerator<Uint32Array> {
    for (let first = 0; first < count; first += EDGES_PER_READBACK) {
      yield await this.runner.read(this.buffers.edges, EDGE_WORDS * Math.min(EDGES_PER_READBACK, count - first), EDGE_WORDS * first);
    }
  }

  close(): void {
    const { links, edges, roots, counts } = this.buffers;
    this.runner.release(links, edges, roots, counts, ...this.liveLists);
  }

  private reserve(capacity: number): void {
    if (capacity <= this.buffers.capacity) return;
    const { runner } = this;
    runner.release(this.buffers.edges, this.buffers.roots, ...this.liveLists.splice(0));
    this.buffers = { ...this.buffers, capacity, edges: runner.allocate(EDGE_WORDS * capacity), roots: runner.allocate(2 * capacity) };
  }
}
