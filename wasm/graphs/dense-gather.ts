import { TILE_BITS } from '../lib/generated/constants';
import { listOf, loadOffer, offerAt, storeOffer } from '../lib/quads';
import { at, get } from '../lib/words';

export function denseGather(
  first: u32,
  end: u32,
  wordsPerTrial: u32,
  mostRows: u32,
  lanes: u32,
  rowQuads: usize,
  best: usize,
  offers: usize,
): void {
  for (let item = first; item < end; item++) {
    const slot = item / mostRows;
    const row = item % mostRows;
    const rows = listOf(rowQuads, slot, wordsPerTrial);
    if (row >= get(rows, 0)) continue;
    const quad = get(rows, 1 + row);
    for (let members = quad >> 28; members != 0; members &= members - 1) {
      let found = u64.MAX_VALUE;
      for (let lane: u32 = 0; lane < lanes; lane++) {
        found = min(found, loadOffer(at(best, 8 * ((slot * lanes + lane) * mostRows + row) + ctz(members))));
      }
      storeOffer(offerAt(offers, 32 * wordsPerTrial * slot + 4 * (quad & TILE_BITS) + ctz(members)), found);
    }
  }
}
