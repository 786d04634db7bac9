// Twins of the spliced tree's two kernels.
import { STREAM_OFFER, STREAM_UNSEEN_PART } from '../lib/generated/constants';
import { LONGEST_RUN, philoxOfLists, philoxRun, useSeed, WORDS_0 } from '../lib/philox';
import { ownData } from '../lib/threads';
import { at, get, set } from '../lib/words';

const LOWS = ownData(4 * LONGEST_RUN);
const HIGHS = ownData(4 * LONGEST_RUN);

/** One thread can keep a key and a vertex together, so the first run does the work of both. */
export function pieceOffers(
  first: u32,
  end: u32,
  seedLow: u32,
  seedHigh: u32,
  firstTrial: u32,
  keyMask: u32,
  n: u32,
  mostPieces: u32,
  level: u32,
  highKey: u32,
  findsVertex: u32,
  pieceOf: usize,
  lightest: usize,
): void {
  useSeed(seedLow, seedHigh);
  const quads = (n + 3) / 4;
  for (let item = first; item < end && !findsVertex;) {
    const count = min(LONGEST_RUN, min(end - item, quads - (item % quads)));
    const slot = item / quads;
    const firstVertex = (item % quads) * 4;
    philoxRun(firstTrial + slot, level, STREAM_OFFER, item % quads, count);
    for (let vertex = firstVertex; vertex < min(n, firstVertex + 4 * count); vertex++) {
      const key = get(WORDS_0, (vertex & 3) * LONGEST_RUN + ((vertex - firstVertex) >> 2)) & keyMask;
      const piece = get(pieceOf, slot * n + vertex);
      if (key > highKey || i32(piece) < 0) continue;
      const held = at(lightest, 2 * (slot * mostPieces + piece));
      const offer = max((u64(get(held, 0)) << 32) | get(held, 1), (u64(~key) << 32) | ~vertex);
      set(held, 0, u32(offer >> 32));
      set(held, 1, u32(offer));
    }
    item += count;
  }
}

export function secondParts(
  first: u32,
  end: u32,
  seedLow: u32,
  seedHigh: u32,
  firstTrial: u32,
  n: u32,
  words: usize,
): void {
  useSeed(seedLow, seedHigh);
  for (let id = first; id < end;) {
    const vertex = id % n;
    const count = min(LONGEST_RUN, min(end - id, n - vertex));
    for (let call: u32 = 0; call < count; call++) {
      set(LOWS, call, min(vertex + call, get(words, id + call)));
      set(HIGHS, call, max(vertex + call, get(words, id + call)));
    }
    philoxOfLists(firstTrial + id / n, LOWS, STREAM_UNSEEN_PART, HIGHS, count);
    memory.copy(at(words, id), WORDS_0, 4 * count);
    id += count;
  }
}
