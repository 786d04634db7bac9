// The fixed-point numbers of the dual ascent. They only steer the prices: the host proves the bound from those.
//
// A vertex's value at a depth is its price plus what its children there would gain. It is stored with VALUE_OFFSET
// added, so that a sum that has run away reads as large and not as negative.

const VALUE_OFFSET = 0x1000000;
const LARGEST_VALUE = 0x40000000u;
const LARGEST_GAIN = 0x800000;
const SLOPE_BITS = 10u;
// One walk is a flow of 2^14.
const FLOW_BITS = 14u;
const LARGEST_FLOW = 0x200000u;

struct DualVertex {
  // The weights of entering at depth 1 from a root, and at depth 2 by an edge that is not held.
  rootWeight: i32,
  omittedWeight: i32,
  // 0 if it is not a terminal.
  largestPrice: i32,
}

// What one step adds up over all vertices. Kernels that only read them take them as plain data.
struct Totals {
  topProfit: u32,
  entered: u32,
  covered: u32,
}

struct GrowingTotals {
  topProfit: atomic<u32>,
  entered: atomic<u32>,
  covered: atomic<u32>,
}

// Values and flows have a row for each level. Even and odd levels are in two buffers, so that a pass can read one level
// as plain data while it adds to the next with atomics.
fn rowOf(level: u32, n: u32) -> u32 {
  return (level >> 1u) * n;
}

fn valueOf(stored: u32) -> i32 {
  return i32(min(stored, LARGEST_VALUE)) - VALUE_OFFSET;
}

// The slope of max(0, profit) with its corner rounded over `width`. `inverse` is 2^31 / width.
fn slopeOf(profit: i32, width: i32, inverse: u32) -> u32 {
  return (u32(clamp(profit + (width >> 1u), 0, width)) * inverse) >> (31u - SLOPE_BITS);
}

// What a vertex pays to enter at depth 1 if there is no fixed centre, so that only those near the top profit do.
fn tollOf(topProfit: u32, width: i32) -> i32 {
  return i32(topProfit) - VALUE_OFFSET - (width >> 1u);
}
