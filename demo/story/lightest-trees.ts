// The lightest tree at every depth, exactly, in a graph of about a dozen vertices.

export interface SmallTree {
  weight: number;
  /** −1 for vertex 0, the root. */
  parent: number[];
}

/** The lightest way to have placed a set of vertices, and the set before its last level. Sets are bit masks. */
interface Step {
  weight: Float64Array;
  before: Uint16Array;
}

function nearestIn(set: number, weights: number[]): number {
  return weights.reduce((best, weight, u) => (set & (1 << u) && (best < 0 || weight < weights[best]) ? u : best), -1);
}

/** Each vertex of a new level takes its lightest edge to any earlier one. Ties keep the shallower tree. */
function addLevel(weights: number[][], last: Float64Array): Step {
  const weight = last.slice();
  const before = Uint16Array.from(last, (_, set) => set);
  const levelWeight = new Float64Array(last.length);
  last.forEach((sofar, placed) => {
    if (sofar === Infinity) return;
    const offers = weights.map((row) => row[nearestIn(placed, row)]);
    const rest = last.length - 1 - placed;
    for (let level = rest & -rest; level > 0; level = (level - rest) & rest) {
      levelWeight[level] = levelWeight[level & (level - 1)] + offers[31 - Math.clz32(level & -level)];
      if (sofar + levelWeight[level] >= weight[placed | level]) continue;
      weight[placed | level] = sofar + levelWeight[level];
      before[placed | level] = placed;
    }
  });
  return { weight, before };
}

function treeOf(weights: number[][], steps: Step[]): SmallTree {
  const parent = weights.map(() => -1);
  let placed = 2 ** weights.length - 1;
  const weight = steps.at(-1)!.weight[placed];
  for (const { before } of steps.toReversed()) {
    const level = placed - before[placed];
    placed -= level;
    weights.forEach((row, v) => void (level & (1 << v) && (parent[v] = nearestIn(placed, row))));
  }
  return { weight, parent };
}

/** By Prim's algorithm. */
function unboundedWeight(weights: number[][], placed: number = 1): number {
  const offers = weights.map((row, v) => (placed & (1 << v) ? Infinity : row[nearestIn(placed, row)]));
  const least = Math.min(...offers);
  return least === Infinity ? 0 : least + unboundedWeight(weights, placed | (1 << offers.indexOf(least)));
}

/** For depths 1, 2, … up to the first at which the bound costs nothing. Whole weights keep the sums exact. */
export function lightestTrees(weights: number[][]): SmallTree[] {
  const start = Float64Array.from({ length: 2 ** weights.length }, (_, set) => (set === 1 ? 0 : Infinity));
  const steps: Step[] = [];
  const trees: SmallTree[] = [];
  const unbounded = unboundedWeight(weights);
  while (trees.at(-1)?.weight !== unbounded) {
    steps.push(addLevel(weights, steps.at(-1)?.weight ?? start));
    trees.push(treeOf(weights, steps));
  }
  return trees;
}
