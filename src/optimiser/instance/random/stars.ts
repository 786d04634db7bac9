// Weighs every tree of diameter 2 or 3 in a random graph, without sorting its edges or holding them as a graph.
import type { EdgeChunk } from '../../../graphs/edge-source.js';
import { keyToUniform, splitSeed } from '../../../math/philox.js';
import { ln } from '../../../math/portable-math.js';
import { denseKey } from '../../../model/dense-graph.js';
import { EdgeGatherer } from '../../../model/sparse-graph.js';
import { EDGES } from '../../tuning/random-edges.js';
import type { Instance } from '../instance.js';
import type { TrialGraph } from './trial-graph.js';

type DrawOf = (u: number, v: number) => number;

/** Far more than the rounding error of a plain sum. */
const NEAR_TIE = 1 + 1e-9;
const MOST_TIES = 64;

/** The last of p pairs arrives after the time ln p + c with probability about e^−c. */
const ARRIVAL_MARGINS = [3, 8, 40];

/** Every pair's first arrival on the lazy graph. */
async function tabulated(graph: TrialGraph): Promise<DrawOf | null> {
  const { n } = graph.batch.spec;
  const placeOf = (low: number, high: number): number => (high * (high - 1)) / 2 + low;
  const table = new Float64Array(placeOf(0, n)).fill(Infinity);
  const enter = ({ ends, draws }: EdgeChunk): void => {
    for (let edge = 0; edge < draws.length; edge++) {
      const place = placeOf(ends[2 * edge], ends[2 * edge + 1]);
      if (draws[edge] < table[place]) table[place] = draws[edge];
    }
  };
  for (const margin of ARRIVAL_MARGINS) {
    for await (const chunk of graph.chunks(Math.ceil(n * (ln(table.length) + margin)))) enter(chunk);
    if (!table.includes(Infinity)) return (u, v) => (u === v ? 0 : table[placeOf(Math.min(u, v), Math.max(u, v))]);
  }
  return null;
}

export class Stars {
  private readonly n: number;
  private readonly terminals: number;

  private constructor(
    private readonly graph: TrialGraph,
    private readonly drawOf: DrawOf,
  ) {
    ({ n: this.n, terminals: this.terminals } = graph.batch.spec);
  }

  /** Null for a lazy graph with too many edges to tabulate. The dense graph gives any edge at once. */
  static async of(graph: TrialGraph): Promise<Stars | null> {
    const { spec, firstTrial } = graph.batch;
    const seed = splitSeed(spec.seed);
    if (spec.graph === 'dense') return new Stars(graph, (u, v) => keyToUniform(denseKey(seed, firstTrial, u, v)));
    const drawOf = spec.n <= EDGES.mostTabulatedN ? await tabulated(graph) : null;
    return drawOf && new Stars(graph, drawOf);
  }

  /** A few edges among which the lightest tree of diameter 2 lies. */
  async star(): Promise<Instance | null> {
    const { n, terminals } = this;
    const sums = new Float64Array(n);
    for (let terminal = 0; terminal < terminals; terminal++) {
      const weights = await this.edgesAbove(terminal);
      for (let v = terminal + 1; v < n; v++) {
        sums[v] += weights[v - terminal - 1];
        if (v < terminals) sums[terminal] += weights[v - terminal - 1];
      }
    }
    const least = sums.reduce((low, sum) => Math.min(low, sum));
    return this.edgesRound([...sums.keys()].filter((v) => sums[v] <= least * NEAR_TIE).map((v) => [v]));
  }

  /** The same for diameter 3. */
  async doubleStar(): Promise<Instance | null> {
    const { n, terminals } = this;
    const spokes = new Float64Array(n * terminals);
    for (let terminal = 0; terminal < terminals; terminal++) {
      (await this.edgesAbove(terminal)).forEach((weight, index) => {
        const v = terminal + 1 + index;
        spokes[v * terminals + terminal] = weight;
        if (v < terminals) spokes[terminal * terminals + v] = weight;
      });
    }
    let least = Infinity;
    let near: { roots: number[]; weight: number }[] = [];
    for (let u = 0; u < n; u++) {
      const hopeful = partnersOf(spokes, terminals, u, least * NEAR_TIE);
      const centreWeights = await this.graph.weighed(Float64Array.from(hopeful, ({ v }) => this.drawOf(u, v)));
      hopeful.forEach(({ v, sum }, index) => {
        least = Math.min(least, sum + centreWeights[index]);
        near.push({ roots: [u, v], weight: sum + centreWeights[index] });
      });
      near = near.filter(({ weight }) => weight <= least * NEAR_TIE).slice(0, MOST_TIES + 1);
      await this.graph.batch.runner.pause();
    }
    return this.edgesRound(near.map(({ roots }) => roots));
  }

  private async edgesAbove(u: number): Promise<Float64Array> {
    await this.graph.batch.runner.pause();
    return this.graph.weighed(new Float64Array(this.n - u - 1).map((_, index) => this.drawOf(u, u + 1 + index)));
  }

  /** The edges of centres that plain sums cannot tell apart. Null if there are too many. */
  private async edgesRound(centres: number[][]): Promise<Instance | null> {
    if (centres.length > MOST_TIES) return null;
    const edges = new EdgeGatherer(this.n);
    for (const [one, other = one] of centres) {
      for (const root of [one, other])
        for (let v = 0; v < this.terminals; v++) edges.add(root, v, this.drawOf(root, v));
      edges.add(one, other, this.drawOf(one, other));
    }
    return this.graph.instance(edges.sorted(), Infinity);
  }
}

/** The vertices after `u` with which it reaches all terminals for at most `limit`. */
function partnersOf(spokes: Float64Array, terminals: number, u: number, limit: number): { v: number; sum: number }[] {
  const partners: { v: number; sum: number }[] = [];
  for (let v = u + 1; v * terminals < spokes.length; v++) {
    let sum = 0;
    for (let terminal = 0; terminal < terminals && sum <= limit; terminal++)
      sum += Math.min(spokes[u * terminals + terminal], spokes[v * terminals + terminal]);
    if (sum <= limit) partners.push({ v, sum });
  }
  return partners;
}
