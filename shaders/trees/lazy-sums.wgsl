// Draws a level of lazy greedy trees, and adds the weights that are taken to each trial's tally.
// import lib/tally, lib/lazy-offers

struct Job {
  seedLow: u32,
  seedHigh: u32,
  firstTrial: u32,
  keyMask: u32,
  level: u32,
  // Only vertices below this make offers.
  limit: u32,
  sureKey: u32,
  highKey: u32,
  takesAll: u32,
  // `closed` has `wordsPerTrial` words of each trial, from `firstWord`. The items cover `words` of them, from `offset`.
  wordsPerTrial: u32,
  firstWord: u32,
  offset: u32,
  words: u32,
  poolRoom: u32,
  // An offer's time is Exp(1) divided by this. It is 0 under a root edge.
  rate: u32,
  law: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read_write> closed: array<u32>;
@group(0) @binding(3) var<storage, read_write> counts: array<atomic<u32>>;
// A vertex and its key.
@group(0) @binding(4) var<storage, read_write> pool: array<vec2u>;
@group(0) @binding(5) var<storage, read_write> tallies: array<atomic<u32>>;
// The time of each trial's root edge, as the two words of a double.
@group(0) @binding(6) var<storage, read> rootTimes: array<vec2u>;

fn sharedTally(item: u32) -> u32 {
  return item / job.words;
}

// Vertex 0 has no edge below the root edge, so until then only the far end can be reached, at half the rate.
fn underRootEdge(time: Real, bits: vec2u) -> Real {
  let rootTime = Real(shiftedUp(bits.yx, 11u) | ONE.digits, i32(bits.y >> 20u) - 1023, false);
  if (isSmaller(time, rootTime)) {
    return time;
  }
  return scaled(plus(time, rootTime), -1);
}

fn run(item: u32) {
  let offers = drawOffers(item);
  poolOffers(offers);
  // A call for each key costs a tenth of its logarithm, and keeps a workgroup's threads in step.
  for (var left = offers.taken; left != 0u; left &= left - 1u) {
    let vertex = 32u * offers.word + lowestBit(left);
    var time = exponentialOf(drawKeys(offers.slot, vertex >> 2u)[vertex & 3u]);
    if (job.rate == 0u) {
      time = underRootEdge(time, rootTimes[offers.slot]);
    } else {
      time = over(time, whole(job.rate));
    }
    addWeight(offers.slot, lazyWeight(time, job.law));
  }
}
