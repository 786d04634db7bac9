// An item is an arc. Before the first sweep every neighbour is a parent at the edge's weight, and no child gains.
// import lib/entry, optimiser/lib/search

struct Job {
  quads: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> arcs: array<Arc>;
@group(0) @binding(3) var<storage, read_write> messages: array<vec4u>;

fn run(arc: u32) {
  let price = u32(min(0xfffe, arcs[arc].weight));
  // At depth 1 only a root can be the parent.
  messages[arc * job.quads] = vec4u(0xffffu, price, price, price);
  for (var quad = 1u; quad < job.quads; quad++) {
    messages[arc * job.quads + quad] = vec4u(price);
  }
}
