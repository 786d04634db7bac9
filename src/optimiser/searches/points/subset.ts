// Some of a point set, as a problem of its own whose trees are passed on to the whole.
import { DisjointSets } from '../../../math/disjoint-sets.js';
import { sortedIndices } from '../../../math/sort.js';
import { distance, type PointSet, pointsAt } from '../../../model/point-set.js';
import { EdgeGatherer, type SortedEdges, withArcs } from '../../../model/sparse-graph.js';
import { emptyTree, type Tree } from '../../../model/tree.js';
import { hopsFrom } from '../../instance/arcs.js';
import { type Instance, withoutBound } from '../../instance/instance.js';
import { edgesOf } from '../../instance/solution.js';
import { Search } from '../../search.js';

/** With this many terminals at one place, it hardly ever pays to put them at the last level. */
const CROWD = 3;

/** For each point of a crowd but its first terminal, that terminal. Otherwise −1. */
function leadersOf({ graph: { n, low, high, weight }, isTerminal }: Instance, points: PointSet): Int32Array {
  const places = new DisjointSets(n);
  for (let edge = 0; weight[edge] === 0; edge++) places.join(low[edge], high[edge]);
  const [first, terminals] = [new Int32Array(n), new Int32Array(n)];
  for (let v = 0; v < n; v++) if (isTerminal[v] && terminals[places.find(v)]++ === 0) first[places.find(v)] = v;
  return first.map((_, v) => {
    const leader = first[places.find(v)];
    return terminals[places.find(v)] >= CROWD && leader !== v && distance(points, leader, v) === 0 ? leader : -1;
  });
}

export class Subset {
  readonly points: PointSet;
  /** With vertex 0 first and near ones together, which makes a search much faster. Of a crowd, only its leader. */
  readonly members: Int32Array;
  readonly isCrowded: boolean;
  /** Whether the last tree that was passed on met the bound. */
  fits = false;
  private readonly leaders: Int32Array;

  constructor(
    private readonly whole: Search,
    flags: Uint8Array,
  ) {
    const points = whole.instance.points as PointSet;
    this.leaders = leadersOf(whole.instance, points);
    this.isCrowded = this.leaders.some((leader) => leader >= 0);
    const order = sortedIndices(Float64Array.from(hopsFrom(whole.instance.graph, [0])));
    this.members = Int32Array.from(order).filter((v) => flags[v] && this.leaders[v] < 0);
    this.points = pointsAt(points, this.members);
  }

  passOn({ parent, weight }: Tree): void {
    const { instance, best } = this.whole;
    const tree = emptyTree(instance.graph.n);
    tree.parent.set(this.leaders);
    this.members.forEach((v, at) => ([tree.parent[v], tree.weight[v]] = [this.members[parent[at]] ?? -1, weight[at]]));
    this.fits = best.consider(...edgesOf(tree));
  }

  /**
   * A search on these edges alone, whose bounds say nothing of the whole. Each crowd is one more leaf, on its leader.
   */
  searchOn(edges: SortedEdges, isBounded: boolean): Search {
    const { members } = this;
    const { instance, options, best } = this.whole;
    const leaders = new Set(this.leaders);
    const led = members.map((_, at) => at).filter((at) => leaders.has(members[at]));
    const all = new EdgeGatherer(members.length + led.length);
    if (led.length > 0) edges.weight.forEach((weight, edge) => all.add(edges.low[edge], edges.high[edge], weight));
    led.forEach((leader, at) => all.add(leader, members.length + at, 0));
    const graph = withArcs(led.length > 0 ? all.sorted() : edges);
    const isTerminal = new Uint8Array(graph.n).map((_, at) => instance.isTerminal[members[at]] ?? 1);
    const own = { graph, isTerminal, centre: instance.centre, depth: instance.depth, omittedWeight: Infinity };
    return new Search(isBounded ? own : withoutBound(own), {
      ...options,
      watcher: {
        tree: (_, build) => this.passOn(build()),
        bound() {},
        progress: (share) => this.whole.progress(share),
        deadline: best.watcher.deadline,
      },
    });
  }
}
