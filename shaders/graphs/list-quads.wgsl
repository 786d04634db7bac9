// Lists, in order, the quads of the vertices below `limit` in a set. An item is one word of the set.
// Each counts all the words before it, which is nothing beside the reduction that follows.
// import lib/entry, lib/bits, lib/quads

struct Job {
  wordsPerTrial: u32,
  limit: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> vertices: array<u32>;
@group(0) @binding(3) var<storage, read_write> quads: array<u32>;

// The top bit of each group of four that has any set.
fn occupied(word: u32) -> u32 {
  return (((word & 0x77777777u) + 0x77777777u) | word) & 0x88888888u;
}

fn run(item: u32) {
  let slot = item / job.wordsPerTrial;
  let index = item - slot * job.wordsPerTrial;
  if (32u * index >= job.limit) {
    return;
  }
  let word = vertices[item] & lowBits(job.limit - 32u * index);
  let isLast = 32u * (index + 1u) >= job.limit;
  if ((word == 0u) & !isLast) {
    return;
  }
  var count = 0u;
  for (var earlier = item - index; earlier < item; earlier++) {
    count += countOneBits(occupied(vertices[earlier]));
  }
  let start = listStart(slot, job.wordsPerTrial);
  for (var groups = occupied(word); groups != 0u; groups &= groups - 1u) {
    let shift = lowestBit(groups) - 3u;
    count++;
    quads[start + count] = (8u * index + shift / 4u) | ((word >> shift) << 28u);
  }
  if (isLast) {
    quads[start] = count;
  }
}
