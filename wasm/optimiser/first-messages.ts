import { set } from '../lib/words';
import { NO_PRICE } from './lib/messages';
import { int, WEIGHT } from './lib/search';

/** @threads */
export function firstMessages(first: i32, end: i32, quads: i32, arcs: usize, messages: usize): void {
  for (let arc = first; arc < end; arc++) {
    const price = min(NO_PRICE - 1, int(arcs, arc * 3 + WEIGHT));
    for (let d = 0; d < quads * 4; d++) set(messages, arc * quads * 4 + d, d == 0 ? NO_PRICE : price);
  }
}
