import type { Span, Words } from '../../device/backend.js';
import { TALLY_WORDS } from '../../device/generated/constants.js';
import { lazyOffers, lazySums, setBits } from '../../device/generated/kernels.js';
import { lawOnDevice, type Tally, tallyAt, weighingCost } from '../../graphs/tallies.js';
import { type Batch, drawFields, perTrial, roomFor } from '../../graphs/trial-batch.js';
import { wordsFor } from '../../graphs/vertex-set.js';
import { concatenate } from '../../math/arrays.js';
import { KEY_COUNT } from '../../math/philox.js';
import type { Step } from './steps.js';

type Output = Record<'counts' | 'keys' | 'edges' | 'pool' | 'tallies', Words>;

/** Gets a level's sure offers: as keys, which are only lent, or already weighed. */
export interface Taker {
  keys(slot: number, keys: Uint32Array, edges: Uint32Array): Promise<void>;
  tally(slot: number, tally: Tally): void;
  /** The time of each trial's root edge, if the level hangs from one. */
  rootTimes: number[] | null;
}

/** A run of words of every trial, drawn and read together. */
interface Chunk {
  closed: Words;
  wordsPerTrial: number;
  firstWord: number;
  offset: number;
  words: number;
}

/** Half of the smallest binding that WebGPU allows. A trial with more words has a batch to itself. */
const WORDS_PER_BUFFER = 1 << 24;
/** Keys are streamed in chunks of about this many, so that no other buffer grows with n. */
const KEYS_PER_CHUNK = 1 << 20;

/** The device's side of lazy greedy trees: which vertices are in them, and the offers of the others. */
export class LazyLevels {
  /** Vertex v of the trial in a slot has the number slot × stride + v. */
  readonly stride: number;
  private readonly closed: Words[] = [];
  private readonly output: Output;
  private readonly rootTimes: Words;
  private readonly wordsPerTrial: number;
  private readonly wordsPerBuffer: number;

  constructor(private readonly batch: Batch) {
    const { runner, spec, trials } = batch;
    this.wordsPerTrial = wordsFor(spec.n);
    this.stride = 32 * this.wordsPerTrial;
    this.wordsPerBuffer = Math.min(WORDS_PER_BUFFER, batch.maxBufferWords);
    for (let left = this.wordsPerTrial; left > 0; left -= this.wordsPerBuffer) {
      this.closed.push(runner.allocate(trials * Math.min(left, this.wordsPerBuffer)));
    }
    this.rootTimes = runner.allocate(2 * trials);
    this.output = {
      counts: runner.allocate(2 * trials),
      keys: runner.allocate(0),
      edges: runner.allocate(0),
      pool: runner.allocate(0),
      tallies: runner.allocate(TALLY_WORDS * trials),
    };
  }

  /**
   * Hands the sure offers to `take`, and returns each trial's other offers, as a vertex and a key each.
   * Null if there were more than had room.
   */
  async draw(step: Step, isLast: boolean, take: Taker): Promise<Uint32Array[] | null> {
    const { batch, output, rootTimes } = this;
    const { runner, trials, keepTrees } = batch;
    const { level, limit, sureKey, highKey } = step;
    const takesAll = step.size === null;
    const openPerWord = (32 * step.open) / (batch.spec.n - 1);
    const takenPerWord = openPerWord * (takesAll ? 1 : sureKey / KEY_COUNT);
    const pooledPerWord = takesAll ? 0 : (openPerWord * (highKey + 1 - sureKey)) / KEY_COUNT;
    // The host needs the root edge's own key.
    const law = level > 0 ? lawOnDevice(batch) : null;
    const { kernel, listedPerWord, tallyWords, costPerOffer } =
      law === null
        ? { kernel: lazyOffers, listedPerWord: takenPerWord, tallyWords: 0, costPerOffer: keepTrees ? 1.5 : 0.2 }
        : { kernel: lazySums, listedPerWord: 0, tallyWords: TALLY_WORDS, costPerOffer: weighingCost(batch) };
    const chunks = this.chunks(
      wordsFor(limit),
      trials > 1 ? Infinity : Math.ceil(KEYS_PER_CHUNK / (listedPerWord + pooledPerWord)),
    );
    const longest = chunks.reduce((most, { words }) => Math.max(most, words), 0);
    const roomOf = (perWord: number): number => Math.min(step.open, roomFor(batch, longest * perWord));
    const [room, poolRoom] = [tallyWords > 0 ? 0 : roomOf(listedPerWord), roomOf(pooledPerWord)];
    const spans = this.reserve({
      counts: 2,
      keys: room,
      edges: keepTrees ? 2 * room : 0,
      pool: 2 * poolRoom,
      tallies: tallyWords,
    });
    if (take.rootTimes) runner.write(rootTimes, new Uint32Array(Float64Array.from(take.rootTimes).buffer));
    const job = {
      ...drawFields(batch),
      ...output,
      level,
      limit,
      sureKey,
      highKey,
      room,
      poolRoom,
      takesAll: Number(takesAll),
      parents: keepTrees ? step.parents : 0,
      rootTimes,
      rate: take.rootTimes ? 0 : step.parents,
      law: law ?? 0,
    };
    const itemCost = (takesAll ? 1 : 9) + Math.min(8, takenPerWord + pooledPerWord) + takenPerWord * costPerOffer;

    const pools = perTrial(batch, (): Uint32Array[] => []);
    let overflowed = false;
    const produce = async (index: number): Promise<Span[]> => {
      runner.clear(output.counts);
      if (tallyWords > 0) runner.clear(output.tallies);
      await runner.run<typeof job & Chunk>(
        kernel,
        { ...job, ...chunks[index] },
        trials * chunks[index].words,
        itemCost,
      );
      return spans;
    };
    const use = async ([counts, keys, edges, lentPool, tallies]: Uint32Array[]): Promise<void> => {
      const pool = lentPool.slice();
      for (let slot = 0; slot < trials; slot++) {
        const [taken, pooled] = [counts[2 * slot], counts[2 * slot + 1]];
        if ((overflowed ||= taken > room || pooled > poolRoom)) return;
        if (pooled > 0) pools[slot].push(pool.subarray(2 * slot * poolRoom, 2 * (slot * poolRoom + pooled)));
        if (tallyWords > 0) take.tally(slot, tallyAt(tallies, slot));
        else if (taken > 0)
          await take.keys(slot, keys.subarray(slot * room, slot * room + taken), edges.subarray(2 * slot * room));
      }
    };
    await runner.stream(chunks.length, produce, use, isLast);
    return overflowed ? null : takesAll ? [] : pools.map(concatenate);
  }

  /** Closes the vertices that the host chose. */
  async close(ids: Uint32Array): Promise<void> {
    const { runner } = this.batch;
    for (const [index, bits] of this.closed.entries()) {
      const firstBit = 32 * this.wordsPerBuffer * index;
      const listed = runner.upload(
        this.closed.length === 1 ? ids : ids.filter((id) => id >= firstBit && id < firstBit + 32 * bits.length),
      );
      await runner.run(setBits, { firstBit, listed, bits }, listed.length, 1);
      runner.release(listed);
    }
  }

  release(): void {
    this.batch.runner.release(this.rootTimes, ...this.closed, ...Object.values(this.output));
  }

  private chunks(endWord: number, mostWords: number): Chunk[] {
    const chunks: Chunk[] = [];
    for (const [index, closed] of this.closed.entries()) {
      const wordsPerTrial = closed.length / this.batch.trials;
      const firstWord = index * this.wordsPerBuffer;
      const end = Math.min(wordsPerTrial, endWord - firstWord);
      const words = Math.ceil(end / Math.max(1, Math.ceil(end / mostWords)));
      for (let offset = 0; offset < end; offset += words) {
        chunks.push({ closed, wordsPerTrial, firstWord, offset, words: Math.min(words, end - offset) });
      }
    }
    return chunks;
  }

  /** Makes each buffer hold this many words for each trial. */
  private reserve(wordsOf: Record<keyof Output, number>): Span[] {
    const { runner, trials } = this.batch;
    return (['counts', 'keys', 'edges', 'pool', 'tallies'] as const).map((name) => {
      const words = trials * wordsOf[name];
      if (this.output[name].length < words) {
        runner.release(this.output[name]);
        this.output[name] = runner.allocate(words);
      }
      return { buffer: this.output[name], words };
    });
  }
}
