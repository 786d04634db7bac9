// An instance as a network in which a tree is an arborescence from one source. Each vertex has a copy, or node, at each
// level, and arcs lead from one level to the next. With no bound on depth the last layer has arcs inside it.
import { twoTo } from '../../../math/portable-math.js';
import { arcsOf } from '../../instance/arcs.js';
import { type Centre, centreSizeOf, type Instance, isBounded } from '../../instance/instance.js';

/** Node `layer * n + v` is a copy of vertex v, and the source is node `nodes`. */
export interface Shape {
  n: number;
  nodes: number;
  /**
   * The first layers hold the centre: one for a vertex, and one for each end of an edge. A tree has one node in each.
   */
  centreSize: number;
  /** 1 if the last layer has arcs inside it, and else 0. */
  cyclic: number;
  /** The weight that a cost of 1 stands for. It is a power of two, so that scaling by it rounds nothing. */
  quantum: number;
}

/** The arcs into a node run from its start to the next node's. Costs are whole numbers, rounded down. */
export interface Network {
  starts: Int32Array;
  tails: Int32Array;
  costs: Float64Array;
  /** What it costs to leave each vertex out. Infinity if it must be joined. */
  absent: Float64Array;
}

/** The first tree costs about 2 to this power. Sums are exact up to 2^53, which leaves room for the multipliers. */
const COST_BITS = 46;
const SMALLEST_EXPONENT = -1022;

function layerCount(instance: Instance, centre: Centre | null): number {
  return (isBounded(instance) ? instance.depth : 1) + (centre ? 0 : centreSizeOf(instance));
}

/** No fewer than the network has. */
export function networkArcs(instance: Instance, centre: Centre | null): number {
  return (instance.graph.arcHead.length + instance.graph.n) * (layerCount(instance, centre) + Number(!centre));
}

/** A layer's level below the centre. */
export function levelOf({ centreSize }: Shape, layer: number): number {
  return Math.max(0, layer + 1 - centreSize);
}

/**
 * It holds a lightest tree round the centre, or round any, unless that weighs more than `weight`. Roots are its source.
 */
export function networkOf(
  instance: Instance,
  centre: Centre | null,
  weight: number,
): { shape: Shape; network: Network } {
  const { isTerminal, prize, barred } = instance;
  const { n, starts: firstArc, arcHead, arcWeight } = arcsOf(instance).into;
  const [nodes, centreSize] = [n * layerCount(instance, centre), centre ? 0 : centreSizeOf(instance)];
  const cyclic = Number(!isBounded(instance));
  const isRoot = new Uint8Array(n);
  for (const root of centre?.roots ?? []) isRoot[root] = 1;
  let exponent = SMALLEST_EXPONENT;
  while (twoTo(exponent + COST_BITS) < weight) exponent++;
  const quantum = twoTo(exponent);
  const costOf = (each: number): number => (each > weight ? Infinity : Math.floor(each / quantum));

  const starts = new Int32Array(nodes + 1);
  const [tails, costs] = [
    new Int32Array(networkArcs(instance, centre)),
    new Float64Array(networkArcs(instance, centre)),
  ];
  let count = 0;
  const add = (tail: number, each: number): void => {
    tails[count] = tail;
    costs[count++] = costOf(each);
  };
  for (let node = 0; node < nodes; starts[++node] = count) {
    const [layer, v] = [Math.floor(node / n), node % n];
    if (barred?.[v]) continue;
    if (centreSize > 0 && layer === 0) add(nodes, 0);
    if (centreSize > 0 ? layer === 0 : isRoot[v]) continue;
    for (let arc = firstArc[v]; arc < firstArc[v + 1] && arcWeight[arc] <= weight; arc++) {
      const u = arcHead[arc];
      if (isRoot[u]) {
        if (layer === 0) add(nodes, arcWeight[arc]);
        // Hanging v from a root is no worse than any heavier arc, and makes its branch shallower.
        break;
      }
      if (cyclic) add(node - v + u, arcWeight[arc]);
      // The smaller end of a centre edge is in the first layer.
      if (layer > 0 && (layer >= centreSize || u < v)) add(node - n - v + u, arcWeight[arc]);
      if (centreSize === 2 && layer === 2) add(u, arcWeight[arc]);
    }
  }
  const absent = Float64Array.from(isTerminal, (flag, v) =>
    isRoot[v] ? 0 : costOf(flag ? Infinity : (prize?.[v] ?? 0)),
  );
  return {
    shape: { n, nodes, centreSize, cyclic, quantum },
    network: { starts, tails: tails.subarray(0, count), costs: costs.subarray(0, count), absent },
  };
}
