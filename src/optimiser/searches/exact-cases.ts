// Problems whose lightest tree needs no search: one level below the centre, or a path between two terminals.
import FlatQueue from 'flatqueue';
import { ExactSum, exactSum } from '../../math/exact-sum.js';
import type { SparseGraph } from '../../model/sparse-graph.js';
import { findRegions } from '../../trees/steiner/regions.js';
import { hopsFrom } from '../instance/arcs.js';
import { type Instance, isPlain, mostHops } from '../instance/instance.js';
import { type Solution, weighed } from '../instance/solution.js';
import { ROUNDING_MARGIN } from '../rounding.js';

/** A path under a tight bound on a long graph can have more partial paths than memory holds. */
const MOST_PARTIAL_PATHS = 4_000_000;
const STEPS_BETWEEN_PAUSES = 1 << 21;

type Pause = () => Promise<void>;

function terminalsOf({ isTerminal }: Instance): number[] {
  const terminals: number[] = [];
  isTerminal.forEach((flag, v) => flag && terminals.push(v));
  return terminals;
}

export function isExactCase(instance: Instance): boolean {
  return isPlain(instance) && (instance.depth <= 1 || terminalsOf(instance).length === 2);
}

/** A* from vertex 0. A vertex is visited again only by a path with fewer edges. */
function lightestPath(instance: Instance, target: number): Solution | null {
  const { graph } = instance;
  const { n, starts, arcHead, arcEdge, weight } = graph;
  const longest = mostHops(instance);
  const { distance, toward } = findRegions(graph, new Uint8Array(n).fill(1, target, target + 1));
  const shortest: number[] = [];
  for (let v = 0; v !== target; v = toward[v]) shortest.push(arcEdge[arcHead.indexOf(toward[v], starts[v])]);
  if (shortest.length <= longest) return weighed(graph, Int32Array.from(shortest));

  const hopsLeft = hopsFrom(graph, [target]);
  const fewestHops = new Int32Array(n).fill(n);
  const paths = { arc: [-1], previous: [-1], hops: [0], weight: [0] };
  const queue = new FlatQueue<number>();
  for (let path: number | undefined = 0; path !== undefined; path = queue.pop()) {
    if (paths.arc.length > MOST_PARTIAL_PATHS) break;
    const [v, hops] = [path === 0 ? 0 : arcHead[paths.arc[path]], paths.hops[path]];
    if (v === target) {
      const edges: number[] = [];
      for (let at = path; at > 0; at = paths.previous[at]) edges.push(arcEdge[paths.arc[at]]);
      return weighed(graph, Int32Array.from(edges));
    }
    if (hops >= fewestHops[v]) continue;
    fewestHops[v] = hops;
    for (let arc = starts[v]; arc < starts[v + 1]; arc++) {
      const next = arcHead[arc];
      if (hops + 1 >= fewestHops[next] || hops + 1 + hopsLeft[next] > longest) continue;
      const reach = paths.weight[path] + weight[arcEdge[arc]];
      queue.push(paths.arc.push(arc) - 1, reach + distance[next]);
      paths.previous.push(path);
      paths.hops.push(hops + 1);
      paths.weight.push(reach);
    }
  }
  return null;
}

/** Each vertex's edges to terminals. A terminal reaches itself by edge −1, at no weight. */
class Spokes {
  readonly starts: Int32Array;
  readonly terminal: Int32Array;
  readonly edge: Int32Array;
  readonly weight: Float64Array;

  constructor({ graph: { n, starts, arcHead, arcEdge, weight }, isTerminal }: Instance) {
    this.starts = new Int32Array(n + 1);
    this.terminal = new Int32Array(arcHead.length + n);
    this.edge = new Int32Array(arcHead.length + n).fill(-1);
    this.weight = new Float64Array(arcHead.length + n);
    for (let v = 0, count = 0; v < n; this.starts[++v] = count) {
      if (isTerminal[v]) this.terminal[count++] = v;
      for (let arc = starts[v]; arc < starts[v + 1]; arc++) {
        if (!isTerminal[arcHead[arc]]) continue;
        this.terminal[count] = arcHead[arc];
        this.edge[count] = arcEdge[arc];
        this.weight[count++] = weight[arcEdge[arc]];
      }
    }
  }

  count(v: number): number {
    return this.starts[v + 1] - this.starts[v];
  }

  weightsAt(v: number): Float64Array {
    return this.weight.subarray(this.starts[v], this.starts[v + 1]);
  }

  /** Each terminal's lightest edge to one of the roots. */
  edgesTo(roots: number[]): number[] {
    const lightest = new Map<number, number>();
    for (const root of roots) {
      for (let spoke = this.starts[root]; spoke < this.starts[root + 1]; spoke++) {
        const other = lightest.get(this.terminal[spoke]);
        if (other === undefined || this.edge[spoke] < this.edge[other]) lightest.set(this.terminal[spoke], spoke);
      }
    }
    return Array.from(lightest.values(), (spoke) => this.edge[spoke]).filter((edge) => edge >= 0);
  }
}

function lightestStar(instance: Instance, spokes: Spokes, terminals: number): Solution | null {
  let best = { root: -1, weight: Infinity };
  for (let root = 0; root < (instance.centre === 'root' ? 1 : instance.graph.n); root++) {
    const weight = spokes.count(root) === terminals ? exactSum(spokes.weightsAt(root)) : Infinity;
    if (weight < best.weight) best = { root, weight };
  }
  return best.root < 0 ? null : weighed(instance.graph, Int32Array.from(spokes.edgesTo([best.root])));
}

/** The wanted vertices, each the nearest to the last of those that are left, where there is one. */
function* nearestFirst({ n, starts, arcHead }: SparseGraph, isWanted: (v: number) => boolean): Generator<number> {
  const left = new Uint8Array(n).map((_, v) => Number(isWanted(v)));
  for (let first = 0; first < n; first++) {
    for (let v: number | undefined = first; v !== undefined && left[v];) {
      left[v] = 0;
      yield v;
      v = arcHead.subarray(starts[v], starts[v + 1]).find((near) => left[near] === 1);
    }
  }
}

/** Tries every edge as the centre, in time set by its end with fewer spokes. */
async function lightestDoubleStar(
  { graph }: Instance,
  spokes: Spokes,
  terminals: number,
  pause: Pause,
): Promise<Solution | null> {
  const { starts, terminal, weight } = spokes;
  /** The weight of each terminal's spoke to the larger end, or −1. */
  const fromLarger = new Float64Array(graph.n).fill(-1);
  const roughChange = (smaller: number, missing: number): number => {
    let added = 0;
    let twiceSaved = 0;
    let found = 0;
    for (let spoke = starts[smaller], end = starts[smaller + 1]; spoke < end; spoke++) {
      const before = fromLarger[terminal[spoke]];
      if (before < 0) {
        added += weight[spoke];
        found++;
      } else twiceSaved += before - weight[spoke] + Math.abs(before - weight[spoke]);
    }
    return found < missing ? Infinity : added * (1 - ROUNDING_MARGIN) - twiceSaved / 2;
  };
  const exactWeight = (largerSpokes: ExactSum, smaller: number, edge: number): number => {
    const sum = new ExactSum();
    sum.addSum(largerSpokes);
    sum.add(graph.weight[edge]);
    for (let spoke = starts[smaller]; spoke < starts[smaller + 1]; spoke++) {
      const before = fromLarger[terminal[spoke]];
      if (before >= 0 && before <= weight[spoke]) continue;
      sum.add(weight[spoke]);
      sum.add(-Math.max(0, before));
    }
    return sum.value;
  };

  // From one larger end to the next, no double star gains more than the terminals that have come nearer do. The sum
  // of those gains is the drift. A vertex's floor, less the drift, bounds its spokes and the larger end's together.
  // That holds while the larger ends reach every terminal. Otherwise the drift rises to cancel every floor.
  const [floor, done] = [new Float64Array(graph.n), new Uint8Array(graph.n)];
  let best = { edge: -1, weight: Infinity };
  let [steps, drift, highestFloor, previous] = [0, 0, 0, -1];
  for (const larger of nearestFirst(graph, (v) => 2 * spokes.count(v) >= terminals)) {
    const size = spokes.count(larger);
    if (previous >= 0) {
      if (spokes.count(previous) === terminals && size === terminals) drift -= roughChange(larger, 0);
      else drift = Math.max(drift, highestFloor);
      for (let spoke = starts[previous]; spoke < starts[previous + 1]; spoke++) fromLarger[terminal[spoke]] = -1;
    }
    done[(previous = larger)] = 1;
    const largerSpokes = new ExactSum();
    for (let spoke = starts[larger]; spoke < starts[larger + 1]; spoke++)
      largerSpokes.add((fromLarger[terminal[spoke]] = weight[spoke]));
    const atLeast = largerSpokes.value * (1 - ROUNDING_MARGIN);
    for (let arc = graph.starts[larger]; arc < graph.starts[larger + 1]; arc++) {
      const [smaller, edge] = [graph.arcHead[arc], graph.arcEdge[arc]];
      if (graph.weight[edge] >= best.weight) break;
      if (spokes.count(smaller) > size || (spokes.count(smaller) === size && done[smaller])) continue;
      if (graph.weight[edge] + floor[smaller] - drift * (1 + ROUNDING_MARGIN) >= best.weight) continue;
      steps += spokes.count(smaller);
      const rough = atLeast + roughChange(smaller, terminals - size);
      if (size === terminals) highestFloor = Math.max(highestFloor, (floor[smaller] = rough + drift));
      if (graph.weight[edge] + rough >= best.weight) continue;
      const total = exactWeight(largerSpokes, smaller, edge);
      if (total < best.weight) best = { edge, weight: total };
    }
    if (steps < STEPS_BETWEEN_PAUSES) continue;
    steps = 0;
    await pause();
  }
  if (best.edge < 0) return null;
  const edges = [best.edge, ...spokes.edgesTo([graph.low[best.edge], graph.high[best.edge]])];
  return weighed(graph, Int32Array.from(edges));
}

/**
 * The lightest tree among the graph's own edges, for an instance that `isExactCase`. Null if no tree meets the
 * bound, or if a path would take too much memory to find.
 */
export async function exactTree(instance: Instance, pause: Pause): Promise<Solution | null> {
  const terminals = terminalsOf(instance);
  if (terminals.length === 2) return lightestPath(instance, terminals[1]);
  if (instance.depth === 0) return null;
  const spokes = new Spokes(instance);
  const star = lightestStar(instance, spokes, terminals.length);
  const doubleStar =
    instance.centre === 'edge' && (await lightestDoubleStar(instance, spokes, terminals.length, pause));
  // A double star may end in a weightless edge that no terminal needs. The star is then as light.
  return doubleStar && doubleStar.weight < (star?.weight ?? Infinity) ? doubleStar : star;
}
