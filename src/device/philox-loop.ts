import type { Seeded } from '../math/philox.js';
import { philoxLoop } from './generated/kernels.js';
import type { Runner } from './kernel-runner.js';

export interface PhiloxRequest extends Seeded {
  /** Thread i starts from this counter, with i added to its second word. */
  counter: number[];
  threads: number;
  calls: number;
}

export interface PhiloxResult {
  /** The XOR of the first thread's outputs. */
  words: number[];
  seconds: number;
}

/** Host side of the philox-loop kernel. */
export async function runPhiloxLoop(
  runner: Runner,
  { counter, threads, ...fields }: PhiloxRequest,
): Promise<PhiloxResult> {
  try {
    const counters = runner.upload(
      new Uint32Array(4 * threads).map((_, i) => counter[i % 4] + (i % 4 === 1 ? i >> 2 : 0)),
    );
    await runner.drain();
    const startedAt = runner.now();
    await runner.run(philoxLoop, { ...fields, counters }, threads, fields.calls);
    const words = [...(await runner.read(counters, 4))];
    return { words, seconds: runner.now() - startedAt };
  } finally {
    runner.releaseAll();
  }
}
