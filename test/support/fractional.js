// A feasible point of the layered model's linear program, for a spanning tree of bounded depth. No choice of prices can
// prove more than it weighs. It shares no code with the optimiser's bound, so it is also a check of that.
//
// x[u, v, h] is the share of v that is at depth h under u, and y[v, h] is its sum over u. Each vertex's y adds up to 1,
// and x[u, v, h] + x[v, u, h − 1] ≤ y[u, h − 1].
import { graphEdges } from '../../dist/index.js';

const STEPS = 600;
/** The width of max(0, ·)'s rounded corner, in mean edges of the tree. A branch of more vertices gets a wider one. */
const WIDTH = { first: 0.2, last: 0.01, narrowBranch: 4 };
/** In widths. */
const STRIDE = 0.07;
const MOMENTUM = 0.9;

/** For each depth from 1, how many vertices the tree has there, and n times their heaviest edge. */
function levelsOf({ parent, weight }) {
  const levels = [];
  const depthOf = (v) => (v === 0 ? 0 : 1 + depthOf(parent[v]));
  for (let v = 1; v < parent.length; v++) {
    const level = (levels[depthOf(v) - 1] ??= { size: 0, reach: 0 });
    level.size++;
    level.reach = Math.max(level.reach, parent.length * weight[v]);
  }
  return levels;
}

/**
 * Edges about as heavy as the tree's, with n times their weights, lightest first. Those at the root are kept apart.
 * Arcs 2e and 2e + 1 are the two ways along edge e.
 */
function lightGraph(problem, [first, second, ...lower]) {
  const { n } = problem;
  const visit = (reach, use) => {
    for (const { u, v, weight } of graphEdges({ ...problem, below: reach / n }))
      weight.forEach((each, index) => use(u[index], v[index], n * each));
  };
  const atRoot = new Float64Array(n).fill(Infinity);
  visit(3 * first.size, (u, v, weight) => u === 0 && (atRoot[v] = weight));
  const everywhere = 1.5 * Math.max(...lower.map(({ reach }) => reach));
  const edges = [];
  visit(Math.max(everywhere, second.reach), (u, v, weight) => {
    if (u > 0 && (weight < everywhere || Math.min(atRoot[u], atRoot[v]) < Infinity)) edges.push({ u, v, weight });
  });
  edges.sort((a, b) => a.weight - b.weight);
  const heads = Int32Array.from(edges.flatMap(({ u, v }) => [u, v]));
  return { n, atRoot, heads, weights: Float64Array.from(edges, ({ weight }) => weight) };
}

const slopeOf = (profit, width) => Math.min(1, Math.max(0, profit / width + 0.5));

/** Each vertex's y at each depth, if every branch opens as far as it profits at these prices. */
function sharesAt({ n, atRoot, heads, weights }, prices, widths, slopes) {
  const depth = widths.length;
  const carried = new Float64Array(heads.length);
  let values = prices;
  for (let level = depth - 1; level >= 1; level--) {
    const [above, width, slope] = [prices.slice(), widths[level], slopes[level]];
    for (let arc = 0, back = 0; arc < heads.length; arc++) {
      const profit = values[heads[arc]] - weights[arc >> 1] - (arc & 1 ? back : carried[arc + 1]);
      back = carried[arc];
      slope[arc] = slopeOf(profit, width);
      carried[arc] = slope[arc] < 1 ? (width * slope[arc] * slope[arc]) / 2 : profit;
      above[heads[arc ^ 1]] += carried[arc];
    }
    values = above;
  }
  const shares = [values.map((value, v) => slopeOf(value - atRoot[v], widths[0]))];
  carried.fill(0);
  for (let level = 1; level < depth; level++) {
    const [above, here, slope] = [shares[level - 1], (shares[level] = new Float64Array(n)), slopes[level]];
    for (let arc = 0, back = 0; arc < heads.length; arc++) {
      const flow = slope[arc] * (above[heads[arc ^ 1]] - (arc & 1 ? back : carried[arc + 1]));
      back = carried[arc];
      here[heads[arc]] += carried[arc] = flow;
    }
  }
  return shares;
}

/** Moves the prices until each vertex is covered about once, and returns the mean y of the last third of the steps. */
function nearlyFeasible(graph, levels, treeWeight) {
  const { n, heads } = graph;
  const slopes = levels.map(() => new Float32Array(heads.length));
  const [prices, velocity] = [new Float64Array(n).fill(treeWeight / 2), new Float64Array(n)];
  const means = slopes.map(() => new Float64Array(n));
  const below = (level) => levels.slice(level).reduce((sum, { size }) => sum + size, 0);
  const widening = levels.map(({ size }, level) => Math.max(1, below(level) / size / WIDTH.narrowBranch));
  const averaged = STEPS / 3;
  for (let step = 0; step < STEPS; step++) {
    const width = treeWeight * WIDTH.first * (WIDTH.last / WIDTH.first) ** Math.min(1, step / (STEPS - averaged));
    const widths = widening.map((factor) => width * factor);
    const shares = sharesAt(
      graph,
      prices.map((price, v) => price + MOMENTUM * velocity[v]),
      widths,
      slopes,
    );
    const cover = shares.reduce((sum, row) => sum.map((share, v) => share + row[v]));
    // All cover swings together as the top opens and shuts, which would drown the differences between vertices.
    const typical = Math.max(1 / 16, cover.reduce((sum, share) => sum + share) / (n - 1)) ** (2 / 3);
    for (let v = 1; v < n; v++) {
      velocity[v] = MOMENTUM * velocity[v] + STRIDE * width * Math.max(-3, 1 - cover[v] / typical);
      prices[v] += velocity[v];
    }
    if (step >= STEPS - averaged)
      shares.forEach((row, level) => row.forEach((share, v) => (means[level][v] += share / averaged)));
  }
  return means;
}

/** Makes it feasible from the top down: each vertex takes its lightest parents that have room. Returns the weight. */
function feasibleWeight({ n, atRoot, heads, weights }, wanted) {
  let above = wanted[0].map((share) => Math.min(1, share));
  let arrived = new Float64Array(heads.length);
  const left = above.map((share, v) => (v === 0 ? 0 : 1 - share));
  let total = above.reduce((sum, share, v) => (share > 0 ? sum + share * atRoot[v] : sum), 0);
  for (let level = 1; level < wanted.length; level++) {
    const lacking = left.map((share, v) => (level === wanted.length - 1 ? share : Math.min(share, wanted[level][v])));
    const [here, taken] = [new Float64Array(n), new Float64Array(heads.length)];
    for (let arc = 0; arc < heads.length; arc++) {
      const v = heads[arc];
      taken[arc] = Math.min(lacking[v], Math.max(0, above[heads[arc ^ 1]] - arrived[arc ^ 1]));
      lacking[v] -= taken[arc];
      left[v] -= taken[arc];
      here[v] += taken[arc];
      total += taken[arc] * weights[arc >> 1];
    }
    [above, arrived] = [here, taken];
  }
  if (left.some((share) => share > 1e-12)) throw new Error('a vertex found too few parents among the light edges');
  return total / n;
}

/** `problem` names the graph. `tree` is a light one of at least three levels, and only sets the scales. */
export function fractionalWeight(problem, tree) {
  const levels = levelsOf(tree);
  const graph = lightGraph(problem, levels);
  return feasibleWeight(
    graph,
    nearlyFeasible(
      graph,
      levels,
      tree.weight.reduce((sum, each) => sum + each),
    ),
  );
}
