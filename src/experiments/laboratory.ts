import type { Simulator } from '../engine/simulator.js';
import { counted } from '../io/describe.js';
import { REVISION, revisionField } from '../model/result.js';
import type { Spec } from '../model/spec.js';
import {
  cellOf,
  currentPoolKey,
  hasWrongRootEdge,
  recordLine,
  toRecord,
  type TrialRecord,
  wrongRootEdgeNotice,
} from './record.js';
import { ResultFile } from './result-file.js';
import { TrialStore } from './trial-store.js';

export interface LaboratoryOptions {
  /** Called when the first trial has to run, so that a finished sweep starts no browser. */
  openSimulator: () => Promise<Simulator>;
  signal: AbortSignal;
  onNotice: (message: string) => void;
  /** Told of each distinct trial, whether read from the file or run. */
  onRecord?: (key: string, record: TrialRecord) => void;
}

/** Runs trials on one simulator, remembers which exist, and appends new ones to a result file. */
export class Laboratory {
  simulator: Simulator | null = null;
  private file: ResultFile | null = null;
  private readonly stores = new Map<string, TrialStore>();

  private constructor(private readonly options: LaboratoryOptions) {}

  static async open(path: string | undefined, options: LaboratoryOptions): Promise<Laboratory> {
    const laboratory = new Laboratory(options);
    if (path === undefined) return laboratory;
    const otherRevisions = new Map<number, number>();
    let wrong = 0;
    const read = (record: TrialRecord, key: string): void => {
      const { revision = 1 } = record;
      if (!laboratory.remember(key, record)) return;
      if (hasWrongRootEdge(record)) wrong++;
      else if (revision !== (revisionField(record.spec).revision ?? 1))
        otherRevisions.set(revision, (otherRevisions.get(revision) ?? 0) + 1);
    };
    laboratory.file = await ResultFile.open(path, read, options.onNotice);
    const consequence = 'their lines stay as they are, and any that are asked for run again';
    if (wrong > 0) options.onNotice(`${path} has ${wrongRootEdgeNotice(wrong)}: ${consequence}`);
    for (const [revision, count] of otherRevisions) {
      options.onNotice(
        `${path} has ${counted(count, 'trial')} from revision ${revision} of the search, ` +
          `and this is revision ${REVISION}: ${consequence}`,
      );
    }
    return laboratory;
  }

  /** The runs of consecutive trials that are missing from a range. */
  missing(spec: Spec, first: number, end: number): Spec[] {
    const store = this.stores.get(currentPoolKey(spec));
    if (!store) return first < end ? [{ ...spec, firstTrial: first, trials: end - first }] : [];
    const runs: Spec[] = [];
    for (let trial = first; trial < end; trial++) {
      const firstTrial = trial;
      while (trial < end && !store.has(trial)) trial++;
      if (trial > firstTrial) runs.push({ ...spec, firstTrial, trials: trial - firstTrial });
    }
    return runs;
  }

  async run(spec: Spec, onProgress: (fraction: number, saved: number) => void): Promise<void> {
    const simulator = (this.simulator ??= await this.options.openSimulator());
    const cell = cellOf(spec);
    const key = currentPoolKey(spec);
    const unsaved: TrialRecord[] = [];
    await simulator.run(spec, {
      signal: this.options.signal,
      onTrial: (trial) => void unsaved.push(toRecord(cell, simulator.device, trial)),
      // Progress follows every batch, which makes one write of it.
      onProgress: ({ fraction, done }) => {
        const batch = unsaved.splice(0);
        if (batch.length > 0) this.file?.append(batch.map(recordLine).join(''));
        for (const record of batch) this.remember(key, record);
        onProgress(fraction, done);
      },
    });
  }

  async close(): Promise<void> {
    await this.simulator?.close();
    this.file?.close();
  }

  /** False for a trial that was known already. */
  private remember(key: string, record: TrialRecord): boolean {
    const store = this.stores.get(key) ?? new TrialStore();
    this.stores.set(key, store);
    const isNew = store.add(record);
    if (isNew) this.options.onRecord?.(key, record);
    return isNew;
  }
}
