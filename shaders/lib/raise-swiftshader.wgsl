// SwiftShader switches stacks at a barrier, and its atomics are cheap.
// import lib/entry

fn raise(slot: u32, value: u32) {
  raiseWord(slot, value);
}
