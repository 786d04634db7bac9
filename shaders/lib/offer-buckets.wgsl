// What the two kernels that choose a dense level share. Offers below sureKey fall in bucket 0, and the others
// in buckets of equal width. A bucket is two words: its count, and its latest vertex + 1.
// import lib/quads

struct Job {
  stride: u32,
  limit: u32,
  sureKey: u32,
  bucketWidth: u32,
  bucketsPerTrial: u32,
  size: u32,
  step: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> offers: array<u32>;
// For each vertex in a bucket, the one before it + 1.
@group(0) @binding(3) var<storage, read_write> chain: array<u32>;

// The key and the parent.
fn offerOf(id: u32) -> vec2u {
  let at = 2u * id - (id & 3u);
  return vec2u(offers[at], offers[at + 4u]);
}

fn bucketOf(key: u32) -> u32 {
  return select(1u + (key - job.sureKey) / job.bucketWidth, 0u, key < job.sureKey);
}
