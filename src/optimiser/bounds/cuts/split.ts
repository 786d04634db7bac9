// Divides a network's trees in two, by how deep one vertex lies. Being left out counts as the deepest place of all.
import { BRANCH } from '../../tuning/bounds.js';
import type { Shape } from './network.js';
import type { CutState } from './relaxation.js';

/** One side has the trees in which `vertex` is at `layer` or above, and the other has the rest. */
export interface Split {
  vertex: number;
  layer: number;
}

function isOpen({ starts, costs }: CutState, node: number): boolean {
  return starts[node] < starts[node + 1] && costs[starts[node]] < Infinity;
}

/**
 * The split that the fractional tree is least sure of, near the top for choice. Null if no vertex has two places left.
 */
export function chooseSplit({ n, nodes }: Shape, state: CutState, shares: Float64Array): Split | null {
  let best: (Split & { score: number }) | null = null;
  for (let vertex = 0; vertex < n; vertex++) {
    let [above, lastLayer] = [0, -1];
    for (let node = vertex; node < nodes + n; node += n) {
      if (node < nodes ? !isOpen(state, node) : state.absent[vertex] === Infinity) continue;
      const score = (BRANCH.leastDoubt + Math.max(0, Math.min(above, 1 - above))) / (BRANCH.topPreference + lastLayer);
      if (lastLayer >= 0 && score > (best?.score ?? -1)) best = { vertex, layer: lastLayer, score };
      [above, lastLayer] = [above + shares[node], Math.floor(node / n)];
    }
  }
  return best;
}

/** The state with only one side's trees. Arcs that cost Infinity go at the next fixing. */
export function onSide({ n, nodes }: Shape, state: CutState, { vertex, layer }: Split, isUpper: boolean): CutState {
  const [costs, shares, absent] = [state.costs.slice(), state.shares.slice(), state.absent.slice()];
  for (let node = vertex; node < nodes; node += n) {
    if (node < (layer + 1) * n === isUpper) continue;
    costs.fill(Infinity, state.starts[node], state.starts[node + 1]);
    shares.fill(0, state.starts[node], state.starts[node + 1]);
  }
  if (isUpper) absent[vertex] = Infinity;
  return { ...state, costs, shares, absent };
}

/** Each vertex's middle layer in the fractional tree, or −1 if less than `least` of it is there. */
export function roundedLayers({ n, nodes }: Shape, shares: Float64Array, least: number): Int32Array {
  return new Int32Array(n).map((_, v) => {
    let total = 0;
    for (let node = v; node < nodes; node += n) total += shares[node];
    if (total < least) return -1;
    let layer = 0;
    for (let above = shares[v]; above < total / 2; above += shares[v + n * layer]) layer++;
    return layer;
  });
}

/** Where no vertex has two places left: the shares of the only labelling that there can be. */
export function onlyPlaces({ nodes }: Shape, state: CutState): Float64Array {
  return new Float64Array(nodes).map((_, node) => Number(isOpen(state, node)));
}
