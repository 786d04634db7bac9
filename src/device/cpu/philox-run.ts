import { drawn, philox, type Seeded } from '../../math/philox.js';
import moduleBytes from './philox-run.wat';

export const LONGEST_RUN = 1024;

interface Runs {
  memory: { buffer: ArrayBuffer };
  run: (
    seedLow: number,
    seedHigh: number,
    trial: number,
    major: number,
    stream: number,
    minor: number,
    count: number,
  ) => void;
}

function plainRuns(): Runs {
  const planes = new Int32Array(4 * LONGEST_RUN);
  return {
    memory: planes,
    run(seedLow, seedHigh, trial, major, stream, minor, count): void {
      for (let call = 0; call < count; call++) {
        philox({ seedLow, seedHigh }, trial, major, stream, minor + call);
        for (let word = 0; word < 4; word++) planes[word * LONGEST_RUN + call] = drawn[word];
      }
    },
  };
}

function fastestRuns(): Runs {
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(moduleBytes)).exports as unknown as Runs;
  } catch {
    // A page's security policy may forbid WebAssembly.
    return plainRuns();
  }
}

const { memory, run } = fastestRuns();

/** The output of the latest run: word w of call i is at w × LONGEST_RUN + i. */
export const runWords = new Int32Array(memory.buffer, 0, 4 * LONGEST_RUN);

/** Makes up to LONGEST_RUN calls, on the counters from `minor` up. */
export function philoxRun(
  seed: Seeded,
  trial: number,
  major: number,
  stream: number,
  minor: number,
  count: number,
): void {
  run(seed.seedLow, seed.seedHigh, trial, major, stream, minor, count);
}
