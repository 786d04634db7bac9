// Union-find over `links`. A word is the vertex's parent + 1; at a root it is 0, or OFFERED + the
// lightest edge offered so far. One word serves both, so finding a root also fetches its offer.

const OFFERED = 0x80000000u;

fn isRoot(link: u32) -> bool {
  return i32(link) <= 0;
}

// Races are harmless: every value written is an ancestor, and no roots merge while this runs.
fn findRoot(start: u32) -> u32 {
  var root = start;
  var link = atomicLoad(&links[root]);
  let firstLink = link;
  while (!isRoot(link)) {
    root = link - 1u;
    link = atomicLoad(&links[root]);
  }
  if (root != start && firstLink != root + 1u) {
    atomicStore(&links[start], root + 1u);
  }
  return root;
}
