// Second half of a Borůvka round: an edge that won a component's offer hangs it from the other end.
// Only the winner writes a root's link or touches its tree, and losers see a value that is not theirs either way.
// An item takes groups as in boruvka-pick.wgsl.
// import lib/entry, lib/bits, lib/edge-list, lib/forest, lib/hang

struct Job {
  stride: u32,
  threads: u32,
  round: u32,
  band: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read_write> status: array<u32>;
@group(0) @binding(3) var<storage, read_write> links: array<atomic<u32>>;
@group(0) @binding(4) var<storage, read> edges: array<Edge>;
@group(0) @binding(5) var<storage, read> roots: array<vec2u>;
@group(0) @binding(6) var<storage, read_write> groups: array<vec2u>;
@group(0) @binding(7) var<storage, read_write> parents: array<u32>;
@group(0) @binding(8) var<storage, read_write> keys: array<u32>;
@group(0) @binding(9) var<storage, read_write> bands: array<atomic<u32>>;

fn hasWon(id: u32, root: u32) -> bool {
  return root < ANCHOR && atomicLoad(&links[root]) == OFFERED + id;
}

fn hook(at: u32) {
  let group = groups[at];
  var bits = group.y;
  var lost = bits;
  loop {
    let id = group.x + lowestBit(bits) * job.stride;
    let flagged = roots[id];
    let wonLow = hasWon(id, flagged.x);
    let wonHigh = hasWon(id, flagged.y);
    if (wonLow | wonHigh) {
      lost ^= bits & (0u - bits);
      let edge = edges[id];
      let ends = flagged & vec2u(~ANCHOR);
      // If both chose this edge, the smaller root stays one, ready for the next round.
      let lowHangs = wonLow & (!wonHigh | (ends.x > ends.y));
      let joined = select(ends.yx, ends, lowHangs);
      atomicStore(&links[joined.x], joined.y + 1u);
      if (wonLow & wonHigh) {
        atomicStore(&links[joined.y], 0u);
      }
      let hung = select(vec2u(edge.high, edge.low), vec2u(edge.low, edge.high), lowHangs);
      if (!hang(hung.x, hung.y + 1u, edge.key, job.band)) {
        reportFault();
      }
    }
    bits &= bits - 1u;
    continuing {
      break if bits == 0u;
    }
  }
  groups[at].y = lost;
}

fn run(item: u32) {
  let count = status[LISTED_GROUPS + job.round];
  if (item == 0u) {
    status[LIVE_GROUPS] = count;
  }
  if (item >= count) {
    return;
  }
  var index = item;
  loop {
    hook((job.round & 1u) * job.stride + index);
    index += job.threads;
    continuing {
      break if index >= count;
    }
  }
}
