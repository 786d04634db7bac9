import { LONGEST_RUN, philoxRun, runWords } from './philox-run.js';
import type { Twin } from './twin.js';

export const philoxLoop: Twin<'philoxLoop'> = (job, first, end) => {
  const { counters, calls } = job;
  for (let item = first; item < end; item++) {
    const counter = counters.subarray(4 * item, 4 * item + 4);
    const [trial, major, stream, minor] = counter;
    counter.fill(0);
    for (let done = 0; done < calls; done += LONGEST_RUN) {
      const count = Math.min(LONGEST_RUN, calls - done);
      philoxRun(job, trial, major, stream, minor + done, count);
      for (let word = 0; word < 4; word++) {
        let sum = 0;
        for (let call = 0; call < count; call++) sum ^= runWords[word * LONGEST_RUN + call];
        counter[word] ^= sum;
      }
    }
  }
};
