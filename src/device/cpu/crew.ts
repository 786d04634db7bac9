// Spreads a twin's items over threads that share its heap. The calling thread leads, and works too. No part waits for
// a helper that has not claimed it, so helpers may start late, or never.
import { threaded } from 'virtual:twins';
import { DeviceError, messageOf } from '../../model/errors.js';
import { fieldOf } from '../backend.js';
import { type Block, type Heap, PAGE_BYTES } from '../wasm/heap.js';
import type { Functions, Program } from '../wasm/program.js';
import { yieldNowAndThen } from '../yield.js';
import { Board } from './board.js';
import type { Brief } from './helper.js';

/** How a platform provides threads. */
export interface Threads {
  /** With the leader. */
  count: number;
  /** Starts a thread that calls `help`, and returns the function that ends it. `onDeath` is told if it ends first. */
  start(brief: Brief, onDeath: (cause: unknown) => void): () => void;
}

const TWIN_NAMES = Object.keys(threaded);
/** In the pacer's units. A part is worth handing over if it takes some microseconds. */
const LEAST_PART_COST = 3000;
const PARTS_PER_THREAD = 6;
/** What starting a helper costs the leader. With k helpers, work W then takes kH + W/k, which is least at k² = W/H. */
const HIRING_COST = 7e5;
/** A page's main thread may not sleep. Any other wakes this often, to hear of a death. */
const SLEEP_MILLISECONDS = 'document' in globalThis ? 0 : 20;

export class Crew {
  /** Once set, the heap may hold half-done work, and helpers may still write to it. */
  failure: Error | null = null;
  private readonly board: Board;
  private readonly twins: Functions[string][];
  private readonly stops: (() => void)[] = [];
  private mostHelpers: number;
  private costSeen = 0;
  /** See `sumsFor` in wasm/lib/threads.ts. */
  private sums: Block | null = null;

  constructor(
    private readonly heap: Heap,
    private readonly shared: NonNullable<Program['shared']>,
    private readonly threads: Threads,
  ) {
    this.board = Board.forThreads(threads.count);
    this.twins = TWIN_NAMES.map((name) => heap.functions[name]);
    this.mostHelpers = threads.count - 1;
  }

  /** Null if the work is not for sharing, and else a promise of its end. `cost` is in the pacer's units. */
  spread(name: string, job: object, first: number, end: number, cost: number): Promise<void> | null {
    const summed = threaded[name];
    if (summed === undefined || Math.min(end - first, cost / LEAST_PART_COST) < 2) return null;
    this.costSeen += cost;
    const wanted = Math.floor(Math.sqrt(this.costSeen / HIRING_COST));
    while (!this.failure && this.stops.length < Math.min(wanted, this.mostHelpers)) this.hire();
    if (this.stops.length === 0) return null;
    const values = this.heap.argumentsOf(name, job, first, end);
    if (summed === null) return this.share(name, values, cost, 0);
    return this.shareSumming(name, values, cost, fieldOf(name, job, summed) as number);
  }

  /** Gives back what it holds in the heap. */
  rest(): void {
    if (this.sums) this.heap.release(this.sums);
    this.sums = null;
  }

  dismiss(): void {
    this.failure ??= new DeviceError('the threads were closed');
    for (const stop of this.stops.splice(0)) stop();
  }

  private hire(): void {
    const helper = this.stops.length;
    const room = this.heap.rooms[1 + helper];
    const onDeath = (cause: unknown): void => {
      if (this.board.hasJoined(helper)) this.failure ??= new DeviceError(`a thread died: ${messageOf(cause)}`);
      // The system, or a page's security policy, allows no more threads. That costs only time.
      else this.mostHelpers = 0;
    };
    try {
      const brief = { ...this.shared, helper, room, board: this.board.buffer, twinNames: TWIN_NAMES };
      this.stops.push(this.threads.start(brief, onDeath));
    } catch (error) {
      onDeath(error);
    }
  }

  private async shareSumming(name: string, values: number[], cost: number, rowWords: number): Promise<void> {
    const { heap } = this;
    const helpers = this.stops.length;
    const wordsPerHelper = 1 + rowWords;
    if (!this.sums || this.sums.length < helpers * wordsPerHelper) {
      this.rest();
      this.sums = heap.allocate(helpers * wordsPerHelper);
    }
    const { sums } = this;
    await this.share(name, values, cost, wordsPerHelper);
    const adding = heap.argumentsOf('addUpSums', { helpers, wordsPerHelper, sums }, 0, rowWords);
    await this.share('addUpSums', adding, (helpers * rowWords) / 8, 0);
    for (let helper = 0; helper < helpers; helper++)
      heap.functions.clearBytes(sums.address + 4 * helper * wordsPerHelper, 4);
  }

  private async share(name: string, values: number[], cost: number, wordsPerSum: number): Promise<void> {
    const { board } = this;
    if (this.failure) throw this.failure;
    const most = Math.min(values[1] - values[0], PARTS_PER_THREAD * (1 + this.stops.length));
    board.post({
      twin: TWIN_NAMES.indexOf(name),
      values,
      parts: Math.min(most, Math.ceil(cost / LEAST_PART_COST)),
      sums: this.sums?.address ?? 0,
      wordsPerSum,
      heapPages: this.heap.bytes / PAGE_BYTES,
    });
    try {
      for (let part = 0; part >= 0; part = board.claim()) board.run(part, this.twins);
    } catch (error) {
      this.dismiss();
      throw error;
    }
    while (!board.awaitEnd(SLEEP_MILLISECONDS)) {
      await yieldNowAndThen();
      if (this.failure) throw this.failure as Error;
    }
  }
}
