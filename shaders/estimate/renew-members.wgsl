// Turns each draft into a record, less the member's least cost, and adds that cost to its slot's sum.
// import estimate/lib/drafts

@group(0) @binding(2) var<storage, read_write> records: array<vec4i>;
// The low and the high word.
@group(0) @binding(5) var<storage, read_write> costSums: array<vec2u>;
// For each population, four histograms. The first is of the heaviest root edge that a member would take.
@group(0) @binding(6) var<storage, read_write> bins: array<atomic<u32>>;

fn run(item: u32) {
  let quads = job.quads;
  let population = item / job.slots;
  let slot = item % job.slots;
  let isNear = slot < job.nearSlots;
  let choice = choiceOf(item);
  let draft = item * 2u * quads;
  let firstChildren = drafts[draft + quads].x;

  let low = costSums[item].x + u32(choice.cost);
  costSums[item] = vec2u(low, costSums[item].y + u32(choice.cost >> 31u) + u32(low < u32(choice.cost)));
  let worth = choice.costWithoutRoot - firstChildren;
  if (isNear && worth > 0i) {
    atomicAdd(&bins[4u * BINS * population + min(BINS - 1u, u32(worth) >> job.rootShift)], 1u);
  }
  if ((slot & 15u) < job.slowSlots && tickOf(item) * 0x91e10da5u > job.slowLimit) {
    return;
  }

  let farMember = job.nearMembers + job.part * (job.slots - job.nearSlots) + slot - job.nearSlots;
  let record = recordOf(population, select(farMember, job.part * job.nearSlots + slot, isNear));
  let firstPrice = min(drafts[draft].x, choice.rootEdge);
  if (job.unbounded == 1u) {
    let asParent = firstChildren + firstPrice - choice.cost;
    records[record] = vec4i(asParent, asParent, NEVER, NEVER);
    records[record + 1u] = vec4i(max(-job.reach, firstChildren - choice.cost), NEVER, NEVER, NEVER);
    return;
  }
  var above = NEVER;
  for (var quad = 0u; quad < quads; quad++) {
    var price = drafts[draft + quad];
    if (quad == 0u) {
      price.x = firstPrice;
    }
    let children = drafts[draft + quads + quad] - choice.cost;
    let asParent = select(vec4i(NEVER), min(vec4i(NEVER), price + children), price < vec4i(NEVER));
    let below = drafts[draft + quads + min(quad + 1u, quads - 1u)].x - choice.cost;
    let level = 4u * quad + vec4u(1u, 2u, 3u, 4u);
    records[record + quad] = select(vec4i(NEVER), vec4i(above, asParent.xyz), level <= vec4u(job.levels));
    let bounded = max(vec4i(-job.reach), vec4i(children.yzw, below));
    records[record + quads + quad] = select(vec4i(NEVER), bounded, level < vec4u(job.levels));
    above = asParent.w;
  }
}
