// The entry point of a kernel whose `run(item)` adds weights to tallies. A tally is an exact sum in fixed point, from
// its lowest word up, and then a count. Carries go up by atomics too, so the order of the additions does not matter.
// A workgroup gathers what goes to the tally that `sharedTally(item)` names for its first item.
// import lib/item-range, lib/weights

const TALLY_WORDS = 12u;
const TALLY_COUNT = 11u;
// The lowest word's unit is 2^−128, which is below the last bit of any weight. The highest holds more than any sum.
const TALLY_FRACTION_BITS = 128u;

var<workgroup> gathered: array<atomic<u32>, TALLY_WORDS>;
var<private> gatheredTally: u32;

fn addWord(tally: u32, first: u32, value: u32, isLocal: bool) {
  var carry = value;
  for (var word = first; carry != 0u; word++) {
    var before: u32;
    if (isLocal) {
      before = atomicAdd(&gathered[word], carry);
    } else {
      before = atomicAdd(&tallies[TALLY_WORDS * tally + word], carry);
    }
    carry = u32(before + carry < before);
  }
}

fn addWeight(tally: u32, weight: Real) {
  let isLocal = tally == gatheredTally;
  let place = u32(weight.exponent - 52 + i32(TALLY_FRACTION_BITS));
  let digits = shiftedDown(weight.digits, 11u);
  let low = shiftedUp(digits, place & 31u);
  addWord(tally, place >> 5u, low.y, isLocal);
  addWord(tally, (place >> 5u) + 1u, low.x, isLocal);
  addWord(tally, (place >> 5u) + 2u, (digits.x >> 1u) >> (31u - (place & 31u)), isLocal);
  addWord(tally, TALLY_COUNT, 1u, isLocal);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) thread: vec3u, @builtin(local_invocation_index) lane: u32) {
  let item = itemRange.first + thread.x;
  gatheredTally = sharedTally(item - lane);
  if (item < itemRange.end) {
    run(item);
  }
  workgroupBarrier();
  if (lane < TALLY_WORDS) {
    addWord(gatheredTally, lane, atomicLoad(&gathered[lane]), false);
  }
}
