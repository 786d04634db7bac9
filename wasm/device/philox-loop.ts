import { LONGEST_RUN, philoxRun, useSeed, WORDS_0 } from '../lib/philox';
import { get, set } from '../lib/words';

export function philoxLoop(first: u32, end: u32, seedLow: u32, seedHigh: u32, calls: u32, counters: usize): void {
  useSeed(seedLow, seedHigh);
  for (let item = first; item < end; item++) {
    const counter = counters + 16 * item;
    const trial = get(counter, 0);
    const major = get(counter, 1);
    const stream = get(counter, 2);
    const minor = get(counter, 3);
    memory.fill(counter, 0, 16);
    for (let done: u32 = 0; done < calls; done += LONGEST_RUN) {
      const count = min(LONGEST_RUN, calls - done);
      philoxRun(trial, major, stream, minor + done, count);
      for (let word: u32 = 0; word < 4; word++) {
        let sum = get(counter, word);
        for (let call: u32 = 0; call < count; call++) sum ^= get(WORDS_0, word * LONGEST_RUN + call);
        set(counter, word, sum);
      }
    }
  }
}
