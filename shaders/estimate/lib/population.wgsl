// A population of the cavity method. A member's record is `quads` vectors of B(h − 1) and then as many of A(h + 1),
// where lane h − 1 stands for level h. Near members come first. A step renews one part of the near and of the far
// members.
// import lib/entry, lib/philox

struct Job {
  seedLow: u32,
  seedHigh: u32,
  firstPopulation: u32,
  step: u32,
  part: u32,
  members: u32,
  nearMembers: u32,
  slots: u32,
  nearSlots: u32,
  quads: u32,
  levels: u32,
  // 1 if a parent and its child have the same level, so that there is no bound.
  unbounded: u32,
  terminalLimit: u32,
  // So many slots in 16 are slow: they take a new record only when a word is at most the limit.
  slowSlots: u32,
  slowLimit: u32,
  nearCutoff: u32,
  farCutoff: u32,
  fallback: i32,
  reach: i32,
  pairs: u32,
  rootShift: u32,
  nearShift: u32,
  farShift: u32,
}

@group(0) @binding(1) var<uniform> job: Job;

// A level that a member cannot take. No sum of weights reaches it.
const NEVER = 0x20000000i;
const STREAM_DEGREE = 7u;
const STREAM_NEIGHBOUR = 8u;
const STREAM_PAIR = 9u;
const BINS = 4096u;

fn draw(population: u32, stream: u32, minor: u32) -> vec4u {
  return philox(vec2u(job.seedLow, job.seedHigh), vec4u(job.firstPopulation + population, job.step, stream, minor));
}

fn recordOf(population: u32, member: u32) -> u32 {
  return (population * job.members + member) * 2u * job.quads;
}
