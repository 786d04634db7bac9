import { drawn, philox } from '../model/philox.js';
import type { Twin } from './twin.js';

export const philoxLoop: Twin<'philoxLoop'> = (job, first, end) => {
  const { counters, calls } = job;
  for (let item = first; item < end; item++) {
    const counter = counters.subarray(4 * item, 4 * item + 4);
    const [trial, major, stream, minor] = counter;
    counter.fill(0);
    for (let call = 0; call < calls; call++) {
      philox(job, trial, major, stream, minor + call);
      for (let word = 0; word < 4; word++) counter[word] ^= drawn[word];
    }
  }
};
