// Every component is kept as a rooted tree. A vertex has its parent + 1, and that edge's key and band (a byte).

// Hangs a component by `start` from `above`, a vertex + 1, by turning round the path from `start` to its root.
// False if the loop was cut short, as llvmpipe does after 65,535 steps.
fn hang(start: u32, above: u32, startKey: u32, startBand: u32) -> bool {
  var vertex = start + 1u;
  var parent = above;
  var key = startKey;
  var band = startBand;
  loop {
    let at = vertex - 1u;
    let oldParent = parents[at];
    let oldKey = keys[at];
    let shift = 8u * (at & 3u);
    let oldBand = (atomicLoad(&bands[at >> 2u]) >> shift) & 0xffu;
    parents[at] = parent;
    keys[at] = key;
    if (oldBand != band) {
      atomicXor(&bands[at >> 2u], (oldBand ^ band) << shift);
    }
    parent = vertex;
    vertex = oldParent;
    key = oldKey;
    band = oldBand;
    continuing {
      break if vertex == 0u;
    }
  }
  return vertex == 0u;
}

// No slab has this number, so the host reports a faulty device.
fn reportFault() {
  status[STALLED_SLAB] = 0xffffffffu;
}
