// Rounds the fractional tree of a cut relaxation to a real one.
import { descend } from '../../trees/steiner/heuristic.js';
import { levelOf, type Shape } from '../bounds/cuts/network.js';
import { roundedLayers } from '../bounds/cuts/split.js';
import { reachesTerminals } from '../instance/arcs.js';
import { type Centre, centreAt, type Instance, isBounded, isPlain } from '../instance/instance.js';
import type { Solution } from '../instance/solution.js';
import { BRANCH } from '../tuning/bounds.js';
import { CentreSearch } from './at-centre.js';
import { pathTree } from './paths.js';

/** The centre with the largest shares. The second end of an edge is a neighbour of the first. */
function likeliestCentre({ graph }: Instance, { n, centreSize }: Shape, shares: Float64Array): Centre {
  const likeliest = (vertices: Int32Array, layer: number): number =>
    vertices.reduce((best, v) => (shares[layer * n + v] > shares[layer * n + best] ? v : best));
  const first = likeliest(
    new Int32Array(n).map((_, v) => v),
    0,
  );
  const neighbours = graph.arcHead.subarray(graph.starts[first], graph.starts[first + 1]);
  return centreAt(graph, centreSize === 2 ? [first, likeliest(neighbours, 1)] : [first]);
}

/** If the shares are those of a tree's own labels, the result is no heavier than it. Null if they suggest no tree. */
export async function roundedTree(
  instance: Instance,
  fixed: Centre | null,
  shape: Shape,
  shares: Float64Array,
  pause: () => Promise<void>,
): Promise<Solution | null> {
  const layers = roundedLayers(shape, shares, BRANCH.leastShareJoined);
  const centre = fixed ?? likeliestCentre(instance, shape, shares);
  if (!isBounded(instance) && !isPlain(instance))
    return pathTree(
      instance,
      centre.roots[0],
      Uint8Array.from(layers, (layer) => Number(layer >= 0)),
      pause,
    );
  if (!isBounded(instance))
    return descend(
      instance,
      instance.isTerminal.map((flag, v) => flag | Number(layers[v] >= 0)),
      pause,
    );
  const search = new CentreSearch(instance, centre);
  if (!reachesTerminals(instance, search.labelling.hops)) return null;
  const labels = layers.map((layer) => (layer < 0 ? instance.depth + 1 : levelOf(shape, layer)));
  return search.mended(labels, BRANCH.quenchSweeps);
}
