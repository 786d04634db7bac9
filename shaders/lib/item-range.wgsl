// A dispatch covers a range of items, so that long work can be cut up.

struct ItemRange {
  first: u32,
  end: u32,
}

@group(0) @binding(0) var<uniform> itemRange: ItemRange;
