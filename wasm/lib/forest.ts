// As shaders/lib/forest.wgsl and hang.wgsl, but a root that is not the anchor holds 1 − its component's size.
import { get, set } from './words';

export function linkOf(links: usize, vertex: u32): i32 {
  return i32(get(links, vertex));
}

export function findRoot(links: usize, start: u32): u32 {
  let root = start;
  for (let link = linkOf(links, root); link > 0; link = linkOf(links, root)) root = link - 1;
  if (root != start) set(links, start, root + 1);
  return root;
}

export function hang(parents: usize, keys: usize, bands: usize, start: u32, parent: u32, key: u32, band: u32): void {
  for (let vertex = start + 1; vertex != 0;) {
    const at = vertex - 1;
    const oldParent = get(parents, at);
    const oldKey = get(keys, at);
    const oldBand = load<u8>(bands + at);
    set(parents, at, parent);
    set(keys, at, key);
    store<u8>(bands + at, band);
    parent = vertex;
    vertex = oldParent;
    key = oldKey;
    band = oldBand;
  }
}
