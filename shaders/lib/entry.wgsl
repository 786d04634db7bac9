// Every kernel defines `run(item)`. A dispatch covers a range of items, so long work can be cut up.

struct ItemRange {
  first: u32,
  end: u32,
}

@group(0) @binding(0) var<uniform> itemRange: ItemRange;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) thread: vec3u) {
  let item = itemRange.first + thread.x;
  if (item < itemRange.end) {
    run(item);
  }
}
