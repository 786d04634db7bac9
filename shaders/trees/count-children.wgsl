// Counts each vertex's children, in the top bits of its tally. An item is a vertex.
// import lib/entry

struct Job {
  // The tally of one child. The bits below it are for climb.wgsl.
  oneChild: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> parents: array<u32>;
@group(0) @binding(3) var<storage, read_write> tallies: array<atomic<u32>>;

fn run(vertex: u32) {
  let parent = parents[vertex];
  if (parent != 0u && atomicAdd(&tallies[parent - 1u], job.oneChild) + job.oneChild == 0u) {
    // Too many children to count. With a height already, the vertex never completes, and the host sees that.
    atomicOr(&tallies[parent - 1u], job.oneChild - 1u);
  }
}
