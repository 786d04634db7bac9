// Decodes depth labels on the device, and changes single labels while that makes the tree lighter.
import type { Words } from '../../../device/backend.js';
import { decodeLabels, makeMoves, proposeMoves } from '../../../device/generated/kernels.js';
import type { LaneRunner } from '../../../device/lanes.js';
import { SEARCH } from '../../tuning/searches.js';
import type { PagedGraph, SearchProblem } from './pages.js';

const PLACE_WORDS = 3;

export interface Decoded {
  /** By the instance's numbers. One above its depth leaves the vertex out. */
  labels: Int32Array;
  /** In the kernels' integers. A vertex with no parent among the candidates counts as one heavy edge. */
  cost: number;
}

export class LocalSearch {
  private readonly buffers: Record<'places' | 'proposals' | 'claims', Words>;

  /** It changes `labels` in place. */
  constructor(
    private readonly runner: LaneRunner,
    private readonly problem: SearchProblem,
    private readonly graph: PagedGraph,
    private readonly labels: Words,
  ) {
    const [places, proposals, claims] = [PLACE_WORDS, 1, 1].map((words) => runner.allocate(words * labels.length));
    this.buffers = { places, proposals, claims };
  }

  async run(): Promise<Decoded> {
    this.runner.clear(this.buffers.claims);
    await this.onEveryPage(decodeLabels, 0);
    for (let round = 1; round <= SEARCH.rounds; round++)
      for (const step of [proposeMoves, makeMoves, decodeLabels]) await this.onEveryPage(step, round);
    const spans = [{ buffer: this.labels }, { buffer: this.buffers.places }];
    return this.runner.borrow(spans, ([labels, places]) => this.collect(labels, places));
  }

  close(): void {
    this.runner.release(...Object.values(this.buffers));
  }

  private async onEveryPage(step: typeof proposeMoves, round: number): Promise<void> {
    const { depth } = this.problem;
    const { vertices, pages } = this.graph;
    for (const { pageVertex, endVertex, arcs, arcCount } of pages) {
      const job = { depth, pageVertex, round, vertices, arcs, labels: this.labels, ...this.buffers };
      const arcsEach = 1 + arcCount / (endVertex - pageVertex);
      await this.runner.run(step, job, endVertex - pageVertex, (arcsEach * (step === proposeMoves ? depth : 1)) / 2);
    }
  }

  private collect(found: Uint32Array, places: Uint32Array): Decoded {
    const { instance, depth } = this.problem;
    const { order } = this.graph;
    const labels = new Int32Array(instance.graph.n);
    let cost = 0;
    for (let v = 0; v < order.length; v++) {
      labels[order[v]] = found[v] > depth ? instance.depth + 1 : found[v];
      cost += Math.min(found[v] > 1 ? SEARCH.heaviestEdgeSteps : Infinity, places[PLACE_WORDS * v + 1]);
    }
    return { labels, cost };
  }
}
