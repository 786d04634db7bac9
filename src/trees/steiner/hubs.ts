// Local improvement: a new branching vertex that joins several centres replaces their longest paths.
import type { SparseGraph } from '../../model/sparse-graph.js';
import type { CentreNetwork } from './network.js';
import type { Regions } from './regions.js';
import { STEINER } from './tuning.js';

interface Hub {
  vertex: number;
  gain: number;
  replaced: number[];
}

const MOST_SPOKES = STEINER.mostSpokes;

/** The nearest few regions around one vertex, nearest first. */
class Spokes {
  count = 0;
  readonly centre = new Int32Array(MOST_SPOKES + 1);
  readonly length = new Float64Array(MOST_SPOKES + 1);

  offer(centre: number, length: number): void {
    let at = 0;
    while (at < this.count && this.centre[at] !== centre) at++;
    if (at < this.count && this.length[at] <= length) return;
    if (at === this.count && at < MOST_SPOKES) this.count++;
    for (; at > 0 && this.length[at - 1] > length; at--) {
      this.centre[at] = this.centre[at - 1];
      this.length[at] = this.length[at - 1];
    }
    this.centre[at] = centre;
    this.length[at] = length;
  }
}

/** Takes each spoke that is shorter than the path it makes needless. The nearest is always taken. */
function bestHub(vertex: number, spokes: Spokes, network: CentreNetwork): Hub | null {
  const joined = [spokes.centre[0]];
  const replaced: number[] = [];
  let gain = -spokes.length[0];
  for (let spoke = 1; spoke < spokes.count; spoke++) {
    let path = Infinity;
    for (const centre of joined) path = Math.min(path, network.bottleneck(centre, spokes.centre[spoke]));
    if (network.lengths[path] <= spokes.length[spoke]) continue;
    gain += network.lengths[path] - spokes.length[spoke];
    joined.push(spokes.centre[spoke]);
    replaced.push(path);
  }
  return gain > 0 && replaced.length > 1 ? { vertex, gain, replaced } : null;
}

/** Vertices worth making centres. They replace different paths, so their gains add up. */
export function findHubs(
  { n, starts, arcHead, arcEdge, weight }: SparseGraph,
  { centre, distance }: Regions,
  network: CentreNetwork,
): number[] {
  const hubs: Hub[] = [];
  const spokes = new Spokes();
  for (let v = 0; v < n; v++) {
    if (centre[v] === v || centre[v] < 0) continue;
    spokes.count = 0;
    for (let arc = starts[v]; arc < starts[v + 1]; arc++)
      spokes.offer(centre[arcHead[arc]], weight[arcEdge[arc]] + distance[arcHead[arc]]);
    const hub = spokes.count >= 3 && bestHub(v, spokes, network);
    if (hub) hubs.push(hub);
  }
  const gone = new Uint8Array(network.lengths.length);
  const taken: number[] = [];
  for (const { vertex, replaced } of hubs.sort((a, b) => b.gain - a.gain)) {
    if (replaced.some((path) => gone[path])) continue;
    for (const path of replaced) gone[path] = 1;
    taken.push(vertex);
  }
  return taken;
}
