// As shaders/lib/quads.wgsl. A quad's `Best` is four keys and then four parents.
import { at, get } from './words';

export function listOf(quads: usize, slot: u32, wordsPerTrial: u32): usize {
  return at(quads, slot * (8 * wordsPerTrial + 2));
}

/** The address of a vertex's key in an array of `Best`. */
export function offerAt(offers: usize, id: u32): usize {
  return at(offers, 2 * id - (id & 3));
}

/** The key and then the parent, as one number that orders a vertex's offers. */
export function loadOffer(offer: usize): u64 {
  return (u64(get(offer, 0)) << 32) | get(offer, 4);
}

export function storeOffer(offer: usize, value: u64): void {
  store<u32>(offer, u32(value >> 32));
  store<u32>(offer, u32(value), 16);
}
