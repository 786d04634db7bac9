// Runs populations on a device. Nothing is read back until they have been measured.
import type { Kernel, Words } from '../../device/backend.js';
import { BINS, DEGREES } from '../../device/generated/constants.js';
import { draftMembers, renewMembers, samplePairs, takeCensus } from '../../device/generated/kernels.js';
import type { Runner } from '../../device/kernel-runner.js';
import { driftBetween, nudged } from './drift.js';
import { type Layout, layOut, PARTS } from './layout.js';
import { censusOf, weightsOf } from './reading.js';
import type { CavityTask, Reading } from './task.js';

type Buffers = Record<'degreeLaws' | 'rootEdges' | 'records' | 'drafts' | 'costSums' | 'bins' | 'census', Words>;
type Job = Layout['fields'] & Buffers & Record<'firstPopulation' | 'step' | 'part' | 'slowSlots', number>;

/**
 * The sizes of the levels answer each other late, and left alone they swing for ever, which makes the weight too low.
 * Slow members, so many in 16, remember the past and damp that. The law that the population settles to is the same.
 */
const SLOW_SLOTS = 3;
/** They must not remember the arbitrary start. */
const FIRST_SLOW_SWEEP = 6;

/** Populations that share their buffers and dispatches. */
class Batch {
  private readonly job: Job;

  constructor(
    private readonly runner: Runner,
    private readonly task: CavityTask,
    private readonly layout: Layout,
    private readonly onSweep: () => void,
  ) {
    const { members, slots, quads, levels } = layout.fields;
    const forEach = (words: number): Words => runner.allocate(task.populations * words);
    this.job = {
      ...layout.fields,
      firstPopulation: task.firstPopulation,
      step: 0,
      part: 0,
      slowSlots: 0,
      degreeLaws: runner.upload(layout.degreeLaws),
      rootEdges: runner.upload(layout.rootEdges),
      records: forEach(8 * quads * members),
      drafts: forEach(8 * quads * slots),
      costSums: forEach(2 * slots),
      bins: forEach(4 * BINS),
      census: forEach(2 * (DEGREES + 3 * levels)),
    };
  }

  async readings(): Promise<Reading[]> {
    const { runner, task, layout, job } = this;
    const { populations, settling, sweeps, censusSweeps } = task;
    // Drafts of zeros make members that are content at any level.
    for (let part = 0; part < PARTS; part++)
      await runner.run(renewMembers, { ...job, part }, populations * job.slots, job.quads);
    await this.sweep(settling);
    runner.clear(job.costSums);
    runner.clear(job.bins);
    await this.sweep(sweeps - censusSweeps, [samplePairs]);
    await this.sweep(censusSweeps, [samplePairs, takeCensus]);
    const spans = [job.costSums, job.bins, job.census].map((buffer) => ({ buffer }));
    const measured = await runner.borrow(spans, (parts) =>
      Array.from({ length: populations }, (_, index) => {
        const [costSums, bins, census] = parts.map((words) => this.shareOf(words, index));
        return {
          ...weightsOf(task, layout, costSums, bins),
          census: censusSweeps > 0 ? censusOf(task, layout, census) : null,
        };
      }),
    );
    const drifts = task.driftSweeps > 0 ? await this.drifts() : null;
    return measured.map((reading, index) => ({ ...reading, drift: drifts && drifts[index] }));
  }

  private shareOf(words: Uint32Array, index: number): Uint32Array {
    const length = words.length / this.task.populations;
    return words.subarray(index * length, (index + 1) * length);
  }

  /** Runs the same steps twice, from the population and from a nudged copy of it. */
  private async drifts(): Promise<number[]> {
    const { runner, task, layout, job } = this;
    const [start, step] = [await runner.read(job.records, job.records.length), job.step];
    const copy = nudged(start, layout);
    const ends: Uint32Array[] = [];
    for (const records of [start, copy]) {
      runner.write(job.records, records);
      job.step = step;
      await this.sweep(task.driftSweeps);
      ends.push(await runner.read(job.records, job.records.length));
    }
    const distance = (one: Uint32Array, other: Uint32Array, index: number): number =>
      driftBetween(this.shareOf(one, index), this.shareOf(other, index), layout);
    return Array.from({ length: task.populations }, (_, i) => distance(ends[0], ends[1], i) / distance(start, copy, i));
  }

  private async sweep(sweeps: number, measures: Kernel<Job>[] = []): Promise<void> {
    const { runner, job, layout } = this;
    const { populations } = this.task;
    const renewed = populations * job.slots;
    for (let sweep = 0; sweep < sweeps; sweep++) {
      job.slowSlots = job.step < FIRST_SLOW_SWEEP * PARTS ? 0 : SLOW_SLOTS;
      for (let part = 0; part < PARTS; part++) {
        job.step++;
        job.part = part;
        await runner.run(draftMembers, job, renewed * job.quads, layout.draftCost);
        if (measures.includes(samplePairs)) await runner.run(samplePairs, job, populations * job.pairs, 2 * job.quads);
        if (measures.includes(takeCensus)) await runner.run(takeCensus, job, renewed, 2 * layout.draftCost);
        await runner.run(renewMembers, job, renewed, job.quads);
      }
      this.onSweep();
    }
  }
}

/** `onProgress` counts populations. */
export async function evolve(runner: Runner, task: CavityTask, onProgress: (done: number) => void): Promise<Reading[]> {
  const layout = layOut(task);
  // A GPU wants wide dispatches, and a processor wants one population in its cache.
  const together = runner.onGpu
    ? Math.max(1, Math.floor(runner.maxBufferWords / (8 * layout.fields.quads * task.members)))
    : 1;
  const sweeps = task.settling + task.sweeps + 2 * task.driftSweeps;
  const readings: Reading[] = [];
  while (readings.length < task.populations) {
    const populations = Math.min(together, task.populations - readings.length);
    const part = { ...task, firstPopulation: task.firstPopulation + readings.length, populations };
    let swept = 0;
    const onSweep = (): void => onProgress(readings.length + (populations * ++swept) / sweeps);
    try {
      readings.push(...(await new Batch(runner, part, layout, onSweep).readings()));
    } finally {
      runner.releaseAll();
    }
  }
  return readings;
}
