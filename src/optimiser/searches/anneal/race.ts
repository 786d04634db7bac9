// Spends the annealer's work on one problem: short hot coolings settle the top of the tree, and a long one the rest.
import type { Search } from '../../search.js';
import { RACE, USUAL_EFFORT } from '../../tuning/work.js';
import { type Annealed, Furnace } from './anneal.js';

/** The share of the time left that a cooling may take, beyond its share of the work. The rest is for the bound. */
const TIME_MARGIN = 0.8;

export class Race {
  /** Labels for the short coolings to start from, the best first. */
  starts: Int32Array[] = [];
  /** The results of the short coolings, lightest first. */
  readonly runners: Annealed[] = [];
  private readonly furnace: Furnace;
  private readonly work: number;
  private readonly heats: number;
  private shareDone = 0;

  constructor(private readonly search: Search) {
    const { instance, options } = search;
    const { workPerVertex, workPerArc, leastWork, mostWork, smallGraph, heats } = RACE;
    const { n, arcHead } = instance.graph;
    const least = (leastWork * n * n * n) / (smallGraph * smallGraph * smallGraph);
    const wanted =
      n < smallGraph ? least : Math.max(leastWork, Math.min(workPerVertex * n, workPerArc * arcHead.length));
    this.work = (Math.min(mostWork, wanted) * options.effort) / USUAL_EFFORT;
    this.heats = Math.max(1, Math.floor(heats * Math.min(1, mostWork / wanted)));
    this.furnace = new Furnace(instance);
  }

  /** Runs one more short cooling. False if there is none left. */
  async runHeat(): Promise<boolean> {
    const { runners, starts } = this;
    if (runners.length >= this.heats) return false;
    const { heatShare, heatTemperature } = RACE;
    runners.push(await this.cool(starts[runners.length % starts.length], heatShare, heatTemperature));
    runners.sort((a, b) => a.tree.weight - b.tree.weight);
    return true;
  }

  async finish(): Promise<Annealed> {
    while (await this.runHeat()) if (this.search.best.settled) return this.runners[0];
    return this.cool(this.runners[0].labels, 1 - this.shareDone, RACE.finalTemperature);
  }

  async polish(labels: Int32Array): Promise<void> {
    await this.cool(labels, RACE.heatShare / 2, RACE.polishTemperature);
  }

  private async cool(labels: Int32Array, share: number, temperature: number): Promise<Annealed> {
    const { search, shareDone } = this;
    const { best } = search;
    const work = share * this.work;
    const timeLeft = best.watcher.deadline - Date.now();
    let offered = Infinity;
    const cooled = await this.furnace.cool(labels, {
      work,
      from: Math.max(RACE.polishTemperature, temperature * Math.min(1, work / labels.length / RACE.fullHeatWork)),
      deadline: Date.now() + (TIME_MARGIN * timeLeft * share) / Math.max(share, 1 - shareDone),
      onStep: (done, { tree }) => {
        if (tree.weight < offered) best.offer(tree);
        offered = tree.weight;
        search.progress(shareDone + share * done);
        return search.pause();
      },
    });
    this.shareDone += share;
    return cooled;
  }
}
