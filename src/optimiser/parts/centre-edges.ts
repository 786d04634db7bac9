// A part that has the trees round several centre edges at one vertex. There are too many edges to bound each, and a
// bound on a few at once is not much weaker.
import { boundWork, canBound, layeredBound } from '../bounds/layered/bound.js';
import type { Search } from '../search.js';
import { CENTRES } from '../tuning/work.js';
import { CentrePart, KnownPrices } from './centre.js';
import { finished, type Part, type Turn } from './queue.js';

export class CentreEdges implements Part {
  readonly isWide = true;

  /** Without `partners` it has every edge from `root` to a later vertex. */
  constructor(
    private readonly search: Search,
    private readonly root: number,
    public bound: number,
    private readonly partners?: Int32Array,
  ) {}

  async advance(turn: Turn): Promise<Part[]> {
    const { search, root, partners = this.laterNeighbours() } = this;
    const { best, options, access } = search;
    const instance = (await options.centres?.denser?.()) ?? search.instance;
    const bounds = new Map(Array.from(partners, (v) => [v, this.bound]));
    if (canBound(instance) && partners.length > CENTRES.fewestGrouped) {
      const effort = CENTRES.screening * options.effort;
      const request = { effort, weight: best.weight, target: turn.target, start: search.shared(KnownPrices).prices };
      const certificate = await layeredBound(access, instance, [root], { ...request, partners });
      for (const v of partners) bounds.set(v, Math.max(this.bound, certificate.boundWith(v)));
      await turn.spend(boundWork(instance, effort));
    }
    const boundOf = (v: number): number => bounds.get(v) ?? Infinity;
    const sorted = partners.toSorted((a, b) => boundOf(a) - boundOf(b) || a - b);
    const open = sorted.filter((v) => boundOf(v) < turn.target);
    const cut = Math.ceil(CENTRES.firstGroupShare * open.length);
    const parts =
      open.length > CENTRES.fewestGrouped
        ? [open.slice(0, cut), open.slice(cut)].map((group) => new CentreEdges(search, root, boundOf(group[0]), group))
        : Array.from(open, (v) => new CentrePart(search, [root, v], boundOf(v)));
    return [...parts, finished(boundOf(sorted[open.length]))];
  }

  private laterNeighbours(): Int32Array {
    const { graph, omittedWeight } = this.search.instance;
    const { n, starts, arcHead } = graph;
    const all =
      omittedWeight < Infinity
        ? new Int32Array(n).map((_, v) => v)
        : arcHead.subarray(starts[this.root], starts[this.root + 1]);
    return all.filter((v) => v > this.root);
  }
}
