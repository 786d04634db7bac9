import { listOf } from '../lib/quads';
import { get, lowBits, set } from '../lib/words';

/** Items come in order, so the count goes on from the word before. */
export function listQuads(first: u32, end: u32, wordsPerTrial: u32, limit: u32, vertices: usize, quads: usize): void {
  for (let item = first; item < end; item++) {
    const index = item % wordsPerTrial;
    if (index * 32 >= limit) continue;
    const list = listOf(quads, item / wordsPerTrial, wordsPerTrial);
    let count = index == 0 ? 0 : get(list, 0);
    let tile = 8 * index;
    for (let word = get(vertices, item) & lowBits(limit - 32 * index); word != 0; word >>= 4) {
      if (word & 15) set(list, ++count, tile | (word << 28));
      tile++;
    }
    set(list, 0, count);
  }
}
