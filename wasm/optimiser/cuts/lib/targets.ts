// The network of src/optimiser/bounds/cuts/network.ts. Node `layer * n + v` is a copy of vertex v, and the source comes
// after the last. A target is a set of nodes of which a tree has at most one: target v is the copies of v, and target
// n + layer is a layer of the centre.

export function firstNodeOf(target: i32, n: i32): i32 {
  return target < n ? target : (target - n) * n;
}

export function strideOf(target: i32, n: i32): i32 {
  return target < n ? n : 1;
}

export function endNodeOf(target: i32, n: i32, nodes: i32): i32 {
  return target < n ? nodes : (target - n + 1) * n;
}

/** A cut lists its nodes in order, each doubled, with 1 added to those of its target. */
export function nodeOf(member: i32): i32 {
  return member >> 1;
}

export function isInTarget(member: i32): bool {
  return (member & 1) != 0;
}
