// Sizes the next dispatch from a count on the device: it covers those of its items that lie below the count.
// import lib/entry

struct Job {
  index: u32,
  first: u32,
  end: u32,
  workgroupSize: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> counts: array<u32>;
@group(0) @binding(3) var<storage, read_write> workgroups: vec3u;

fn run(item: u32) {
  let items = clamp(counts[job.index], job.first, job.end) - job.first;
  workgroups = vec3u((items + job.workgroupSize - 1u) / job.workgroupSize, 1u, 1u);
}
