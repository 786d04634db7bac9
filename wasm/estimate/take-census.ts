import { DEGREES, NEVER } from '../lib/generated/constants';
import { useSeed } from '../lib/philox';
import { add, at, get } from '../lib/words';
import { costOfLeavingOut, leastCostWithParent, rootEdgeOf, tickOf } from './lib/drafts';
import { nextBatch, RECORDS, startSlots, usePopulation, WEIGHTS } from './lib/neighbours';
import { lane } from './lib/population';

/** Goes through the neighbours of the slot that was started. The first to offer `price` is the parent. */
function countMember(tally: usize, level: u32, half: usize, price: i32, edge: u32): void {
  let degree: u32 = 1;
  for (let calls = nextBatch(); calls > 0; calls = nextBatch()) {
    for (let k: u32 = 0; k < 4 * calls; k++) {
      const record: usize = get(RECORDS, k);
      const weight = lane(WEIGHTS, k);
      const asChild = min(0, lane(record + half, level) + weight);
      if (lane(record, level) + weight - asChild == price) {
        edge = weight;
        price = -1;
      } else degree += u32(asChild < 0);
    }
  }
  add(tally, min(degree, DEGREES - 1), 1);
  add(tally, DEGREES + 3 * level, 1);
  if (add(tally, DEGREES + 3 * level + 1, edge) > ~edge) add(tally, DEGREES + 3 * level + 2, 1);
}

export function takeCensus(
  first: u32,
  end: u32,
  seedLow: u32,
  seedHigh: u32,
  firstPopulation: u32,
  step: u32,
  members: u32,
  nearMembers: u32,
  slots: u32,
  nearSlots: u32,
  quads: u32,
  levels: u32,
  terminalLimit: u32,
  nearCutoff: u32,
  farCutoff: u32,
  fallback: i32,
  degreeLaws: usize,
  drafts: usize,
  rootEdges: usize,
  records: usize,
  census: usize,
): void {
  useSeed(seedLow, seedHigh);
  const half: usize = 16 * quads;
  for (let item = first; item < end; item++) {
    const population = item / slots;
    const slot = item % slots;
    const draft = drafts + 2 * half * item;
    const tick = tickOf(firstPopulation + population, step, slots, slot);
    const leftOut = costOfLeavingOut(tick, terminalLimit);
    const withParent = leastCostWithParent(draft, quads);
    const rootEdge = slot < nearSlots ? rootEdgeOf(rootEdges, slot, tick) : NEVER;
    const atRoot = slot < nearSlots && lane(draft + half, 0) + rootEdge < min(leftOut, withParent);
    if (!atRoot && withParent >= leftOut) continue;
    let level: u32 = 0;
    while (!atRoot && lane(draft, level) + lane(draft + half, level) > withParent) level++;

    const firstRecord = records + 2 * half * population * members;
    usePopulation(firstPopulation + population, firstRecord, quads, members, nearMembers, nearCutoff, farCutoff);
    startSlots(step, slot, 1, nearSlots, degreeLaws);
    const tally = at(census, (2 * population + u32(slot >= nearSlots)) * (DEGREES + 3 * levels));
    countMember(tally, level, half, atRoot ? -1 : lane(draft, level), atRoot ? rootEdge : fallback);
  }
}
