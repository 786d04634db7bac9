// Lays out the candidate edges for the search's kernels, as in shaders/optimiser/lib/search.wgsl.
import type { Words } from '../../device/backend.js';
import type { SparseGraph } from '../../model/sparse-graph.js';
import type { Device } from '../device.js';
import { type Centre, commonWeight, type Instance, rootEdges } from '../instance.js';
import { SEARCH } from '../tuning.js';

const IMPOSSIBLE = 0x10000000;
const LARGEST_WEIGHT = IMPOSSIBLE / 16;
const VERTEX_WORDS = 4;
const ARC_WORDS = 3;
const SUMMARY_WORDS = 16;
/** Vertices with more arcs than this are not told apart when they are sorted. */
const MOST_SORTED_ARCS = 63;

export interface SearchProblem {
  instance: Instance;
  centre: Centre;
  /** Flags the edges to work on. Edges at the centre are always used. */
  candidates: Uint8Array;
  /** At most the instance's depth. */
  depth: number;
  /** The weight that one step of the kernels' integers stands for. */
  quantum: number;
  /** Seeds the noise that breaks ties. */
  attempt: number;
}

/** A run of vertices whose arcs, messages and summaries each fit a buffer. */
export interface Page {
  pageVertex: number;
  endVertex: number;
  firstArc: number;
  arcCount: number;
  arcs: Words;
  messages: Words;
  summaries: Words;
}

export interface PagedGraph {
  /** The instance's number for each vertex. The roots are not among them. */
  order: Int32Array;
  /** Where each colour starts, and where the last ends. No two neighbours have the same colour. */
  colourStarts: number[];
  /** A message has four depths to a quad. */
  quads: number;
  vertices: Words;
  pages: Page[];
}

/** The candidates that touch no root, and how many of them each vertex has. */
function innerEdges({ instance, centre, candidates }: SearchProblem): { used: Uint8Array; degrees: Int32Array } {
  const { n, low, high, starts, arcEdge } = instance.graph;
  const used = candidates.slice();
  for (const root of centre.roots) for (let arc = starts[root]; arc < starts[root + 1]; arc++) used[arcEdge[arc]] = 0;
  const degrees = new Int32Array(n);
  for (let edge = 0; edge < used.length; edge++) {
    degrees[low[edge]] += used[edge];
    degrees[high[edge]] += used[edge];
  }
  return { used, degrees };
}

function greedyColours({ n, starts, arcHead, arcEdge }: SparseGraph, used: Uint8Array): Int32Array {
  const colours = new Int32Array(n);
  const blockedFor = new Int32Array(n + 1).fill(-1);
  for (let v = 0; v < n; v++) {
    for (let arc = starts[v]; arc < starts[v + 1]; arc++)
      if (arcHead[arc] < v && used[arcEdge[arc]]) blockedFor[colours[arcHead[arc]]] = v;
    while (blockedFor[colours[v]] === v) colours[v]++;
  }
  return colours;
}

/** By colour, and then by degree, since threads that run together should have about as many arcs. */
function ordered(
  colours: Int32Array,
  degrees: Int32Array,
  roots: number[],
): Pick<PagedGraph, 'order' | 'colourStarts'> {
  const perColour = MOST_SORTED_ARCS + 1;
  const keys = colours.map((colour, v) => perColour * colour + Math.max(0, MOST_SORTED_ARCS - degrees[v]));
  for (const root of roots) keys[root] = -1;
  const starts = new Int32Array(perColour * (colours.reduce((most, colour) => Math.max(most, colour)) + 1) + 1);
  for (let v = 0; v < keys.length; v++) if (keys[v] >= 0) starts[keys[v] + 1]++;
  for (let key = 1; key < starts.length; key++) starts[key] += starts[key - 1];
  const colourStarts = [...starts.filter((_, key) => key % perColour === 0)];
  const order = new Int32Array(keys.length - roots.length);
  for (let v = 0; v < keys.length; v++) if (keys[v] >= 0) order[starts[keys[v]]++] = v;
  return { order, colourStarts };
}

function quantizer({ instance, quantum, attempt }: SearchProblem): (edge: number) => number {
  const { weight } = instance.graph;
  const common = commonWeight(instance);
  const noiseShift = 32 - (attempt === 0 ? SEARCH.noiseBits.first : SEARCH.noiseBits.later);
  return (edge) =>
    Math.min(LARGEST_WEIGHT, Math.round((weight[edge] - common) / quantum)) +
    (Math.imul(Math.imul(edge + 1, 0x9e3779b1) ^ (edge >>> 3), 2 * attempt + 0x85ebca6b) >>> noiseShift);
}

/** All pages' arcs, in the order of their tails. */
function arcWords(problem: SearchProblem, used: Uint8Array, order: Int32Array, starts: Int32Array): Uint32Array {
  const { n, low, high } = problem.instance.graph;
  const integer = quantizer(problem);
  const rank = new Int32Array(n);
  for (let v = 0; v < order.length; v++) rank[order[v]] = v;
  const next = starts.slice();
  const words = new Uint32Array(ARC_WORDS * starts[order.length]);
  for (let edge = 0; edge < used.length; edge++) {
    if (!used[edge]) continue;
    const up = next[rank[low[edge]]]++;
    const down = next[rank[high[edge]]]++;
    words[ARC_WORDS * up] = rank[high[edge]];
    words[ARC_WORDS * down] = rank[low[edge]];
    words[ARC_WORDS * up + 1] = words[ARC_WORDS * down + 1] = integer(edge);
    words[ARC_WORDS * up + 2] = down;
    words[ARC_WORDS * down + 2] = up;
  }
  return words;
}

export function uploadPages({ runner, maxBufferWords }: Device, problem: SearchProblem): PagedGraph {
  const { instance, centre } = problem;
  const { used, degrees } = innerEdges(problem);
  const { order, colourStarts } = ordered(greedyColours(instance.graph, used), degrees, centre.roots);
  const starts = new Int32Array(order.length + 1);
  for (let v = 0; v < order.length; v++) starts[v + 1] = starts[v] + degrees[order[v]];
  const arcs = arcWords(problem, used, order, starts);

  const quads = Math.ceil(problem.depth / 4);
  const [mostArcs, mostVertices] = [maxBufferWords / (4 * quads), maxBufferWords / (SUMMARY_WORDS * quads)];
  const [integer, toRoot] = [quantizer(problem), rootEdges(instance.graph, centre.roots)];
  const vertices = new Uint32Array(VERTEX_WORDS * order.length);
  const pages: Page[] = [];
  for (let v = 0; v < order.length;) {
    const [pageVertex, firstArc] = [v, starts[v]];
    do {
      vertices[VERTEX_WORDS * v] = starts[v] - firstArc;
      vertices[VERTEX_WORDS * v + 1] = starts[v + 1] - firstArc;
      vertices[VERTEX_WORDS * v + 2] = toRoot[order[v]] < 0 ? IMPOSSIBLE : integer(toRoot[order[v]]);
      vertices[VERTEX_WORDS * v + 3] = instance.isTerminal[order[v]] ? IMPOSSIBLE : 0;
      v++;
    } while (v < order.length && starts[v + 1] - firstArc <= mostArcs && v + 1 - pageVertex <= mostVertices);
    const arcCount = starts[v] - firstArc;
    // A GPU cannot bind a buffer that is too short for one element.
    const page = {
      arcs: runner.allocate(ARC_WORDS * Math.max(1, arcCount)),
      messages: runner.allocate(4 * quads * Math.max(1, arcCount)),
      summaries: runner.allocate(SUMMARY_WORDS * quads * (v - pageVertex)),
    };
    runner.write(page.arcs, arcs.subarray(ARC_WORDS * firstArc, ARC_WORDS * starts[v]));
    pages.push({ pageVertex, endVertex: v, firstArc, arcCount, ...page });
  }
  return { order, colourStarts, quads, vertices: runner.upload(vertices), pages };
}
