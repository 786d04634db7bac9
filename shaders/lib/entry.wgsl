// The entry point of a kernel that defines `run(item)`.
// import lib/item-range

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) thread: vec3u) {
  let item = itemRange.first + thread.x;
  if (item < itemRange.end) {
    run(item);
  }
}
