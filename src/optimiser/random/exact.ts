// Random problems whose lightest tree needs no search: one level below the centre, or a path between two terminals.
import { keyToUniform, splitSeed } from '../../math/philox.js';
import { ln } from '../../math/portable-math.js';
import { denseKey } from '../../model/dense-graph.js';
import { EdgeGatherer, treeOfEdges } from '../../model/sparse-graph.js';
import { depthBound } from '../../model/spec.js';
import { emptyTree, type Tree } from '../../model/tree.js';
import { exactTree } from '../exact-cases.js';
import type { Instance } from '../instance.js';
import { EDGES } from '../tuning.js';
import { centreDraws } from './centre-edges.js';
import type { TrialGraph } from './trial-graph.js';

export interface Exact {
  tree: Tree;
  /** The weight from which stand-ins took the place of the lazy graph's edges, if the tree has one. */
  agreesBelow?: number;
}

/** The last of m edges comes after the time ln m + c with probability about e^−c. */
const STAR_MARGIN = 2;
/** Where a root's true edges are out of reach, this share of the most arrivals is searched. */
const TOKEN_SHARE = 1 / 32;

async function rootedStar(graph: TrialGraph): Promise<Exact> {
  const { n, terminals, graph: kind } = graph.batch.spec;
  const mostBands = Math.floor((2 * EDGES.mostCentreArrivals) / n);
  const wanted = Math.ceil(n * (ln(terminals) + STAR_MARGIN));
  const within = wanted <= mostBands;
  for (let bands = within ? wanted : Math.ceil(TOKEN_SHARE * mostBands); ; bands = Math.min(2 * bands, mostBands)) {
    const draws = (await centreDraws(graph.batch, [0], bands))[0].subarray(1, terminals);
    const allTrue = kind === 'dense' || draws.every((draw) => draw < graph.drawAt(bands));
    if (!allTrue && within && bands < mostBands) continue;
    const tree = emptyTree(n);
    tree.parent.fill(0, 1, terminals);
    tree.weight.set(await graph.weighed(draws), 1);
    return allTrue ? { tree } : { tree, agreesBelow: await graph.weightAt(bands) };
  }
}

/** Null unless the tree is lighter than any edge that the instance omits. */
async function provedOn(graph: TrialGraph, instance: Instance): Promise<Exact | null> {
  const found = await exactTree(instance, () => graph.batch.runner.pause());
  return found && found.weight <= instance.omittedWeight ? { tree: treeOfEdges(instance.graph, found.edges) } : null;
}

/** Takes more and more of the light edges. */
async function amongLightEdges(graph: TrialGraph, firstDegree: number): Promise<Exact | null> {
  const { n } = graph.batch.spec;
  const most = Math.min(n / 2, (2 * EDGES.mostExact) / n);
  for (let degree = firstDegree; degree === firstDegree || degree <= most; degree *= 2) {
    const exact = await provedOn(graph, await graph.light(degree));
    if (exact) return exact;
  }
  return null;
}

/** The dense graph gives any edge at once, so it need not be held. */
class DenseStars {
  private readonly n: number;
  private readonly terminals: number;
  private readonly drawOf: (u: number, v: number) => number;

  constructor(private readonly graph: TrialGraph) {
    const { spec, firstTrial } = graph.batch;
    const seed = splitSeed(spec.seed);
    ({ n: this.n, terminals: this.terminals } = spec);
    this.drawOf = (u, v) => keyToUniform(denseKey(seed, firstTrial, u, v));
  }

  /** The lightest tree of diameter 2. */
  async star(): Promise<Exact | null> {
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
    return this.lightestRound([...sums.keys()].filter((v) => sums[v] <= least * NEAR_TIE).map((v) => [v]));
  }

  /** The lightest tree of diameter 3. */
  async doubleStar(): Promise<Exact | null> {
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
    return this.lightestRound(near.map(({ roots }) => roots));
  }

  private async edgesAbove(u: number): Promise<Float64Array> {
    await this.graph.batch.runner.pause();
    return this.graph.weighed(new Float64Array(this.n - u - 1).map((_, index) => this.drawOf(u, u + 1 + index)));
  }

  /** Plain sums cannot tell these centres apart, so exact ones do. Null if there are too many. */
  private async lightestRound(centres: number[][]): Promise<Exact | null> {
    if (centres.length > MOST_TIES) return null;
    const edges = new EdgeGatherer(this.n);
    for (const [one, other = one] of centres) {
      for (const root of [one, other])
        for (let v = 0; v < this.terminals; v++) edges.add(root, v, this.drawOf(root, v));
      edges.add(one, other, this.drawOf(one, other));
    }
    return provedOn(this.graph, await this.graph.instance(edges.sorted(), Infinity));
  }
}

/** Far more than the rounding error of a plain sum. */
const NEAR_TIE = 1 + 1e-9;
const MOST_TIES = 64;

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

/** The lightest tree, or null if the problem is not of these kinds or has too many edges to look at. */
export async function exactRandomTree(graph: TrialGraph, leastDegree: number): Promise<Exact | null> {
  const { spec } = graph.batch;
  const { n, terminals, diameter } = spec;
  const oneLevel = (depthBound(spec) ?? 0) <= 1;
  if (oneLevel && diameter === null) return rootedStar(graph);
  if (!oneLevel && terminals > 2) return null;

  const stars = spec.graph === 'dense' && oneLevel && n > EDGES.wholeN ? new DenseStars(graph) : null;
  const starDraws = terminals * (n - terminals / 2);
  let exact: Exact | null = null;
  if (diameter === 2 && starDraws <= EDGES.mostStarDraws) exact = (await stars?.star()) ?? null;
  if (!exact && n > EDGES.wholeN && terminals <= EDGES.mostTerminalsAmongLight)
    exact = await amongLightEdges(graph, leastDegree);
  if (!exact && diameter === 3 && (n * n * terminals) / 2 <= EDGES.mostDoubleStarSteps)
    exact = (await stars?.doubleStar()) ?? null;
  return exact ?? ((n * (n - 1)) / 2 <= EDGES.mostExact ? provedOn(graph, await graph.whole()) : null);
}
