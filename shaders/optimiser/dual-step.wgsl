// An item is a vertex. Its price moves, with momentum, toward being covered once; its values start again from that.
// import lib/entry, optimiser/lib/dual

struct Job {
  n: u32,
  levels: u32,
  step: u32,
  shift: u32,
  terminals: u32,
  // The push on the price of a vertex that no walk covers.
  stride: i32,
  // Out of 256.
  momentum: i32,
}

// With PRICE_BITS more fraction bits than a value.
struct Price {
  price: i32,
  velocity: i32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> vertices: array<DualVertex>;
@group(0) @binding(3) var<storage, read> coverage: array<u32>;
@group(0) @binding(4) var<storage, read> totals: array<Totals>;
@group(0) @binding(5) var<storage, read_write> prices: array<Price>;
@group(0) @binding(6) var<storage, read_write> evenValues: array<u32>;
@group(0) @binding(7) var<storage, read_write> oddValues: array<u32>;

const PRICE_BITS = 6u;
const LOWEST_PRICE = -0x20000000;
// Walks multiply, so a vertex can be covered many times over. Its push back is capped, out of 1024.
const MOST_PUSH = 3072;

// All coverage swings together as the top levels open and shut. Dividing by the mean to the power of about 2/3
// leaves enough of the swing to steer by, and stops it from drowning the differences between vertices.
fn typicalCoverage() -> u32 {
  let mean = clamp((totals[job.step].covered / job.terminals) << job.shift, 0x400u, 0x40000u);
  let exponent = firstLeadingBit(mean);
  let logarithm = (exponent << 8u) + ((mean << 8u) >> exponent) - 256u;
  let softened = (2u * logarithm + (FLOW_BITS << 8u)) / 3u;
  return (256u + (softened & 255u)) << ((softened >> 8u) - 8u);
}

fn run(v: u32) {
  let push = max(-MOST_PUSH, 1024 - i32((coverage[v] << 10u) / typicalCoverage()));
  let before = prices[v];
  let largest = vertices[v].largestPrice << PRICE_BITS;
  let moved = ((before.velocity * job.momentum + 128) >> 8u) + ((push * job.stride + 512) >> 10u);
  let price = clamp(before.price + moved, LOWEST_PRICE, largest);
  let velocity = price - before.price;
  prices[v] = Price(price, velocity);
  // The next gradient is taken where the momentum is leading (Nesterov).
  let ahead = min(largest, price + ((velocity * job.momentum) >> 8u));
  let value = u32((ahead >> PRICE_BITS) + VALUE_OFFSET);
  for (var level = 0u; level < job.levels; level += 2u) {
    let at = rowOf(level, job.n) + v;
    evenValues[at] = value;
    if (level + 1u < job.levels) {
      oddValues[at] = value;
    }
  }
}
