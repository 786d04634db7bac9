// The cooling schedule. Its length is counted in work and not in time, so every machine finds the same tree.
import { exp, ln } from '../../../math/portable-math.js';
import type { Arcs } from '../../instance/arcs.js';
import { type Instance, terminalCount } from '../../instance/instance.js';
import { levelsIn, type Solution } from '../../instance/solution.js';
import { ANNEAL } from '../../tuning/searches.js';
import { Labelling } from '../labelling.js';
import { Annealer } from './annealer.js';
import { Exchanger } from './exchanger.js';

export interface Cooling {
  /** In arcs looked at. */
  work: number;
  /** The first temperature, in units of `Heat`. */
  from: number;
  /** The cooling is hurried if it would last beyond this, on the clock of `Date.now()`. */
  deadline: number;
  /** Awaited often, with the share that is done and the best tree so far. */
  onStep(done: number, best: Annealed): Promise<void>;
}

export interface Annealed {
  tree: Solution;
  labels: Int32Array;
}

/** The unit of temperature: how much a vertex's first few edges differ. Adding a constant to all weights keeps it. */
function heatOf({ n, starts, arcWeight }: Arcs, meanEdge: number): { spread: number; lightest: number } {
  let [spread, lightest] = [0, 0];
  for (let v = 0; v < n; v++) {
    const last = Math.min(starts[v + 1], starts[v] + ANNEAL.moves.neighbours) - 1;
    if (last < starts[v]) continue;
    spread += Math.min(arcWeight[last] - arcWeight[starts[v]], ANNEAL.widestSpread * meanEdge) / n;
    lightest += Math.min(arcWeight[starts[v]], meanEdge) / n;
  }
  return { spread: Math.max(spread, (meanEdge - lightest) / ANNEAL.widestSpread), lightest };
}

/** Anneals trees of one instance. Each cooling draws new random numbers. */
export class Furnace {
  private readonly annealer: Annealer;
  private readonly exchanger: Exchanger;

  constructor(
    private readonly instance: Instance,
    movesCentre: boolean = instance.centre !== 'root',
  ) {
    this.annealer = new Annealer(instance, movesCentre);
    this.exchanger = new Exchanger(this.annealer.into, instance.depth, instance.directed ? 0 : ANNEAL.longestReversal);
  }

  /** Makes only moves that cost nothing. Its labels are overwritten by the furnace's next work. */
  quench(labels: Int32Array, sweeps: number): Pick<Annealer, 'label' | 'tree'> {
    const { annealer } = this;
    const scale = new Float64Array(labels.length);
    annealer.load(labels);
    for (let sweep = 0; sweep < sweeps; sweep++) annealer.sweep(0, scale);
    return annealer;
  }

  /** Returns a tree no heavier than that of `labels`, under which each vertex of the tree must have a parent. */
  async cool(labels: Int32Array, cooling: Cooling): Promise<Annealed> {
    const { annealer, exchanger } = this;
    const { graph, depth } = this.instance;
    let least = annealer.load(labels);
    let best = { tree: annealer.tree(), labels };
    const keepIfBest = (weight: number): void => {
      if (weight >= least) return;
      least = weight;
      best = { tree: annealer.tree(), labels: annealer.label.slice() };
    };

    const { spread, lightest } = heatOf(annealer.into, least / Math.max(1, best.tree.edges.length));
    const optional = 1 - terminalCount(this.instance) / graph.n;
    const unit = spread * (1 + ANNEAL.steinerHeat * optional);
    const exchanges = ANNEAL.mostExchanges * Math.min(1, (depth - 1) / ANNEAL.deep);
    const stageWork = Math.min(cooling.work / ANNEAL.fewestStages, ANNEAL.stageWorkPerVertex * graph.n);
    const { workPerArc, most } = ANNEAL.pathExchanges;
    const pathExchanges =
      optional > 0 ? Math.min(most, Math.ceil(cooling.work / workPerArc / graph.arcHead.length)) : 0;
    const scale = new Float64Array(graph.n);
    const workDone = (): number => annealer.work + exchanger.work;
    const [workBefore, startedAt] = [workDone(), Date.now()];
    for (let done = 0, exchanged = 0, frozen = false; !frozen;) {
      frozen = done >= 1;
      const temperature = frozen ? 0 : cooling.from * exp(done * ln(ANNEAL.coldest / cooling.from));
      // The long edges near the centre would be frozen from the start at the temperature that suits the short ones.
      for (let v = 0; v < graph.n; v++)
        scale[v] = Math.max(unit, ANNEAL.upperHeat * (annealer.reach[annealer.label[v]] - lightest)) / 2;
      if (exchanges > 0) {
        exchanger.load(annealer.label, annealer.parent, annealer.cost);
        for (const end = exchanger.work + exchanges * stageWork; exchanger.work < end;)
          exchanger.sweep(temperature, scale, end);
        keepIfBest(annealer.load(exchanger.labels()));
      }
      if (done * pathExchanges >= exchanged + 1) {
        exchanged = Math.floor(done * pathExchanges);
        keepIfBest(annealer.load(this.withPathsExchanged()));
      }
      for (const end = annealer.work + (1 - exchanges) * stageWork; annealer.work < end;)
        annealer.sweep(temperature, scale);
      keepIfBest(annealer.settle());
      const timeShare = (Date.now() - startedAt) / Math.max(1, cooling.deadline - startedAt);
      // A slow start is no reason to hurry, and must not change the tree.
      const hurried = timeShare > ANNEAL.unhurriedShare ? timeShare : 0;
      done = Math.min(1, Math.max((workDone() - workBefore) / cooling.work, hurried));
      await cooling.onStep(done, best);
    }
    return best;
  }

  /** No move of one label can exchange a whole path of a Steiner tree. */
  private withPathsExchanged(): Int32Array {
    const centre = this.annealer.centre();
    const tree = new Labelling(this.instance, centre).decodeWithExchanges(this.annealer.label);
    return levelsIn(this.instance.graph, tree, centre.roots);
  }
}
