// Twins of the two kernels that sum finished trees.
import { TALLY_COUNT, TALLY_WORDS } from '../lib/generated/constants';
import { offerAt } from '../lib/quads';
import { gatherDraws, handIn, KEYS } from '../lib/tally';
import { BLOCK_VALUES, toArrivalTimes, toUniforms } from '../lib/weights';
import { add, at, get, set } from '../lib/words';

/** @threads */
export function weighTree(
  first: u32,
  end: u32,
  n: u32,
  law: u32,
  isLazy: bool,
  keys: usize,
  bands: usize,
  tallies: usize,
): void {
  for (let slot = first / n; slot * n < end; slot++) {
    const endVertex = min(end, (slot + 1) * n);
    for (let vertex = max(first, slot * n + 1); vertex < endVertex; vertex += BLOCK_VALUES) {
      const count = min(BLOCK_VALUES, endVertex - vertex);
      if (isLazy) toArrivalTimes(at(keys, vertex), bands + vertex, count, n, 0);
      else toUniforms(at(keys, vertex), count);
      gatherDraws(count, law, isLazy);
    }
    handIn(tallies, slot);
  }
}

export function weighSteps(
  first: u32,
  end: u32,
  stride: u32,
  terminals: u32,
  talliesPerTrial: u32,
  law: u32,
  offers: usize,
  steps: usize,
  tallies: usize,
): void {
  for (let from = first; from < end;) {
    const slot = from / stride;
    const to = min(from + BLOCK_VALUES, min(end, (slot + 1) * stride));
    for (let id = max(from, slot * stride + 1); id < min(to, slot * stride + terminals); id++)
      add(tallies, TALLY_WORDS * slot * talliesPerTrial + TALLY_COUNT, u32(get(steps, id) == 0));
    for (let step: u32 = 1; step < talliesPerTrial; step++) {
      let count: u32 = 0;
      for (let id = from; id < to; id++) {
        set(KEYS, count, load<u32>(offerAt(offers, id)));
        count += u32(get(steps, id) == step);
      }
      toUniforms(KEYS, count);
      gatherDraws(count, law, false);
      handIn(tallies, slot * talliesPerTrial + step);
    }
    from = to;
  }
}
