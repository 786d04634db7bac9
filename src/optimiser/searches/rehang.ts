// Cuts a bare path of a Steiner tree, and hangs the branch below it by any of that branch's vertices. This turns long
// chains round, which no change of a few labels can, so it makes a deep tree shallower at little cost.
import { EXPONENTIAL, nextRandom } from '../../math/quick-random.js';
import type { Centre, Instance } from '../instance/instance.js';
import { levelsIn, type Solution } from '../instance/solution.js';
import { STEINER_SEARCH } from '../tuning/searches.js';
import { cheapestDetour, cutBarePath, firstStep, follow, type Step } from './detour.js';
import { Labelling } from './labelling.js';

interface Move {
  rise: number;
  apply(): void;
}

export class Rehanger {
  tree: Solution;
  private readonly labelling: Labelling;
  private children: number[][] = [];
  /** For each vertex, the most edges down through each of its two tallest children. */
  private heights: Int32Array[] = [];
  private steps = 0;
  private random = 1;

  /** The tree lies round the centre, and may be deeper than the instance allows. */
  constructor(
    private readonly instance: Instance,
    private readonly centre: Centre,
    tree: Solution,
  ) {
    this.labelling = new Labelling({ ...instance, depth: instance.graph.n - 1 }, centre);
    this.tree = tree;
    this.load();
  }

  /** In vertices and arcs looked at. */
  get work(): number {
    return this.steps + this.labelling.work;
  }

  get depth(): number {
    return Math.max(...this.centre.roots.map((root) => this.heights[0][root]));
  }

  /** Lifts one of the deepest vertices, in the cheapest way. False if there is none. */
  tighten(): boolean {
    const { label, parentArc, arcHead } = this.labelling;
    const { depth } = this;
    let best = null as Move | null;
    for (let v = label.indexOf(depth); label[v] > 0; v = arcHead[parentArc[v]])
      if (!this.isInner(v)) best = this.move(v, depth - 1, best?.rise ?? Infinity) ?? best;
    best?.apply();
    return best !== null;
  }

  /** Makes each move that gains, and that keeps the tree within this depth. False if there is none. */
  improve(depth: number, mostWork: number): boolean {
    const { weight } = this.tree;
    const { parentArc } = this.labelling;
    for (let v = 0; v < parentArc.length && this.work < mostWork; v++)
      if (parentArc[v] >= 0 && !this.isInner(v)) this.move(v, depth, 0)?.apply();
    return this.tree.weight < weight;
  }

  /**
   * Hangs a random branch somewhere else, if that adds little enough. `temperature` is a share of the mean bare path.
   */
  shake(depth: number, temperature: number): void {
    const tops = this.branch(this.centre.roots).filter((v) => this.labelling.label[v] > 0 && !this.isInner(v));
    const random = (this.random = nextRandom(this.random));
    const mostRise = (temperature * this.tree.weight * EXPONENTIAL[random >>> 20]) / tops.length;
    this.move(tops[(random & 0xfffff) % tops.length], depth, mostRise, true)?.apply();
  }

  private readonly isInner = (v: number): boolean =>
    this.labelling.parentArc[v] >= 0 && !this.instance.isTerminal[v] && this.children[v].length === 1;

  /** Gives every vertex its true depth as its label. */
  private load(): void {
    const { labelling, instance, centre } = this;
    const { label, parentArc, arcHead } = labelling;
    this.tree = labelling.decode(levelsIn(instance.graph, this.tree, centre.roots));
    this.children = [];
    parentArc.forEach((arc, v) => arc >= 0 && (this.children[arcHead[arc]] ??= []).push(v));
    const [first, second] = (this.heights = [new Int32Array(label.length), new Int32Array(label.length)]);
    const order = this.branch(centre.roots);
    for (const v of order.slice(centre.roots.length)) label[v] = label[arcHead[parentArc[v]]] + 1;
    for (const v of order.slice(centre.roots.length).reverse()) {
      const above = arcHead[parentArc[v]];
      second[above] = Math.max(second[above], Math.min(first[above], first[v] + 1));
      first[above] = Math.max(first[above], first[v] + 1);
    }
    this.steps += label.length;
  }

  /** Parents first. */
  private branch(tops: number[]): number[] {
    const order = [...tops];
    for (const v of order) for (const child of (this.children[v] ??= [])) order.push(child);
    this.steps += order.length;
    return order;
  }

  /** The best new place for the branch at `top`, if that adds less than `mostRise` and leaves it within the depth. */
  private move(top: number, depth: number, mostRise: number, shunsOld: boolean = false): Move | null {
    const { labelling } = this;
    const { label, parentArc, arcHead } = labelling;
    const [first, second] = this.heights;
    const branch = this.branch([top]);
    const farthestAbove = new Map([[top, 0]]);
    const firsts = branch.map((v) => {
      const above = farthestAbove.get(v) ?? 0;
      for (const child of this.children[v])
        farthestAbove.set(child, 1 + Math.max(above, first[child] + 1 === first[v] ? second[v] : first[v]));
      return firstStep(v, depth - Math.max(above, first[v]));
    });
    for (let v = arcHead[parentArc[top]]; shunsOld && this.isInner(v); v = arcHead[parentArc[v]])
      firsts.push(firstStep(v, 0));
    const cut = (): ReturnType<typeof cutBarePath> => cutBarePath(labelling, top, this.isInner, label.length);
    const { weight, restore } = cut();
    // A little less, so that rounding cannot make the old path look like a gain.
    const end = cheapestDetour(labelling, firsts, weight * (1 - 1e-9) + mostRise, STEINER_SEARCH.rehang.mostArcs);
    restore();
    const apply = (): void => {
      let hook = end as Step;
      while (hook.previous) hook = hook.previous;
      const chain = [hook.vertex];
      while (chain.at(-1) !== top) chain.push(arcHead[parentArc[chain[chain.length - 1]]]);
      cut();
      const turned = new Map(chain.map((v, at) => [v, hook.level + at]));
      for (const v of branch) label[v] = turned.get(v) ?? label[arcHead[parentArc[v]]] + 1;
      follow(labelling, end);
      this.tree = labelling.decode(label);
      this.load();
    };
    return end && { rise: end.cost - weight, apply };
  }
}
