// A part that is bounded by cuts. When its bound stops rising it splits in two, until one labelling is left.
import { Heap } from '../../device/wasm/heap.js';
import { networkArcs, networkOf, type Shape } from '../bounds/cuts/network.js';
import { type CutState, firstState, Relaxation } from '../bounds/cuts/relaxation.js';
import { chooseSplit, onlyPlaces, onSide } from '../bounds/cuts/split.js';
import type { Centre, Instance } from '../instance/instance.js';
import type { Search } from '../search.js';
import { roundedTree } from '../searches/rounded.js';
import { BRANCH, CUTS } from '../tuning/bounds.js';
import type { Part, Turn } from './queue.js';

/** The trees that branches divide among them. */
export interface Frame {
  instance: Instance;
  /** Null for any. */
  centre: Centre | null;
  /** What each of its trees weighs besides, if `instance` is a reduction. */
  fixedWeight?: number;
  /** The search's own edges for one of its trees. */
  expand?: (edges: Int32Array) => Int32Array;
}

/** What all the branches of a frame have in common. */
interface Stem extends Frame {
  search: Search;
  shape: Shape;
  unit: number;
  /** The weight that the network leaves out. */
  offset: number;
}

class CutHeap extends Heap {
  constructor() {
    super();
  }
}

class Branch implements Part {
  constructor(
    private readonly stem: Stem,
    public bound: number,
    readonly bytes: number,
    private state: () => CutState,
    /** Trees of at least this weight may have been dropped. */
    private limit: number = Infinity,
  ) {}

  async advance(turn: Turn): Promise<Part[]> {
    const { search, shape, unit, offset } = this.stem;
    const relaxation = new Relaxation(search.shared(CutHeap), shape, this.state(), unit);
    const [known, history] = [(this.bound - offset) / shape.quantum, [] as number[]];
    for (let highest = -Number.MAX_VALUE; ; relaxation.improve()) {
      this.limit = Math.min(this.limit, turn.target);
      const ceiling = Math.ceil(search.best.roomAbove(offset, this.limit) / shape.quantum) - 1;
      const latest = relaxation.prove(ceiling);
      highest = Math.max(highest, latest);
      const proved = highest > ceiling ? Infinity : search.best.safely(offset + highest * shape.quantum);
      this.bound = Math.max(this.bound, Math.min(this.limit, proved));
      const goesOn = await turn.spend(relaxation.takeWork());
      if (proved === Infinity) return [];

      // Until it has caught up with what was known, the fractional tree is still spreading, and is given longer.
      const isBehind = known - highest > BRANCH.stall.lag * (ceiling - known);
      const rounds = BRANCH.stall.rounds * (isBehind ? BRANCH.stall.patience : 1);
      const hasStalled = highest - (history.at(-rounds) ?? -Infinity) <= BRANCH.stall.gain * (ceiling - highest);
      if (history.push(highest) % BRANCH.roundsBetweenTrees === 0 || hasStalled || !goesOn)
        await this.offer(relaxation.nodeShares());
      if (hasStalled || !goesOn) return this.successors(relaxation, goesOn);
    }
  }

  private async offer(shares: Float64Array): Promise<void> {
    const { search, instance, centre, shape, expand } = this.stem;
    const tree = await roundedTree(instance, centre, shape, shares, search.pause);
    if (tree && expand) search.best.offer({ edges: expand(tree.edges) });
    else if (tree) search.best.offer(tree, instance.graph);
  }

  private async successors(relaxation: Relaxation, splits: boolean): Promise<Part[]> {
    const { stem, bound, limit } = this;
    const state = relaxation.save();
    const bytes = (Object.values(state) as ArrayBufferView[]).reduce((sum, { byteLength }) => sum + byteLength, 0);
    if (!splits) return [new Branch(stem, bound, bytes, () => state, limit)];
    const split = chooseSplit(stem.shape, state, relaxation.nodeShares());
    if (split)
      return [false, true].map(
        (isUpper) => new Branch(stem, bound, bytes / 2, () => onSide(stem.shape, state, split, isUpper), limit),
      );
    await this.offer(onlyPlaces(stem.shape, state));
    this.bound = Math.max(bound, limit);
    return [];
  }
}

export function canBranch({ instance, centre }: Frame, mostArcs: number = CUTS.mostArcs): boolean {
  return instance.omittedWeight === Infinity && networkArcs(instance, centre) <= mostArcs;
}

/** All of a frame's trees as one part. Its network is built only when its turn comes. */
export function branchOn(search: Search, frameNow: () => Frame, bound: number): Part {
  const advance = (): Promise<Part[]> => {
    const frame = frameNow();
    const { instance, centre, fixedWeight = 0 } = frame;
    const offset = fixedWeight + (centre && centre.edge >= 0 ? instance.graph.weight[centre.edge] : 0);
    const { weight, tree } = search.best;
    const room = Math.max(0, search.best.roomAbove(offset, weight));
    const { shape, network } = networkOf(instance, centre, room);
    const edges = Math.min(tree.edges.length, instance.graph.n - 1);
    const { state, unit } = firstState(shape, network, { cost: room / shape.quantum, edges });
    return Promise.resolve([
      new Branch({ ...frame, search, shape, unit, offset }, Math.max(bound, search.best.lowerBound), 0, () => state),
    ]);
  };
  return { bound, advance };
}
