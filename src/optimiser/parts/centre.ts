// A part that has the trees round one centre. Each turn gives it a closer and more costly bound than the last.
import { clamp } from '../../graphs/trial-batch.js';
import { boundWork, canBound, layeredBound } from '../bounds/layered/bound.js';
import type { Certificate } from '../bounds/layered/certificate.js';
import { leastLevels, reachesTerminals } from '../instance/arcs.js';
import { centreAt, type Instance, layeredEdges } from '../instance/instance.js';
import type { Solution } from '../instance/solution.js';
import type { Search } from '../search.js';
import { CentreSearch } from '../searches/at-centre.js';
import { BOUND } from '../tuning/bounds.js';
import { SEARCH } from '../tuning/searches.js';
import { CENTRES, USUAL_EFFORT } from '../tuning/work.js';
import { branchOn, canBranch } from './branch.js';
import { type Part, type Turn } from './queue.js';

/** What the centres of one search learn from each other. */
export class KnownPrices {
  /** Of the first centre to get a full bound. */
  prices?: Float64Array;
}

export class CentrePart implements Part {
  /** Of its own graph, in layered edges, once it has been searched. */
  size = 0;
  /** The most effort that its bound has had on its own graph, as a share of the search's. */
  private share = 0;
  /** What the last turn added to the bound. */
  private gain = Infinity;

  constructor(
    private readonly search: Search,
    readonly roots: number[],
    public bound: number = 0,
  ) {}

  get isWide(): boolean {
    return this.share < 1;
  }

  /** With this share of the effort. */
  async raise(share: number, target: number): Promise<number> {
    const instance = await this.instance();
    await this.certify(instance, share, target, false);
    return boundWork(instance, share * this.search.options.effort) + this.extraWork;
  }

  /** Bounds it, and searches it unless that rules it out. */
  async work(share: number = 1): Promise<number> {
    const { search, roots } = this;
    const { best, options } = search;
    const instance = await this.instance();
    const centreSearch = new CentreSearch(instance, centreAt(instance.graph, roots));
    const onLighter = (tree: Solution): void => {
      if (tree.weight >= best.weight) return;
      best.offer(tree, instance.graph);
      search.winner = { centre: this, weight: best.weight };
    };
    const effort = share * options.effort;
    const attempts = options.isTrial
      ? 1
      : clamp(Math.floor(SEARCH.attemptWork / layeredEdges(instance)), 1, SEARCH.mostAttempts);
    let tree = centreSearch.sketch(instance === search.instance ? search.guide : null);
    onLighter(tree);
    // The kernels take their scale from the best tree, so a far lighter one calls for another round.
    for (let scale = Infinity; best.weight < scale / SEARCH.rescaleGain && !best.leavesNoRoom(this.bound);) {
      scale = best.weight;
      const certificate = await search.within(0, 0.5, () => this.certify(instance, share, best.cutoff, true));
      const attempt = { effort, surcharges: certificate?.edgeSurcharges() ?? null, onLighter };
      for (let number = 0; number < attempts && !best.leavesNoRoom(this.bound); number++)
        tree = await search.within(0.5, 1, () =>
          centreSearch.improve(search.timedAccess, tree, { ...attempt, number }),
        );
    }
    this.size = layeredEdges(instance);
    return boundWork(instance, effort * (1 + CENTRES.searchToBound * attempts)) + this.extraWork;
  }

  async advance(turn: Turn): Promise<Part[]> {
    const { search, roots, bound } = this;
    const { instance, options, parts } = search;
    if (
      instance.omittedWeight === Infinity &&
      this.share === 0 &&
      !reachesTerminals(instance, leastLevels(instance, roots))
    ) {
      this.bound = Infinity;
      return [];
    }
    if (!canBound(instance)) return this.branches();
    const next = [CENTRES.glance, CENTRES.screening, 1].find((share) => share > this.share);
    if (next) await turn.spend(await this.raise(next, turn.target));
    else if (options.isTrial && !parts.asked) return [];
    else if (this.size === 0) await turn.spend(await this.work());
    else {
      const branches = await this.branches();
      const share = CENTRES.effortGrowth * this.share;
      // Each rise of the effort gains less than the one before.
      const mayGain =
        this.share === 1 || (share <= CENTRES.mostShare && this.gain > CENTRES.leastGain * (turn.target - bound));
      if (branches.length > 0 || !mayGain || boundWork(instance, share * options.effort) > turn.left) return branches;
      await turn.spend(await this.work(share));
      this.gain = this.bound - bound;
    }
    return [this];
  }

  private get extraWork(): number {
    return (
      BOUND.nanosecondsPerEffort * CENTRES.screening * USUAL_EFFORT * (this.search.options.centres?.extraWork ?? 0)
    );
  }

  private async instance(): Promise<Instance> {
    return (await this.search.options.centres?.at?.(this.roots)) ?? this.search.instance;
  }

  private async certify(
    instance: Instance,
    share: number,
    target: number,
    rates: boolean,
  ): Promise<Certificate | null> {
    const { search, roots } = this;
    const { best, options } = search;
    this.share = Math.max(this.share, share);
    if (!canBound(instance)) return null;
    const onBound =
      instance.centre === 'root' && options.watcher ? (bound: number) => best.watcher.bound(bound) : undefined;
    const start = share === CENTRES.glance ? search.shared(KnownPrices).prices : undefined;
    const request = { effort: share * options.effort, weight: best.weight, target, start, rates, onBound };
    const certificate = await layeredBound(rates ? search.timedAccess : search.access, instance, roots, request);
    this.bound = Math.max(this.bound, certificate.bound);
    if (instance.centre === 'root') best.raise(this.bound);
    if (rates && instance.centre !== 'root') {
      const typical = best.weight / best.tree.edges.length;
      search.shared(KnownPrices).prices ??= certificate.prices.map((price, v) => (roots.includes(v) ? typical : price));
    }
    return certificate;
  }

  private async branches(): Promise<Part[]> {
    const { search, roots, bound } = this;
    const instance = (await search.instance.whole?.()) ?? search.instance;
    const frame = { instance, centre: centreAt(instance.graph, roots) };
    return canBranch(frame) ? [branchOn(search, () => frame, bound)] : [];
  }
}
