// Draws one band of the lazy graph's arrivals and keeps those that join two components.

struct Job {
  seedLow: u32,
  seedHigh: u32,
  firstTrial: u32,
  keyMask: u32,
  n: u32,
  lowKey: u32,
  highKey: u32,
  capacity: u32,
  itemsPerTrial: u32,
  band: u32,
}

struct TrialRow {
  slot: u32,
  arrivals: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> trials: array<TrialRow>;
@group(0) @binding(3) var<storage, read> settled: array<u32>;
@group(0) @binding(4) var<storage, read_write> links: array<atomic<u32>>;
@group(0) @binding(5) var<storage, read_write> edges: array<Edge>;
@group(0) @binding(6) var<storage, read_write> roots: array<vec2u>;
@group(0) @binding(7) var<storage, read_write> counts: array<atomic<u32>>;

const ARRIVALS_PER_ITEM = 16u;

fn settledBit(vertex: u32) -> u32 {
  return (settled[vertex >> 5u] >> (vertex & 31u)) & 1u;
}

fn run(item: u32) {
  let seed = vec2u(job.seedLow, job.seedHigh);
  let row = trials[item / job.itemsPerTrial];
  let trial = job.firstTrial + row.slot;
  let n = job.n;
  let band = job.band;
  let keyMask = job.keyMask;
  let lowKey = job.lowKey;
  let highKey = job.highKey;
  let first = (item % job.itemsPerTrial) * ARRIVALS_PER_ITEM;
  let end = min(first + ARRIVALS_PER_ITEM, row.arrivals);

  // Late bands fall almost wholly inside the giant component. A bit per vertex, which stays in
  // cache, drops those arrivals; the few others are queued and looked up together.
  var queue: array<Edge, ARRIVALS_PER_ITEM>;
  var queued = 0u;
  for (var index = first; index < end; index++) {
    let words = philox(seed, vec4u(trial, band, STREAM_ARRIVAL, index));
    let u = row.slot * n + uniformBelow(words.x, words.w & 0xffff0000u, n);
    let v = row.slot * n + uniformBelow(words.y, words.w << 16u, n);
    let key = words.z & keyMask;
    if (((settledBit(u) & settledBit(v)) == 0u) & (key >= lowKey) & (key <= highKey)) {
      queue[queued] = Edge(min(u, v), max(u, v), key);
      queued++;
    }
  }
  for (var next = 0u; next < queued; next++) {
    appendIfCrossing(queue[next]);
  }
}
