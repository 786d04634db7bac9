// Combines the lanes of dense-reduce.wgsl into each open vertex's offer. An item is an open quad.
// A closed vertex keeps its last offer, which is its edge in the tree.
// import lib/entry, lib/quads

struct Job {
  wordsPerTrial: u32,
  mostRows: u32,
  lanes: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> rowQuads: array<u32>;
@group(0) @binding(3) var<storage, read> best: array<Best>;
@group(0) @binding(4) var<storage, read_write> offers: array<Best>;

fn run(item: u32) {
  let slot = item / job.mostRows;
  let row = item - slot * job.mostRows;
  let start = listStart(slot, job.wordsPerTrial);
  if (row >= rowQuads[start]) {
    return;
  }
  var found = Best(vec4u(0xffffffffu), vec4u(NO_PARENT));
  for (var lane = 0u; lane < job.lanes; lane++) {
    found = lighter(found, best[(slot * job.lanes + lane) * job.mostRows + row], vec4(true));
  }
  let quad = rowQuads[start + 1u + row];
  let isOpen = (vec4u(quad) & MEMBER_BITS) != vec4u();
  let at = 8u * job.wordsPerTrial * slot + (quad & TILE_BITS);
  offers[at] = Best(select(offers[at].keys, found.keys, isOpen), select(offers[at].parents, found.parents, isOpen));
}
