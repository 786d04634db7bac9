// Draws one band of the lazy graph's arrivals, and lists those with at most `settledEnds` settled ends.
// Late bands fall almost wholly inside the giant component, and its bit for each vertex stays in cache.
// import lib/reserve, lib/bits, lib/philox, lib/listing

struct Job {
  seedLow: u32,
  seedHigh: u32,
  firstTrial: u32,
  keyMask: u32,
  n: u32,
  lowKey: u32,
  highKey: u32,
  capacity: u32,
  latestMark: u32,
  settledEnds: u32,
  band: u32,
  firstCount: u32,
  itemsPerTrial: u32,
  arrivalsPerItem: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read_write> status: ListingStatus;
@group(0) @binding(3) var<storage, read> arrivalCounts: array<u32>;
@group(0) @binding(4) var<storage, read> settled: array<u32>;
@group(0) @binding(5) var<storage, read_write> edges: array<Edge>;

fn arrival(fields: Job, slot: u32, index: u32) -> Edge {
  let counter = vec4u(fields.firstTrial + slot, fields.band, STREAM_ARRIVAL, index);
  let words = philox(vec2u(fields.seedLow, fields.seedHigh), counter);
  let u = slot * fields.n + uniformBelow(words.x, words.w & 0xffff0000u, fields.n);
  let v = slot * fields.n + uniformBelow(words.y, words.w * 0x10000u, fields.n);
  return Edge(min(u, v), max(u, v), words.z & fields.keyMask);
}

fn settledBit(vertex: u32) -> u32 {
  return (settled[vertex >> 5u] >> (vertex & 31u)) & 1u;
}

// An item's trial, its first arrival, and a bit for each arrival that it lists.
var<private> found: vec3u;

fn counterOf(item: u32) -> u32 {
  return EDGE_COUNT;
}

fn takePlaces(counter: u32, count: u32) -> u32 {
  return atomicAdd(&status.edgeCount, count);
}

fn wanted(item: u32) -> u32 {
  let fields = job;
  let slot = item / fields.itemsPerTrial;
  let first = (item - slot * fields.itemsPerTrial) * fields.arrivalsPerItem;
  let end = min(first + fields.arrivalsPerItem, arrivalCounts[fields.firstCount + slot]);
  if ((first >= end) | !wantsEdges(slot, fields.latestMark)) {
    return 0u;
  }
  var kept = 0u;
  var bit = 1u;
  var index = first;
  loop {
    let edge = arrival(fields, slot, index);
    let inRange = (edge.key >= fields.lowKey) & (edge.key <= fields.highKey);
    kept |= select(0u, bit, inRange & (settledBit(edge.low) + settledBit(edge.high) <= fields.settledEnds));
    bit += bit;
    index++;
    continuing {
      break if index >= end;
    }
  }
  found = vec3u(slot, first, kept);
  return countOneBits(kept);
}

// The arrivals are drawn again: that is cheaper than holding them.
fn fill(firstId: u32) {
  let fields = job;
  var id = firstId;
  var kept = found.z;
  if (id + countOneBits(kept) > fields.capacity) {
    return;
  }
  loop {
    edges[id] = arrival(fields, found.x, found.y + lowestBit(kept));
    id++;
    kept &= kept - 1u;
    continuing {
      break if kept == 0u;
    }
  }
}
