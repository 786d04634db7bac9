// The entry point of a kernel whose `run(item)` raises a word of its trial, `raiseWord(slot, value)`, by `raise`.
// A workgroup does so only once for the trial that `sharedSlot(item)` names for its first item.
// import lib/item-range

var<workgroup> highest: atomic<u32>;
var<private> gatheredSlot: u32;

fn raise(slot: u32, value: u32) {
  if (slot == gatheredSlot) {
    atomicMax(&highest, value);
  } else {
    raiseWord(slot, value);
  }
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) thread: vec3u, @builtin(local_invocation_index) lane: u32) {
  let item = itemRange.first + thread.x;
  gatheredSlot = sharedSlot(item - lane);
  if (item < itemRange.end) {
    run(item);
  }
  workgroupBarrier();
  if (lane == 0u && atomicLoad(&highest) != 0u) {
    raiseWord(gatheredSlot, atomicLoad(&highest));
  }
}
