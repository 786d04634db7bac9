// Finds each piece's lightest offer, up to highKey, to a level of the lazy graph. An item is four vertices.
// There is no 64-bit atomic, so one run finds the key and a second the first vertex that has it.
// Both are kept inverted, so that a cleared buffer means no offer.
// import lib/entry, lib/philox

struct Job {
  seedLow: u32,
  seedHigh: u32,
  firstTrial: u32,
  keyMask: u32,
  n: u32,
  mostPieces: u32,
  level: u32,
  highKey: u32,
  findsVertex: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> pieceOf: array<i32>;
@group(0) @binding(3) var<storage, read_write> lightest: array<atomic<u32>>;

fn offer(slot: u32, vertex: u32, key: u32) {
  let piece = pieceOf[slot * job.n + min(vertex, job.n - 1u)];
  if ((key > job.highKey) | (vertex >= job.n) | (piece < 0)) {
    return;
  }
  let at = 2u * (slot * job.mostPieces + u32(piece));
  let held = atomicLoad(&lightest[at]);
  if (select(~key > held, ~key == held, job.findsVertex != 0u)) {
    atomicMax(&lightest[at + job.findsVertex], ~select(key, vertex, job.findsVertex != 0u));
  }
}

fn run(item: u32) {
  let quads = (job.n + 3u) / 4u;
  let slot = item / quads;
  let quad = item - slot * quads;
  let counter = vec4u(job.firstTrial + slot, job.level, STREAM_OFFER, quad);
  let keys = philox(vec2u(job.seedLow, job.seedHigh), counter) & vec4u(job.keyMask);
  offer(slot, 4u * quad, keys.x);
  offer(slot, 4u * quad + 1u, keys.y);
  offer(slot, 4u * quad + 2u, keys.z);
  offer(slot, 4u * quad + 3u, keys.w);
}
