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
import { EDGE_BYTES, putEdge, reserveEdges, wantsEdges } from '../lib/edge-list';
import { STREAM_DENSE_TILE } from '../lib/generated/constants';
import { philoxRun, useSeed } from '../lib/philox';
import { get } from '../lib/words';

function isWanted(hit: u32, n: u32, lowKey: u32, highKey: u32): bool {
  return get(HIT_KEYS, hit) - lowKey <= highKey - lowKey && get(HIT_HIGHS, hit) < n;
}

/** `span` is at most LONGEST_RUN. @threads */
export function denseScan(
  first: u32,
  end: u32,
  seedLow: u32,
  seedHigh: u32,
  firstTrial: u32,
  keyMask: u32,
  n: u32,
  lowKey: u32,
  highKey: u32,
  capacity: u32,
  latestMark: u32,
  itemsPerTrial: u32,
  span: u32,
  blocks: u32,
  status: usize,
  edges: usize,
): void {
  useSeed(seedLow, seedHigh);
  const pairRows = (blocks + 1) * span;
  for (let item = first; item < end; item++) {
    const slot = item / itemsPerTrial;
    let block = (item % itemsPerTrial) / pairRows;
    let rowTile = (item % itemsPerTrial) % pairRows;
    if (rowTile >= (block + 1) * span) {
      rowTile -= (block + 1) * span;
      block = blocks - 1 - block;
    }
    const firstTile = max(rowTile, block * span);
    const endTile = min((block + 1) * span, (n + 3) / 4);
    if (firstTile >= endTile || !wantsEdges(status, slot, latestMark)) continue;

    const count = endTile - firstTile;
    philoxRun(firstTrial + slot, rowTile, STREAM_DENSE_TILE, firstTile, count);
    flagTiles(count, (highKey | ~keyMask) >> 24);
    let hits: u32 = 0;
    for (let each: u32 = 0, flagged = listFlagged(count); each < flagged; each++) {
      const tile = get(FLAGGED, each);
      hits = addHits(hits, tile, get(FLAGS, tile), rowTile, firstTile + tile);
    }
    refineHits(firstTrial + slot, hits, keyMask);
    let kept: u32 = 0;
    for (let hit: u32 = 0; hit < hits; hit++) kept += u32(isWanted(hit, n, lowKey, highKey));
    let edge = reserveEdges(status, kept, capacity, edges);
    for (let hit: u32 = 0; hit < hits && edge != 0; hit++) {
      if (!isWanted(hit, n, lowKey, highKey)) continue;
      putEdge(edge, slot * n + get(HIT_LOWS, hit), slot * n + get(HIT_HIGHS, hit), get(HIT_KEYS, hit));
      edge += EDGE_BYTES;
    }
  }
}
