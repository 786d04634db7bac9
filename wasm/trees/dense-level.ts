// Twins of the two kernels that choose a dense level.
import { NO_PARENT } from '../lib/generated/constants';
import { loadOffer, offerAt } from '../lib/quads';
import { add, at, bitOf, flipBit, get, set } from '../lib/words';

function bucketOf(key: u32, sureKey: u32, bucketWidth: u32): u32 {
  return key < sureKey ? 0 : 1 + (key - sureKey) / bucketWidth;
}

function endsOf(vertex: u32, parent: u32): u64 {
  return (u64(min(vertex, parent)) << 32) | max(vertex, parent);
}

export function bucketOffers(
  first: u32,
  end: u32,
  stride: u32,
  sureKey: u32,
  bucketWidth: u32,
  bucketsPerTrial: u32,
  offers: usize,
  open: usize,
  buckets: usize,
  chain: usize,
): void {
  for (let id = first; id < end; id++) {
    const offer = loadOffer(offerAt(offers, id));
    if (!bitOf(open, id) || u32(offer) == NO_PARENT) continue;
    const bucket = at(
      buckets,
      2 * ((id / stride) * bucketsPerTrial + bucketOf(u32(offer >> 32), sureKey, bucketWidth)),
    );
    add(bucket, 0, 1);
    set(chain, id, get(bucket, 1));
    set(bucket, 1, id + 1);
  }
}

export function takeOffers(
  first: u32,
  end: u32,
  stride: u32,
  limit: u32,
  sureKey: u32,
  bucketWidth: u32,
  bucketsPerTrial: u32,
  size: u32,
  step: u32,
  offers: usize,
  open: usize,
  buckets: usize,
  chain: usize,
  members: usize,
  steps: usize,
): void {
  for (let id = first; id < end; id++) {
    const offer = loadOffer(offerAt(offers, id));
    if (!bitOf(open, id) || u32(offer) == NO_PARENT || id % stride >= limit) continue;
    const key = u32(offer >> 32);
    const bucket = bucketOf(key, sureKey, bucketWidth);
    const ofTrial = at(buckets, 2 * (id / stride) * bucketsPerTrial);
    let rank: u32 = 0;
    for (let below: u32 = 0; below < bucket && rank < size; below++) rank += get(ofTrial, 2 * below);
    if (bucket != 0 && rank < size && rank + get(ofTrial, 2 * bucket) > size) {
      const ends = endsOf(id % stride, u32(offer));
      for (let next = get(ofTrial, 2 * bucket + 1); next != 0; next = get(chain, next - 1)) {
        const other = loadOffer(offerAt(offers, next - 1));
        rank += u32(u32(other >> 32) == key ? endsOf((next - 1) % stride, u32(other)) < ends : other < offer);
      }
    }
    if (rank >= size) continue;
    flipBit(open, id);
    flipBit(members, id);
    set(steps, id, step);
  }
}
