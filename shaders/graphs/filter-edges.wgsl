// Copies from a stored list the edges in a range of keys that join two components.

struct Job {
  lowKey: u32,
  highKey: u32,
  capacity: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> stored: array<Edge>;
@group(0) @binding(3) var<storage, read_write> links: array<atomic<u32>>;
@group(0) @binding(4) var<storage, read_write> edges: array<Edge>;
@group(0) @binding(5) var<storage, read_write> roots: array<vec2u>;
@group(0) @binding(6) var<storage, read_write> counts: array<atomic<u32>>;

fn run(item: u32) {
  let edge = stored[item];
  if ((edge.key >= job.lowKey) & (edge.key <= job.highKey)) {
    appendIfCrossing(edge);
  }
}
