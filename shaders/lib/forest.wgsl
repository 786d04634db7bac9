// Union-find over `links`. A word is the vertex's parent + 1. At a root it is 0, ANCHOR, or OFFERED + the
// lightest edge offered so far. One word serves all, so finding a root also fetches its offer.

// The root of a trial's giant component. It takes no offers, so it stays a root. Kernels know it from `anchors`, which
// has it + 1 for each trial, and so never touch the one word that nearly every search would end at.
const ANCHOR = 0x80000000u;
const OFFERED = 0x80000001u;

struct Root {
  vertex: u32,
  link: u32,
}

fn linkOf(vertex: u32, anchor: u32) -> u32 {
  if (vertex + 1u == anchor) {
    return ANCHOR;
  }
  return atomicLoad(&links[vertex]);
}

// Races are harmless: every value written is an ancestor, and no roots merge while this runs.
fn findRoot(start: u32, anchor: u32) -> Root {
  var root = Root(start, linkOf(start, anchor));
  let firstLink = root.link;
  while (i32(root.link) > 0) {
    root.vertex = root.link - 1u;
    root.link = linkOf(root.vertex, anchor);
  }
  if ((root.vertex != start) & (firstLink != root.vertex + 1u)) {
    atomicStore(&links[start], root.vertex + 1u);
  }
  return root;
}
