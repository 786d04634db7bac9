// Finds each piece's lightest offer, up to highKey, to a level of the lazy graph. An item is four vertices.
// There is no 64-bit atomic, so one run finds the key and a second the first vertex that has it.
// Both are kept inverted, so that a cleared buffer means no offer.
// import lib/entry, lib/philox

struct Job {
  seedLow: u32,
  seedHigh: u32,
  firstTrial: u32,
  keyMask: u32,
  stride: u32,
  level: u32,
  highKey: u32,
  findsVertex: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> pieceOf: array<i32>;
@group(0) @binding(3) var<storage, read_write> lightest: array<atomic<u32>>;

fn offer(id: u32, key: u32) {
  if (key > job.highKey || pieceOf[id] < 0) {
    return;
  }
  let at = 2u * u32(pieceOf[id]);
  let held = atomicLoad(&lightest[at]);
  if (select(~key > held, ~key == held, job.findsVertex != 0u)) {
    atomicMax(&lightest[at + job.findsVertex], ~select(key, id, job.findsVertex != 0u));
  }
}

fn run(item: u32) {
  let slot = 4u * item / job.stride;
  let counter = vec4u(job.firstTrial + slot, job.level, STREAM_OFFER, item - slot * (job.stride / 4u));
  let keys = philox(vec2u(job.seedLow, job.seedHigh), counter) & vec4u(job.keyMask);
  offer(4u * item, keys.x);
  offer(4u * item + 1u, keys.y);
  offer(4u * item + 2u, keys.z);
  offer(4u * item + 3u, keys.w);
}
