// The cooling schedule. Its length is counted in work and not in time, so every machine finds the same tree.
import { exp, ln } from '../../math/portable-math.js';
import type { Instance, Solution } from '../instance.js';
import { ANNEAL } from '../solve-tuning.js';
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
function heatOf({ starts, arcWeight }: Annealer, meanEdge: number): { unit: number; lightest: number } {
  const n = starts.length - 1;
  let [spread, lightest] = [0, 0];
  for (let v = 0; v < n; v++) {
    const last = Math.min(starts[v + 1], starts[v] + ANNEAL.moves.neighbours) - 1;
    spread += Math.min(arcWeight[last] - arcWeight[starts[v]], ANNEAL.widestSpread * meanEdge) / n;
    lightest += Math.min(arcWeight[starts[v]], meanEdge) / n;
  }
  return { unit: Math.max(spread, (meanEdge - lightest) / ANNEAL.widestSpread), lightest };
}

/** Anneals trees of one instance. Each cooling draws new random numbers. */
export class Furnace {
  private readonly annealer: Annealer;
  private readonly exchanger: Exchanger;

  constructor(private readonly instance: Instance) {
    this.annealer = new Annealer(instance);
    this.exchanger = new Exchanger(this.annealer, instance.depth);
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

    const { unit, lightest } = heatOf(annealer, least / best.tree.edges.length);
    const exchanges = ANNEAL.mostExchanges * Math.min(1, (depth - 1) / ANNEAL.deep);
    const stageWork = Math.min(cooling.work / ANNEAL.fewestStages, ANNEAL.stageWorkPerVertex * graph.n);
    const scale = new Float64Array(graph.n);
    const workDone = (): number => annealer.work + exchanger.work;
    const [workBefore, startedAt] = [workDone(), Date.now()];
    for (let done = 0, frozen = false; !frozen;) {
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
      for (const end = annealer.work + (1 - exchanges) * stageWork; annealer.work < end;)
        annealer.sweep(temperature, scale);
      keepIfBest(annealer.settle());
      const timeShare = (Date.now() - startedAt) / Math.max(1, cooling.deadline - startedAt);
      done = Math.min(1, Math.max((workDone() - workBefore) / cooling.work, timeShare));
      await cooling.onStep(done, best);
    }
    return best;
  }
}
