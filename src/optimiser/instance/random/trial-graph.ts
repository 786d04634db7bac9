// One trial's random graph, as the instances that the optimiser works on.
import type { EdgeChunk, EdgeSource } from '../../../graphs/edge-source.js';
import { graphEdges } from '../../../graphs/graph-edges.js';
import type { Batch } from '../../../graphs/trial-batch.js';
import { EdgeGatherer, type SortedEdges, withArcs } from '../../../model/sparse-graph.js';
import { depthBound, greedyProblem } from '../../../model/spec.js';
import type { Tree } from '../../../model/tree.js';
import { edgeSource } from '../../../trees/mst/mst.js';
import { drawAtDegree } from '../../../trees/steiner/candidates.js';
import { terminalFlags } from '../../../trees/steiner/unbounded.js';
import { EDGES } from '../../tuning/random-edges.js';
import type { Instance } from '../instance.js';

export class TrialGraph {
  readonly source: EdgeSource;
  private kept: { degree: number; chunks: EdgeChunk[] } = { degree: 0, chunks: [] };

  /** The batch has one trial. `spanning` gives its MST, with draws for weights. */
  constructor(
    readonly batch: Batch,
    private readonly spanning: () => Promise<Tree>,
  ) {
    this.source = edgeSource(batch);
  }

  drawAt(degree: number): number {
    return drawAtDegree(this.source, this.batch.spec.n, degree);
  }

  /** Turns draws into weights, in place. */
  async weighed(draws: Float64Array): Promise<Float64Array> {
    await this.batch.weigh(draws, this.source.scale);
    return draws;
  }

  async weightAt(degree: number): Promise<number> {
    return (await this.weighed(Float64Array.of(this.drawAt(degree))))[0];
  }

  async mst(): Promise<Tree> {
    const tree = await this.spanning();
    this.source.noteSpanningTree?.(0, tree.weight);
    return tree;
  }

  /** Keeps the edges up to this degree in memory, if they are few enough. Says whether it did. */
  async keep(degree: number): Promise<boolean> {
    if ((this.batch.spec.n * degree) / 2 > EDGES.mostKept) return false;
    if (degree <= this.kept.degree) return true;
    const chunks: EdgeChunk[] = [];
    for await (const chunk of this.source.lightEdges(degree)) chunks.push(chunk);
    this.kept = { degree, chunks };
    return true;
  }

  /** At least the edges up to this degree. A pair may come more than once. */
  chunks(degree: number): Iterable<EdgeChunk> | AsyncIterable<EdgeChunk> {
    return degree <= this.kept.degree ? this.kept.chunks : this.source.lightEdges(degree);
  }

  /** Starts with the MST's edges from this degree up, which keep any graph of lighter edges connected. */
  async gatherer(degree: number): Promise<EdgeGatherer> {
    const { parent, weight } = await this.mst();
    const [edges, limit] = [new EdgeGatherer(parent.length, parent.length * degree), this.drawAt(degree)];
    // A window's root has other edges, and they reach every vertex.
    const dropped = this.batch.spec.rootShare ? 0 : -1;
    weight.forEach((draw, v) => {
      if (v > 0 && draw >= limit && parent[v] !== dropped) edges.add(parent[v], v, draw);
    });
    return edges;
  }

  /** `edges` has draws, which become weights in place. It has all the edges up to `degree`. */
  async instance(edges: SortedEdges, degree: number): Promise<Instance> {
    const { spec } = this.batch;
    await this.weighed(edges.weight);
    return {
      graph: withArcs(edges),
      isTerminal: terminalFlags(spec),
      omittedWeight: degree === Infinity ? degree : await this.weightAt(degree),
      depth: Math.min(spec.n - 1, depthBound(spec) ?? 0),
      centre: spec.diameter === null ? 'root' : greedyProblem(spec).rootEdge ? 'edge' : 'vertex',
      rootRate: spec.rootShare && spec.rootShare * (spec.n - 1),
    };
  }

  /** The edges up to a degree, and the MST. */
  async light(degree: number): Promise<Instance> {
    const [edges, limit] = [await this.gatherer(degree), this.drawAt(degree)];
    const gather = ({ ends, draws }: EdgeChunk): void => {
      for (let edge = 0; edge < draws.length; edge++)
        if (draws[edge] < limit) edges.add(ends[2 * edge], ends[2 * edge + 1], draws[edge]);
    };
    for await (const chunk of this.chunks(degree)) gather(chunk);
    return this.instance(edges.sorted(), degree);
  }

  async whole(): Promise<Instance> {
    const { n, seed, graph } = this.batch.spec;
    const edges = new EdgeGatherer(n);
    // Under these laws a weight is its draw.
    const weights = graph === 'dense' ? 'uniform' : 'exp';
    for (const { u, v, weight } of graphEdges({ n, seed, graph, trial: this.batch.firstTrial, weights })) {
      weight.forEach((draw, i) => edges.add(u[i], v[i], draw));
      await this.batch.runner.pause();
    }
    return this.instance(edges.sorted(), Infinity);
  }
}
