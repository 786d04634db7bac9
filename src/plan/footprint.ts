// What a spec needs of a machine, and the refusal of what cannot fit.
import { formatCount } from '../model/checks.js';
import { InputError } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import { depthBound, isGreedy, modelledProblem, type Spec } from '../model/spec.js';
import { optimalLevels } from './optimal-levels.js';
import { greedyMoments } from './theory/greedy-moments.js';

export interface Capacity {
  memoryBytes?: number;
  /** The largest buffer that a kernel can bind. */
  bindingBytes?: number;
}

interface Needs {
  /** Host and device memory together. The benchmark measures the real figure, which is lower. */
  bytesPerVertex: number;
  largestN: number;
  what: string;
}

/** What src/optimiser holds, rounded up. test/optimiser/memory.slow.test.js checks it against real runs. */
const BEST = {
  /** The heavier a tree's edges, the more are held: these for each vertex, and more for each 1/n of its mean edge. */
  edges: { least: 3, perMeanEdge: 3.5, atDepthTwo: 70, most: 30_000_000 },
  bytesPerEdge: 130,
  bytesPerEdgeAndLevel: 14,
  /** Max-sum's share: for each vertex, and for each of its levels. */
  bytesPerVertex: 700,
  bytesPerLevel: 80,
  mostLevels: 32,
  /** Edges that are only gone through are kept, up to this many bytes. */
  kept: { bytesPerMeanEdge: 700, mostBytes: 200e6 },
  /** Under a diameter bound there are graphs for several centres, and one for them all. */
  centres: { factor: 1.7, mostSharedBytes: 700e6, sharedBytesPerPair: 300 },
  threadBytes: 60e6,
};

function bestBytes(spec: Spec): number {
  const { n, terminals } = spec;
  const levels = Math.min(BEST.mostLevels, depthBound(spec) ?? 1);
  const problem = modelledProblem(spec);
  // With one level there are only the centre's edges.
  const weight = levels < 2 ? 1 : greedyMoments(problem, optimalLevels(problem, Math.min(8, levels))).mean;
  // In units of 1/n. Only terminals take the last level's heavy edges, but paths to few of them are heavy throughout.
  const meanEdge = weight + (levels < 2 ? 0 : (n / terminals) ** (1 / levels) - 1);
  const { least, perMeanEdge, atDepthTwo, most } = BEST.edges;
  const perVertex = Math.min(least + perMeanEdge * meanEdge, levels === 2 ? atDepthTwo : n / 2);
  const edges = Math.min(n * perVertex, most + least * n);
  const atOneCentre =
    edges * (BEST.bytesPerEdge + BEST.bytesPerEdgeAndLevel * levels) +
    n * (BEST.bytesPerVertex + BEST.bytesPerLevel * levels) +
    Math.min(BEST.kept.mostBytes, (BEST.kept.bytesPerMeanEdge * weight * n * n) / terminals);
  if (spec.diameter === null) return BEST.threadBytes + atOneCentre;
  const { factor, mostSharedBytes, sharedBytesPerPair } = BEST.centres;
  return BEST.threadBytes + factor * atOneCentre + Math.min(mostSharedBytes, (sharedBytesPerPair * n * n) / 2);
}

function needsOf(spec: Spec, keepTree: boolean): Needs {
  if (isGreedy(spec) && !keepTree && spec.graph === 'lazy')
    return { bytesPerVertex: 0.25, largestN: LIMITS.lazyWeightsN, what: 'the lazy graph' };
  if (spec.tree === 'best')
    return { bytesPerVertex: bestBytes(spec) / spec.n, largestN: LIMITS.bestN, what: 'tree best' };
  if (!isGreedy(spec) && spec.terminals < spec.n)
    return { bytesPerVertex: 1500, largestN: LIMITS.steinerN, what: 'the Steiner heuristic' };
  if (spec.slice) return { bytesPerVertex: 200, largestN: LIMITS.splicedN, what: 'a spliced tree' };
  return { bytesPerVertex: 64, largestN: LIMITS.lazyTreeN, what: 'a tree whose edges are held' };
}

export function bytesPerVertex(spec: Spec, keepTree: boolean): number {
  return needsOf(spec, keepTree).bytesPerVertex;
}

export function checkSize(
  spec: Spec,
  keepTree: boolean,
  { memoryBytes = Infinity, bindingBytes = Infinity }: Capacity = {},
): void {
  const mebibytes = (bytes: number): string => `${formatCount(bytes / 1048576)} MiB`;
  const needs = needsOf(spec, keepTree);
  const limits: [number, string][] = [
    [needs.largestN, needs.what],
    [spec.graph === 'dense' ? LIMITS.denseN : Infinity, 'the dense graph (the lazy graph goes further)'],
    [Math.floor(memoryBytes / needs.bytesPerVertex), `this machine's ${mebibytes(memoryBytes)} of memory`],
    // Borůvka reads its word per vertex at random, so that one buffer cannot be chunked.
    [isGreedy(spec) ? Infinity : Math.floor(bindingBytes / 4), `this device's ${mebibytes(bindingBytes)} buffer limit`],
  ];
  const [largest, cause] = limits.reduce((tightest, limit) => (limit[0] < tightest[0] ? limit : tightest));
  if (spec.n > largest) {
    throw new InputError(
      `n = ${formatCount(spec.n)} is too large for ${cause}: the largest n is ${formatCount(largest)}`,
    );
  }
}
