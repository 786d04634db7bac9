// The graph that the search works on. Vertices are numbered by colour, and a page holds the arcs of a run of them.
// On a GPU, neighbouring vertices of one degree have their arcs interleaved, so that neighbouring threads read
// neighbouring words.

const ARC_BITS = 27u;

struct Vertex {
  // Within its page. Above its ARC_BITS, `endArc` has the step from one of the vertex's arcs to the next, less 1.
  firstArc: u32,
  endArc: u32,
  // The weight of its edge to a root, and the cost of leaving it out. Either may be IMPOSSIBLE.
  rootWeight: i32,
  absentCost: i32,
}

struct Arc {
  head: u32,
  weight: i32,
  // Counted over all pages.
  reverse: u32,
}

// A vertex's two lightest edges to smaller labels. One that is left out has no parent and no cost.
struct Place {
  parent: u32,
  first: i32,
  second: i32,
}

const IMPOSSIBLE = 0x10000000;
const NO_PARENT = 0xffffffffu;
// In the local search a vertex with no parent costs this much, so that it can still be mended.
const LARGEST_COST = 0x100000;

fn endOf(vertex: Vertex) -> u32 {
  return vertex.endArc & ((1u << ARC_BITS) - 1u);
}

fn stepOf(vertex: Vertex) -> u32 {
  return (vertex.endArc >> ARC_BITS) + 1u;
}

// No two vertices have the same claim, and a later round beats an earlier one.
fn claimOf(v: u32, round: u32) -> u32 {
  return (round << 24u) | (((v + round * 0x51ed27u) * 0x9e3779u) & 0xffffffu);
}
