// The search for a tree round one centre: a sketch, then max-sum, mending and annealing.
import { clamp } from '../../graphs/trial-batch.js';
import { type Access, withDevice } from '../device.js';
import { farthestTerminal } from '../instance/arcs.js';
import { type Centre, commonWeight, type Instance, isPlain, isSpanning } from '../instance/instance.js';
import { levelsIn, pruned, type Solution } from '../instance/solution.js';
import { MEND, SEARCH } from '../tuning/searches.js';
import { Furnace } from './anneal/anneal.js';
import { greedyLabels } from './first-labels.js';
import { Labelling } from './labelling.js';
import { candidateFlags } from './max-sum/candidates.js';
import type { Decoded } from './max-sum/local-search.js';
import { runMaxSum } from './max-sum/max-sum.js';

export interface Attempt {
  effort: number;
  /** Each goes another way. */
  number: number;
  /** What a bound says of each edge, if there is one. */
  surcharges: Float64Array | null;
  onLighter(tree: Solution): void;
}

function lighter(a: Solution, b: Solution): Solution {
  return b.weight < a.weight ? b : a;
}

export class CentreSearch {
  readonly labelling: Labelling;
  private madeFurnace: Furnace | undefined;

  constructor(
    private readonly instance: Instance,
    private readonly centre: Centre,
  ) {
    this.labelling = new Labelling(instance, centre);
  }

  /**
   * A quick tree: the greedy one, or on a small graph the best of that, the shallowest, and `guide` squeezed to fit.
   */
  sketch(guide: Solution | null): Solution {
    const { instance, labelling } = this;
    const greedy = greedyLabels(instance, this.centre);
    if (instance.graph.arcHead.length > MEND.mostArcs) return this.pruned(labelling.decodeWithDetours(greedy));
    const starts = [greedy, labelling.hops, ...(guide ? [this.levelsIn(guide)] : [])];
    return starts.map((labels) => this.mended(labels, MEND.sketchSweeps)).reduce(lighter);
  }

  /** A tree near to any labels. It is no heavier than their own tree, if they have one. */
  mended(labels: Int32Array, sweeps: number): Solution {
    const { labelling } = this;
    const decoded = this.pruned(labelling.decode(labels));
    labelling.decodeWithDetours(labelling.label);
    return lighter(decoded, this.pruned(labelling.decode(this.furnace.quench(labelling.label, sweeps).label)));
  }

  /** A tree no heavier than `start`, which must lie round the centre. */
  async improve(access: Access, start: Solution, attempt: Attempt): Promise<Solution> {
    const { instance, labelling } = this;
    const { effort } = attempt;
    const { pause } = access;
    let best = start;
    const offer = (tree: Solution): Solution => {
      const kept = this.pruned(tree);
      if (kept.weight < best.weight) attempt.onLighter((best = kept));
      return tree;
    };
    const trees = [await this.maxSum(access, start, attempt, offer)];

    const arcs = instance.graph.arcHead.length;
    if (arcs <= MEND.mostArcs) {
      labelling.decode(this.levelsIn(trees[0]));
      trees[0] = offer(
        labelling.decode(this.furnace.quench(labelling.label, effort * MEND.quenchSweepsPerEffort).label),
      );
    }
    if (arcs <= MEND.anneal.mostArcs) {
      const work = effort * Math.min(MEND.anneal.mostWorkPerEffort, MEND.anneal.workPerArc * arcs);
      const cooling = { work, from: MEND.anneal.temperatures[attempt.number % 2], deadline: Infinity, onStep: pause };
      trees.push(offer(labelling.decode((await this.furnace.cool(labelling.label.slice(), cooling)).labels)));
    }
    for (const tree of isSpanning(instance) ? [] : trees) offer(await this.withPathsExchanged(tree, pause));
    await pause();
    return best;
  }

  private get furnace(): Furnace {
    return (this.madeFurnace ??= new Furnace(this.instance, false));
  }

  private levelsIn(tree: Solution): Int32Array {
    return levelsIn(this.instance.graph, tree, this.centre.roots);
  }

  /** A centre that is no terminal may be left as a leaf. */
  private pruned(tree: Solution): Solution {
    return this.centre.roots.every((root) => this.instance.isTerminal[root]) ? tree : pruned(this.instance, tree);
  }

  /** Fine enough for a typical edge, and coarse enough for a heavy one to fit a message. */
  private quantum({ edges, weight }: Solution, heaviest: number): number {
    const common = commonWeight(this.instance);
    const fine = (weight / edges.length - common) / SEARCH.stepsPerEdge;
    return (
      clamp((heaviest - common) / SEARCH.heaviestEdgeSteps, fine, SEARCH.mostCoarsening * fine) || Number.MIN_VALUE
    );
  }

  /** The lightest tree that max-sum leads to, or `start` where it cannot run. */
  private async maxSum(
    access: Access,
    start: Solution,
    { effort, number: attempt, surcharges }: Attempt,
    offer: (tree: Solution) => Solution,
  ): Promise<Solution> {
    const { instance, labelling, centre } = this;
    const shallowest = labelling.hops[farthestTerminal(instance.isTerminal, labelling.hops)];
    const depth = Math.min(instance.depth, SEARCH.usefulDepth + shallowest - 1);
    if (shallowest === 0 || depth > SEARCH.deepest || !isPlain(instance)) return start;
    const candidates = candidateFlags(instance, depth, start, surcharges);
    if (!candidates) return start;

    const small = instance.graph.arcHead.length <= MEND.mostArcs;
    const schedule = {
      sweeps: Math.ceil(effort * SEARCH.sweepsPerEffort),
      decodings: small ? SEARCH.decodings.small : SEARCH.decodings.large,
      overtime: instance.rootRate ? SEARCH.windowOvertime : 0,
    };
    const trees: Solution[] = [];
    const heaviest = instance.graph.weight[start.edges.reduce((last, edge) => Math.max(last, edge), 0)];
    // Where labels do not fit together, a vertex is left with its edge to a root, which may outweigh the whole tree.
    const limit = MEND.strayEdge * heaviest;
    const mend = ({ labels }: Decoded): void => {
      let tree: Solution | null = labelling.decodeWithDetours(labels);
      for (let pass = 0; tree; tree = pass++ < MEND.sinkingPasses ? labelling.withHeavyEdgesSunk(limit) : null)
        trees.push(offer(tree));
    };
    let kept: Decoded | undefined;
    const problem = { instance, centre, candidates, depth, quantum: this.quantum(start, heaviest), attempt };
    await withDevice(access, 'search', instance, (device) =>
      runMaxSum(device, problem, schedule, (decoded) => {
        if (small ? decoded.cost === kept?.cost : decoded.cost >= (kept?.cost ?? Infinity)) return;
        if (small) mend(decoded);
        kept = decoded;
      }),
    );
    if (kept && !small) mend(kept);
    return trees.reduce(lighter);
  }

  private async withPathsExchanged(start: Solution, pause: () => Promise<void>): Promise<Solution> {
    let tree = start;
    for (let pass = 0; pass < MEND.exchangePasses; pass++) {
      const next = this.labelling.decodeWithExchanges(this.levelsIn(tree));
      if (next.weight >= tree.weight) break;
      tree = next;
      await pause();
    }
    return tree;
  }
}
