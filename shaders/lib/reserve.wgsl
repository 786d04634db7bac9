// The entry point of a kernel whose items each need some places in a list. `wanted(item)` says how many,
// `takePlaces(counter, count)` is the atomic that takes them, and `fill(first)` writes them. A workgroup makes one
// such call, for the counter that `counterOf` names for its first item.
// import lib/item-range

var<workgroup> total: atomic<u32>;
var<workgroup> firstPlace: u32;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) thread: vec3u, @builtin(local_invocation_index) lane: u32) {
  let item = itemRange.first + thread.x;
  let counter = counterOf(item);
  let isShared = counter == counterOf(item - lane);
  var count = 0u;
  var place = 0u;
  if (item < itemRange.end) {
    count = wanted(item);
  }
  if ((count != 0u) & isShared) {
    place = atomicAdd(&total, count);
  } else if (count != 0u) {
    place = takePlaces(counter, count);
  }
  workgroupBarrier();
  if (lane == 0u) {
    let all = atomicLoad(&total);
    if (all != 0u) {
      firstPlace = takePlaces(counter, all);
    }
  }
  workgroupBarrier();
  if (count != 0u) {
    fill(place + select(0u, firstPlace, isShared));
  }
}
