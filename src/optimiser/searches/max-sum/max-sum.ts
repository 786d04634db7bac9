// Max-sum with rising reinforcement, which settles each vertex on a depth.
import type { Words } from '../../../device/backend.js';
import { firstMessages, maxSum } from '../../../device/generated/kernels.js';
import type { Device } from '../../device.js';
import { SEARCH } from '../../tuning/searches.js';
import { type Decoded, LocalSearch } from './local-search.js';
import { type PagedGraph, type SearchProblem, uploadPages } from './pages.js';

type Sweep = Record<'depth' | 'reinforcement', number> & Record<'absentBias' | 'labels' | 'elsewhere', Words>;

/** A dispatch for each colour in a page, and for each page that it sends to. */
async function sweep({ runner }: Device, graph: PagedGraph, shared: Sweep): Promise<void> {
  const { colourStarts, quads, vertices, pages } = graph;
  const { depth, reinforcement, absentBias, labels } = shared;
  for (const page of pages) {
    const { pageVertex, endVertex, arcs, messages, summaries } = page;
    const pageVertices = endVertex - pageVertex;
    const itemCost = 4 * quads * (1 + page.arcCount / pageVertices);
    const destinations = [page, ...pages.filter((other) => other !== page)];
    for (let colour = 0; colour + 1 < colourStarts.length; colour++) {
      const firstVertex = Math.max(pageVertex, colourStarts[colour]);
      const items = Math.min(endVertex, colourStarts[colour + 1]) - firstVertex;
      for (const target of items > 0 ? destinations : []) {
        const [home, elsewhere] = target === page ? [1, shared.elsewhere] : [0, target.messages];
        const { firstArc: firstTarget, arcCount: targets } = target;
        const numbers = {
          depth,
          quads,
          firstVertex,
          pageVertex,
          pageVertices,
          reinforcement,
          home,
          firstTarget,
          targets,
        };
        const job = Object.assign(numbers, { vertices, arcs, messages, elsewhere, summaries, absentBias, labels });
        await runner.run(maxSum, job, items, itemCost);
      }
    }
  }
}

interface Schedule {
  sweeps: number;
  decodings: number;
  /** Decodings after the last sweep, at the same spacing and with the reinforcement still rising. */
  overtime: number;
}

/** Runs the sweeps, and at each decoding gives `onDecoded` the labels, after a local search. */
export async function runMaxSum(
  device: Device,
  problem: SearchProblem,
  { sweeps, decodings, overtime }: Schedule,
  onDecoded: (decoded: Decoded) => void,
): Promise<void> {
  const { runner } = device;
  const graph = uploadPages(device, problem);
  const { order, quads, pages } = graph;
  const buffers = {
    absentBias: runner.allocate(order.length),
    labels: runner.allocate(order.length),
    // Bound where a page sends to itself, and never used.
    elsewhere: runner.allocate(4),
  };
  const localSearch = new LocalSearch(runner, problem, graph, buffers.labels);
  for (const { arcs, messages, arcCount } of pages)
    await runner.run(firstMessages, { quads, arcs, messages }, arcCount, quads);

  const between = Math.ceil((2 * sweeps) / 3 / decodings);
  const last = sweeps + overtime * between;
  for (let done = 1; done <= last; done++) {
    // It rises quadratically.
    const share = ((3 * SEARCH.reinforcement(problem.depth)) / sweeps) * (done / sweeps) * (done / sweeps);
    const reinforcement = Math.min(0x7fff, Math.round(0x10000 * share));
    await sweep(device, graph, { ...buffers, depth: problem.depth, reinforcement });
    if (3 * done > sweeps && (sweeps - done) % between === 0) onDecoded(await localSearch.run());
    await device.onStep(done / last);
  }
  localSearch.close();
  const paged = pages.flatMap(({ arcs, messages, summaries }) => [arcs, messages, summaries]);
  runner.release(graph.vertices, ...paged, ...Object.values(buffers));
}
