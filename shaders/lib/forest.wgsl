// Union-find over `links`. A word is the vertex's parent + 1. At a root it is 0, ANCHOR, or OFFERED + the
// lightest edge offered so far. One word serves all, so finding a root also fetches its offer.

// The root of a trial's giant component. It takes no offers, so it stays a root and its word is never fought over.
const ANCHOR = 0x80000000u;
const OFFERED = 0x80000001u;

struct Root {
  vertex: u32,
  link: u32,
}

// Races are harmless: every value written is an ancestor, and no roots merge while this runs.
fn findRoot(start: u32) -> Root {
  var root = Root(start, atomicLoad(&links[start]));
  let firstLink = root.link;
  while (i32(root.link) > 0) {
    root.vertex = root.link - 1u;
    root.link = atomicLoad(&links[root.vertex]);
  }
  if ((root.vertex != start) & (firstLink != root.vertex + 1u)) {
    atomicStore(&links[start], root.vertex + 1u);
  }
  return root;
}
