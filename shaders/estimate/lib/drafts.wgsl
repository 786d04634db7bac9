// What a renewed member does best. Its draft has `quads` vectors of its least price for a parent,
// and then as many of A.
// import estimate/lib/population

@group(0) @binding(3) var<storage, read> drafts: array<vec4i>;
// Sixteen quantiles for each near slot.
@group(0) @binding(4) var<storage, read> rootEdges: array<i32>;

const AT_ROOT = 0u;
const LEFT_OUT = 0xffffffffu;

struct Choice {
  cost: i32,
  // AT_ROOT, LEFT_OUT, or one more than the lane in which it has a parent.
  way: u32,
  costWithoutRoot: i32,
  rootEdge: i32,
}

// Weyl sequences of it spread terminals and root edges more evenly than chance would.
fn tickOf(item: u32) -> u32 {
  return job.step * job.slots + item % job.slots + (job.firstPopulation + item / job.slots) * 0x632be5abu;
}

fn choiceOf(item: u32) -> Choice {
  let slot = item % job.slots;
  let tick = tickOf(item);
  var choice = Choice(select(0i, NEVER, tick * 0x9e3779b9u <= job.terminalLimit), LEFT_OUT, 0i, NEVER);
  let draft = item * 2u * job.quads;
  for (var quad = 0u; quad < job.quads; quad++) {
    let costs = drafts[draft + quad] + drafts[draft + job.quads + quad];
    for (var lane = 0u; lane < 4u; lane++) {
      if (costs[lane] < choice.cost) {
        choice.cost = costs[lane];
        choice.way = 4u * quad + lane + 1u;
      }
    }
  }
  choice.costWithoutRoot = choice.cost;
  if (slot < job.nearSlots) {
    choice.rootEdge = rootEdges[16u * slot + ((tick * 0xc13fa9a9u) >> 28u)];
    let cost = drafts[draft + job.quads].x + choice.rootEdge;
    if (cost < choice.cost) {
      choice.cost = cost;
      choice.way = AT_ROOT;
    }
  }
  return choice;
}
