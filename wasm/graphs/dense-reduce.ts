import {
  addHits,
  FLAGGED,
  FLAGS,
  flagTiles,
  HIT_HIGHS,
  HIT_KEYS,
  HIT_LOWS,
  listFlagged,
  refineHits,
} from '../lib/dense-tiles';
import { NO_PARENT, STREAM_DENSE_TILE, TILE_BITS } from '../lib/generated/constants';
import { LONGEST_RUN, philoxOfLists, useSeed } from '../lib/philox';
import { listOf, loadOffer, offerAt, storeOffer } from '../lib/quads';
import { ownData } from '../lib/threads';
import { at, get, set } from '../lib/words';

const LOW_TILES = ownData(4 * LONGEST_RUN);
const HIGH_TILES = ownData(4 * LONGEST_RUN);

/** The flags of the edges from the members of one quad to those of a later one. */
function cellsOf(lowQuad: u32, highQuad: u32): u32 {
  return (lowQuad >> 28) * (((highQuad >> 28) * 0x00204081) & 0x01010101);
}

function pairTiles(rowTile: u32, columns: usize, count: u32): void {
  if (ASC_FEATURE_SIMD) {
    for (let column: u32 = 0; column < count; column += 4) {
      const tiles = v128.and(v128.load(at(columns, column)), i32x4.splat(TILE_BITS));
      v128.store(at(LOW_TILES, column), i32x4.min_u(tiles, i32x4.splat(rowTile)));
      v128.store(at(HIGH_TILES, column), i32x4.max_u(tiles, i32x4.splat(rowTile)));
    }
  } else {
    for (let column: u32 = 0; column < count; column++) {
      set(LOW_TILES, column, min(rowTile, get(columns, column) & TILE_BITS));
      set(HIGH_TILES, column, max(rowTile, get(columns, column) & TILE_BITS));
    }
  }
}

/** Lists the edges between a quad and some columns whose top byte is at most `highByte`. */
function findHits(trial: u32, rowQuad: u32, columns: usize, count: u32, highByte: u32): u32 {
  const rowTile = rowQuad & TILE_BITS;
  pairTiles(rowTile, columns, count);
  philoxOfLists(trial, LOW_TILES, STREAM_DENSE_TILE, HIGH_TILES, count);
  flagTiles(count, highByte);
  let hits: u32 = 0;
  for (let each: u32 = 0, flagged = listFlagged(count); each < flagged; each++) {
    const column = get(FLAGGED, each);
    const quad = get(columns, column);
    const tile = quad & TILE_BITS;
    const cells = (rowTile <= tile ? cellsOf(rowQuad, quad) : 0) | (rowTile >= tile ? cellsOf(quad, rowQuad) : 0);
    hits = addHits(hits, column, get(FLAGS, column) & cells, min(rowTile, tile), max(rowTile, tile));
  }
  return hits;
}

/** @threads */
export function denseReduce(
  first: u32,
  end: u32,
  seedLow: u32,
  seedHigh: u32,
  firstTrial: u32,
  keyMask: u32,
  wordsPerTrial: u32,
  highKey: u32,
  mostRows: u32,
  lanes: u32,
  passes: u32,
  passNumber: u32,
  hasFloors: u32,
  rowQuads: usize,
  columns: usize,
  best: usize,
  floors: usize,
): void {
  useSeed(seedLow, seedHigh);
  for (let item = first; item < end; item++) {
    const slot = item / mostRows / lanes;
    const rows = listOf(rowQuads, slot, wordsPerTrial);
    if (item % mostRows >= get(rows, 0)) continue;
    const rowQuad = get(rows, 1 + (item % mostRows));
    const level = listOf(columns, slot, wordsPerTrial);
    const share = ((item / mostRows) % lanes) * passes + passNumber;
    const perShare = get(level, 0) / (lanes * passes);
    const longerShares = get(level, 0) % (lanes * passes);
    let index = 1 + share * perShare + min(share, longerShares);
    const endIndex = index + perShare + u32(share < longerShares);
    const found = at(best, 8 * item);
    for (let row: u32 = 0; row < 4 && passNumber == 0; row++)
      storeOffer(at(found, row), (u64(highKey) << 32) | NO_PARENT);

    while (index < endIndex) {
      let highByte: u32 = 0;
      for (let row: u32 = 0; row < 4; row++) {
        if ((rowQuad >> (28 + row)) & 1) highByte = max(highByte, (get(found, row) | ~keyMask) >> 24);
      }
      // A high limit falls fast, so it is looked at again sooner.
      const count = min(endIndex - index, max<u32>(8, LONGEST_RUN >> (32 - clz(highByte))));
      const hits = findHits(firstTrial + slot, rowQuad, at(level, index), count, highByte);
      refineHits(firstTrial + slot, hits, keyMask);
      for (let hit: u32 = 0; hit < hits; hit++) {
        const low = get(HIT_LOWS, hit);
        const high = get(HIT_HIGHS, hit);
        const lowIsRow = u32(low >> 2 == (rowQuad & TILE_BITS)) & (rowQuad >> (28 + (low & 3)));
        const vertex = select(low, high, lowIsRow);
        const offer = (u64(get(HIT_KEYS, hit)) << 32) | (low ^ high ^ vertex);
        if (hasFloors && offer <= loadOffer(offerAt(floors, 32 * wordsPerTrial * slot + vertex))) continue;
        storeOffer(at(found, vertex & 3), min(offer, loadOffer(at(found, vertex & 3))));
      }
      index += count;
    }
  }
}
