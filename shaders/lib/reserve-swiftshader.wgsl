// SwiftShader switches stacks at a barrier, and its atomics are cheap.
// import lib/entry

fn run(item: u32) {
  let count = wanted(item);
  if (count != 0u) {
    fill(takePlaces(counterOf(item), count));
  }
}
