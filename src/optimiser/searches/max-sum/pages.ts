// Lays out the candidate edges for the search's kernels, as in shaders/optimiser/lib/search.wgsl.
import type { Words } from '../../../device/backend.js';
import { ARC_BITS } from '../../../device/generated/constants.js';
import type { Block, Heap } from '../../../device/wasm/heap.js';
import { withScratch } from '../../../device/wasm/scratch.js';
import type { Device } from '../../device.js';
import { type Centre, commonWeight, type Instance, rootFields } from '../../instance/instance.js';
import { SEARCH } from '../../tuning/searches.js';

const VERTEX_WORDS = 4;
const ARC_WORDS = 3;
const SUMMARY_WORDS = 16;
const KEYS_PER_COLOUR = 64;
/** As many threads as a GPU runs in step. The CPU takes one vertex at a time, and wants its arcs together. */
const GPU_INTERLEAVE = 2 ** (32 - ARC_BITS);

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

/** What the functions of wasm/optimiser/lay-out-search.ts have made of a problem, short of cutting it into pages. */
type Layout = Record<'common' | 'quantum' | 'attempt' | 'noiseBits', number> &
  Record<'weight' | 'isTerminal' | 'toRoot' | 'order' | 'colourStarts' | 'starts', Block> &
  Record<'arcs' | 'nextArc' | 'arcSteps', Block>;

function layOut(heap: Heap, { instance, centre, candidates, quantum, attempt }: SearchProblem): Layout {
  const { n, low, high, weight } = instance.graph;
  const perVertex = (): Block => heap.allocate(n + 1);
  const noiseBits = attempt === 0 ? SEARCH.noiseBits.first : SEARCH.noiseBits.later;
  const graph = {
    ...{
      n,
      edges: low.length,
      ...rootFields(centre.roots),
      common: commonWeight(instance),
      quantum,
      attempt,
      noiseBits,
    },
    ...heap.copiesOf({ low, high, weight, candidates, isTerminal: instance.isTerminal }),
    ...{ toRoot: perVertex(), degrees: perVertex(), earlierEnds: perVertex(), colours: perVertex() },
    ...{ order: heap.allocate(n - centre.roots.length), rank: perVertex(), starts: perVertex() },
  };
  const arcs = heap.allocate(2 * ARC_WORDS * heap.call('countCandidates', graph));
  const colourCount = heap.call('colourVertices', { ...graph, earlier: arcs, blockedFor: perVertex() });
  const [keyEnds, colourStarts] = [heap.allocate(KEYS_PER_COLOUR * colourCount), heap.allocate(colourCount + 1)];
  heap.call('orderVertices', { ...graph, colourCount, keyEnds, colourStarts });
  return { ...graph, colourStarts, arcs, nextArc: perVertex(), arcSteps: heap.allocate(Math.ceil(n / 4)) };
}

export function uploadPages({ runner, maxBufferWords }: Device, problem: SearchProblem): PagedGraph {
  const quads = Math.ceil(problem.depth / 4);
  const mostArcs = Math.min(2 ** ARC_BITS - 1, Math.floor(maxBufferWords / (4 * quads)));
  const mostVertices = Math.floor(maxBufferWords / (SUMMARY_WORDS * quads));
  const interleave = runner.onGpu ? GPU_INTERLEAVE : 1;
  return withScratch((heap) => {
    const layout = layOut(heap, problem);
    const count = layout.order.length;
    const vertices = heap.allocate(VERTEX_WORDS * count);
    const [starts, arcs] = [layout.starts, layout.arcs].map((block) => heap.view(block, Uint32Array));
    const pages: Page[] = [];
    for (let pageVertex = 0; pageVertex < count; pageVertex = pages[pages.length - 1].endVertex) {
      const mostVertex = Math.min(count, pageVertex + mostVertices);
      const endVertex = heap.call('endOfPage', layout, pageVertex, mostVertex, mostArcs);
      heap.call('writePage', { ...layout, vertices }, pageVertex, endVertex, interleave);
      const [firstArc, arcCount] = [starts[pageVertex], starts[endVertex] - starts[pageVertex]];
      // A GPU cannot bind a buffer that is too short for one element.
      const page = {
        arcs: runner.allocate(ARC_WORDS * Math.max(1, arcCount)),
        messages: runner.allocate(4 * quads * Math.max(1, arcCount)),
        summaries: runner.allocate(SUMMARY_WORDS * quads * (endVertex - pageVertex)),
      };
      pages.push({ pageVertex, endVertex, firstArc, arcCount, ...page });
    }
    heap.call('writeArcs', layout);
    for (const page of pages)
      runner.write(page.arcs, arcs.subarray(ARC_WORDS * page.firstArc, ARC_WORDS * starts[page.endVertex]));
    return {
      order: heap.view(layout.order, Int32Array).slice(),
      colourStarts: [...heap.view(layout.colourStarts, Int32Array)],
      quads,
      vertices: runner.upload(heap.view(vertices, Uint32Array)),
      pages,
    };
  });
}
