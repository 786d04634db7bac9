// Host side of the max-sum kernel.
import { kernel, type Words } from '../device/backend.js';
import type { Runner } from '../device/kernel-runner.js';
import { runningTotals } from '../math/arrays.js';
import { type SparseGraph, withArcs } from '../model/sparse-graph.js';
import type { Centre, Instance } from './instance.js';

const maxSum = kernel<
  Record<'depth' | 'firstVertex' | 'reinforcement', number> &
    Record<'vertices' | 'arcs' | 'messages' | 'summaries' | 'labels', Words>
>('optimiser/max-sum');

/** A vertex for max-sum: its number, its range of arcs, its weight to a root, and the cost of leaving it out. */
const VERTEX_WORDS = 5;
const IMPOSSIBLE = 0x10000000;

export interface MaxSumRun {
  instance: Instance;
  centre: Centre;
  /** Flags the edges to work on. Edges at the centre are always used. */
  candidates: Uint8Array;
  /** At most the instance's depth. */
  depth: number;
  /** The weight that one step of the kernel's integers stands for. */
  quantum: number;
  sweeps: number;
  /** Seeds the noise that breaks ties, and makes it stronger after the first attempt. */
  attempt: number;
}

interface Packed {
  /** The candidate edges that touch no root. */
  graph: SparseGraph;
  vertices: Uint32Array;
  arcs: Uint32Array;
  messages: Uint32Array;
  classStarts: Uint32Array;
}

/** A sweep is a dispatch for each colour, and reading labels costs about as much as one. */
const SWEEPS_BETWEEN_READS = 4;
/** The feedback of a whole run adds up to about this multiple of a vertex's preferences. */
const TOTAL_REINFORCEMENT = 1;
const LARGEST_WEIGHT = IMPOSSIBLE / 16;

/** The vertices, grouped so that no group holds two neighbours. */
function colourClasses({ n, starts, arcHead }: SparseGraph, skipped: number[]): number[][] {
  const colour = new Int32Array(n).fill(-1);
  const blockedFor = new Int32Array(n + 1).fill(-1);
  const classes: number[][] = [];
  for (let v = 0; v < n; v++) {
    if (skipped.includes(v)) continue;
    for (let arc = starts[v]; arc < starts[v + 1]; arc++)
      if (colour[arcHead[arc]] >= 0) blockedFor[colour[arcHead[arc]]] = v;
    for (colour[v] = 0; blockedFor[colour[v]] === v;) colour[v]++;
    (classes[colour[v]] ??= []).push(v);
  }
  // Threads that run together should have about as many arcs.
  return classes.map((members) =>
    members.sort((a, b) => starts[b + 1] - starts[b] - starts[a + 1] + starts[a] || a - b),
  );
}

function pack({ instance, centre, candidates, depth, quantum, attempt }: MaxSumRun): Packed {
  const { n, low, high, weight } = instance.graph;
  const quantized = (edge: number): number => {
    const noise =
      (Math.imul(Math.imul(edge + 1, 0x9e3779b1) ^ (edge >>> 3), 2 * attempt + 0x85ebca6b) >>> 24) >>
      (attempt === 0 ? 6 : 3);
    return Math.min(LARGEST_WEIGHT, Math.round(weight[edge] / quantum)) + noise;
  };
  const rootWeight = new Int32Array(n).fill(IMPOSSIBLE);
  const kept: number[] = [];
  for (let edge = low.length - 1; edge >= 0; edge--) {
    if (centre.roots.includes(low[edge])) rootWeight[high[edge]] = quantized(edge);
    else if (centre.roots.includes(high[edge])) rootWeight[low[edge]] = quantized(edge);
    else if (candidates[edge]) kept.push(edge);
  }
  const graph = withArcs({
    n,
    low: Int32Array.from(kept, (edge) => low[edge]),
    high: Int32Array.from(kept, (edge) => high[edge]),
    weight: Float64Array.from(kept, quantized),
  });

  const arcs = new Uint32Array(4 * kept.length);
  const messages = new Uint32Array(2 * kept.length * depth);
  const firstArc = new Int32Array(kept.length).fill(-1);
  graph.arcEdge.forEach((edge, arc) => {
    arcs[2 * arc + 1] = graph.weight[edge];
    // At first every neighbour is a parent at the edge's weight, and no child brings a gain.
    messages.fill(Math.min(0xfffe, graph.weight[edge]), arc * depth, (arc + 1) * depth)[arc * depth] = 0xffff;
    if (firstArc[edge] < 0) firstArc[edge] = arc;
    else [arcs[2 * arc], arcs[2 * firstArc[edge]]] = [firstArc[edge], arc];
  });
  const classes = colourClasses(graph, centre.roots);
  const vertices = new Uint32Array(VERTEX_WORDS * n);
  classes
    .flat()
    .forEach((v, i) =>
      vertices.set(
        [v, graph.starts[v], graph.starts[v + 1], rootWeight[v], instance.isTerminal[v] ? IMPOSSIBLE : 0],
        VERTEX_WORDS * i,
      ),
    );
  return { graph, vertices, arcs, messages, classStarts: runningTotals(classes.map((members) => members.length)) };
}

/**
 * Neighbours can break a tie in opposite ways, and leave a vertex with no parent above it. Decoded as
 * it is, it would take an edge to the root. This moves it down instead, and then its children. Null if there is none.
 */
function withOrphansLowered({ starts, arcHead }: SparseGraph, labels: Uint32Array, depth: number): Uint32Array | null {
  const lowered = labels.slice();
  let moved = false;
  for (let level = 2; level < depth; level++) {
    for (let v = 0; v < labels.length; v++) {
      if (lowered[v] !== level) continue;
      let arc = starts[v];
      while (arc < starts[v + 1] && lowered[arcHead[arc]] >= level) arc++;
      if (arc < starts[v + 1]) continue;
      lowered[v]++;
      moved = true;
    }
  }
  return moved ? lowered : null;
}

/** Runs max-sum with rising reinforcement, and yields depth labels as they settle. */
export async function* maxSumLabels(runner: Runner, run: MaxSumRun): AsyncGenerator<Uint32Array> {
  const { depth, sweeps, instance } = run;
  const { n } = instance.graph;
  const { graph, classStarts, vertices, arcs, messages } = pack(run);
  const buffers = {
    vertices: runner.upload(vertices),
    arcs: runner.upload(arcs),
    messages: runner.upload(messages),
    summaries: runner.allocate(4 * n * (depth + 1)),
    labels: runner.allocate(n),
  };
  const itemCost = 2 * (messages.length / n + depth);
  let before = new Uint32Array(n);
  try {
    for (let sweep = 1; sweep <= sweeps; sweep++) {
      const share = ((3 * TOTAL_REINFORCEMENT) / sweeps) * (sweep / sweeps) * (sweep / sweeps);
      const job = { ...buffers, depth, reinforcement: Math.min(0x7fff, Math.round(0x10000 * share)) };
      for (let colour = 0; colour + 1 < classStarts.length; colour++) {
        await runner.run(
          maxSum,
          { ...job, firstVertex: classStarts[colour] },
          classStarts[colour + 1] - classStarts[colour],
          itemCost,
        );
      }
      if (3 * sweep < sweeps || (sweeps - sweep) % SWEEPS_BETWEEN_READS !== 0) continue;
      const labels = (await runner.read(buffers.labels, n)).map((label) =>
        label > depth ? instance.depth + 1 : label,
      );
      const mended = withOrphansLowered(graph, labels, depth);
      if (labels.every((label, v) => label === before[v])) {
        if (mended) continue;
        return;
      }
      yield (before = labels);
      if (mended) yield mended;
    }
  } finally {
    runner.release(...Object.values(buffers));
  }
}
