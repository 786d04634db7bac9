// Second half of a Borůvka round: an edge that won a component's offer hangs it under the other end.
// Only the winner writes a root's link, and losers see a value that is not theirs either way.

struct Job {
  round: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read_write> links: array<atomic<u32>>;
@group(0) @binding(3) var<storage, read_write> edges: array<Edge>;
@group(0) @binding(4) var<storage, read> roots: array<vec2u>;
@group(0) @binding(5) var<storage, read> counts: array<u32>;
@group(0) @binding(6) var<storage, read> live: array<u32>;

fn run(item: u32) {
  if (item >= counts[job.round]) {
    return;
  }
  let id = select(live[item], item, job.round == 0u);
  let ends = roots[id];
  let small = min(ends.x, ends.y);
  let large = max(ends.x, ends.y);
  let wonSmall = atomicLoad(&links[small]) == OFFERED + id;
  let wonLarge = atomicLoad(&links[large]) == OFFERED + id;
  if (!(wonSmall | wonLarge)) {
    return;
  }
  edges[id].low |= CHOSEN;
  atomicStore(&links[select(small, large, wonLarge)], select(large, small, wonLarge) + 1u);
  if (wonSmall & wonLarge) {
    // Both chose this edge. The smaller stays a root, ready for the next round.
    atomicStore(&links[small], 0u);
  }
}
