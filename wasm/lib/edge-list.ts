// As shaders/lib/edge-list.wgsl.
import { EDGE_COUNT, STALLED_SLAB, TRIAL_MARKS } from './generated/constants';
import { addShared } from './threads';
import { get } from './words';

export const EDGE_BYTES: u32 = 12;

export function wantsEdges(status: usize, slot: u32, latestMark: u32): bool {
  return get(status, STALLED_SLAB) == 0 && get(status, TRIAL_MARKS + slot) >= latestMark;
}

/** The place for `count` more edges, or 0 if there are none or they do not fit. The count runs past the capacity. */
export function reserveEdges(status: usize, count: u32, capacity: u32, edges: usize): usize {
  if (count == 0) return 0;
  const id = addShared(status, EDGE_COUNT, count);
  return id + count > capacity ? 0 : edges + EDGE_BYTES * id;
}

export function putEdge(edge: usize, low: u32, high: u32, key: u32): void {
  store<u32>(edge, low);
  store<u32>(edge, high, 4);
  store<u32>(edge, key, 8);
}

export function lowOf(edge: usize): u32 {
  return load<u32>(edge);
}

export function highOf(edge: usize): u32 {
  return load<u32>(edge, 4);
}

export function keyOf(edge: usize): u32 {
  return load<u32>(edge, 8);
}

export function copyEdge(to: usize, from: usize): void {
  putEdge(to, lowOf(from), highOf(from), keyOf(from));
}
