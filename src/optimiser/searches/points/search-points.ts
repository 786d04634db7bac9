// Trees on a point set whose pairs are too many to hold. The search runs on some pairs; the bound holds for all.
import { exactSum } from '../../../math/exact-sum.js';
import { KdTree } from '../../../math/kd-tree.js';
import { sortedIndices } from '../../../math/sort.js';
import { distance, EARTH_RADIUS_KM, type PointSet } from '../../../model/point-set.js';
import type { Found, SearchWatcher } from '../../../model/search-watcher.js';
import { EdgeGatherer, spanningForest, treeOfEdges, withArcs } from '../../../model/sparse-graph.js';
import { emptyTree, shapeOf, type Tree } from '../../../model/tree.js';
import { searchedTree } from '../../../trees/steiner/heuristic.js';
import { Race } from '../anneal/race.js';
import { CutDual } from '../../bounds/unbounded.js';
import { Incumbent } from '../../incumbent.js';
import { hopsFrom, type Instance, solutionOf } from '../../instance/instance.js';
import { SOLVE } from '../../solve-tuning.js';
import { SteinerSearch } from '../steiner.js';
import { rankedGraph } from './ranked-graph.js';
import { relocated } from './relocate.js';
import { goodDoubleStar, nearestToMean, searchStars, starTree } from './stars.js';

/**
 * Proved shares of the terminals' minimum spanning tree that every Steiner tree weighs: in the plane (Chung and
 * Graham, 1985), and in any Euclidean space (Graham and Hwang, 1976).
 */
const STEINER_RATIO = { plane: 0.824, space: 0.577 };

function subset({ metric, coordinates }: PointSet, members: Int32Array): PointSet {
  const kept = new Float64Array(3 * members.length);
  return { metric, coordinates: kept.map((_, at) => coordinates[3 * members[Math.floor(at / 3)] + (at % 3)]) };
}

/** A shallow Steiner tree branches at other points than a deep one, so some from all over the set are added. */
function withHubs(flags: Uint8Array): Uint8Array {
  const spacing = Math.ceil(flags.length / SOLVE.points.spareHubs);
  return flags.map((flag, v) => flag | Number(v % spacing === 0));
}

export class PointSearch {
  private readonly terminals: Int32Array;
  private readonly found: Found;

  /** `instance` has near pairs and the minimum spanning tree. Other pairs weigh at least `omitted` of each end. */
  constructor(
    private readonly instance: Instance,
    private readonly points: PointSet,
    private readonly omitted: Float64Array,
    private readonly effort: number,
    private readonly pause: () => Promise<void>,
    private readonly watcher: SearchWatcher,
  ) {
    this.terminals = new Int32Array(instance.graph.n).map((_, v) => v).filter((v) => instance.isTerminal[v]);
    this.found = { tree: emptyTree(0), weight: Infinity, lowerBound: 0 };
  }

  async run(): Promise<Found> {
    const { instance, points, terminals, found } = this;
    const { graph, depth, centre } = instance;
    this.offer(starTree(points, terminals, [0]));
    const direct = terminals.length === 2 && (points.metric !== 'rounded' || depth === 0);
    if (direct || (depth === 1 && centre === 'root')) return { ...found, lowerBound: found.weight };

    let [keyPoints, unbounded]: [Uint8Array, Tree | null] = [instance.isTerminal, null];
    if (terminals.length === graph.n) {
      const spanning = solutionOf(graph, spanningForest(graph));
      this.raise(spanning.weight);
      unbounded = treeOfEdges(graph, spanning.edges);
    } else {
      const pairs = new KdTree(points.coordinates, terminals).spanningTree();
      this.raise(this.ratioBound(pairs));
      this.raise((await new CutDual({ ...instance, omittedWeight: this.omitted }).ascend(this.pause)).bound);
      if (depth > 1) {
        keyPoints = await this.keyPoints(pairs);
        unbounded = await this.unboundedSteiner(this.withNeighbours(keyPoints));
      }
    }
    if (unbounded && this.fits(unbounded)) this.offer(unbounded);
    else if (depth > 1) await this.anneal(withHubs(keyPoints));
    else if (centre === 'edge')
      this.offer(starTree(points, terminals, await goodDoubleStar(points, terminals, this.pause)));
    else await this.bestStar();
    return { ...found, lowerBound: Math.min(found.lowerBound, found.weight) };
  }

  private offer(tree: Tree): void {
    const weight = exactSum(tree.weight);
    if (weight >= this.found.weight) return;
    Object.assign(this.found, { tree, weight });
    this.watcher.tree(weight, () => tree);
  }

  private raise(bound: number): void {
    this.watcher.bound((this.found.lowerBound = Math.max(this.found.lowerBound, bound)));
  }

  private fits(tree: Tree): boolean {
    const { depth, centre } = this.instance;
    const shape = shapeOf(tree);
    return centre === 'root' ? shape.depth <= depth : shape.diameter <= 2 * depth + Number(centre === 'edge');
  }

  private async bestStar(): Promise<void> {
    let offered = -1;
    await searchStars(this.points, this.terminals, (root, bound) => {
      if (root !== offered) this.offer(starTree(this.points, this.terminals, [(offered = root)]));
      this.raise(bound);
      return this.pause();
    });
  }

  /** Every metric is at least a multiple of the straight-line distance, but for rounding to the nearest. */
  private ratioBound(pairs: Int32Array): number {
    const { metric, coordinates } = this.points;
    let length = 0;
    for (let at = 0; at < pairs.length; at += 2)
      length += distance({ metric: 'euclidean', coordinates }, pairs[at], pairs[at + 1]);
    const flat = this.terminals.every((v) => coordinates[3 * v + 2] === coordinates[2]);
    const least = length * (flat ? STEINER_RATIO.plane : STEINER_RATIO.space);
    return {
      euclidean: least,
      ceiling: least,
      att: least / Math.sqrt(10),
      'great-circle': least * EARTH_RADIUS_KM,
      rounded: least - this.instance.graph.n / 2,
    }[metric];
  }

  /** The terminals, and the points where a Steiner tree branches that has near pairs and the terminals' own `pairs`. */
  private async keyPoints(pairs: Int32Array): Promise<Uint8Array> {
    const { graph, isTerminal } = this.instance;
    const edges = new EdgeGatherer(graph.n);
    graph.weight.forEach((weight, edge) => edges.add(graph.low[edge], graph.high[edge], weight));
    for (let at = 0; at < pairs.length; at += 2)
      edges.add(pairs[at], pairs[at + 1], distance(this.points, pairs[at], pairs[at + 1]));
    const tree = await searchedTree({ graph: withArcs(edges.sorted()), isTerminal }, { pause: this.pause });
    return tree.centres;
  }

  private withNeighbours(flags: Uint8Array): Uint8Array {
    const { starts, arcHead } = this.instance.graph;
    const widened = flags.slice();
    flags.forEach((flag, v) => {
      const end = Math.min(starts[v + 1], starts[v] + flag * SOLVE.points.spareNeighbours);
      for (let arc = starts[v]; arc < end; arc++) widened[arcHead[arc]] = 1;
    });
    return widened;
  }

  /** The flagged points with vertex 0 first, and near ones together, which makes the search much faster. */
  private inSpatialOrder(flags: Uint8Array): Int32Array {
    const order = sortedIndices(Float64Array.from(hopsFrom(this.instance.graph, [0])));
    return Int32Array.from(order).filter((v) => flags[v]);
  }

  private lifted({ parent, weight }: Tree, members: Int32Array): Tree {
    const tree = emptyTree(this.instance.graph.n);
    members.forEach((v, at) => {
      if (parent[at] >= 0) [tree.parent[v], tree.weight[v]] = [members[parent[at]], weight[at]];
    });
    return tree;
  }

  /** For a search among some of the points, whose bounds say nothing of the whole. */
  private incumbentAmong(members: Int32Array, edges: Instance['graph'], onTree: (tree: Tree) => void): Incumbent {
    const isTerminal = Uint8Array.from(members, (v) => this.instance.isTerminal[v]);
    return new Incumbent({ ...this.instance, graph: edges, isTerminal }, this.pause, {
      tree: (_, build) => onTree(this.lifted(build(), members)),
      bound() {},
      progress: (fraction) => this.watcher.progress(fraction),
      deadline: this.watcher.deadline,
    });
  }

  private async unboundedSteiner(flags: Uint8Array): Promise<Tree> {
    const members = this.inSpatialOrder(flags);
    const { edges } = await rankedGraph(subset(this.points, members), 0, members.length, this.pause);
    let latest = this.found.tree;
    const best = this.incumbentAmong(members, withArcs(edges), (tree) => {
      if (this.fits((latest = tree))) this.offer(tree);
    });
    const search = await new SteinerSearch(best).start();
    if (this.fits(latest)) await search.run(this.effort);
    return latest;
  }

  private async anneal(flags: Uint8Array): Promise<void> {
    const members = this.inSpatialOrder(flags);
    const points = subset(this.points, members);
    const { depth, centre } = this.instance;
    const all = members.map((_, v) => v);
    const root = centre === 'root' ? 0 : nearestToMean(points, all, new KdTree(points.coordinates));
    const { edges, labels } = await rankedGraph(points, root, depth, this.pause);
    const best = this.incumbentAmong(members, withArcs(edges), (tree) => this.offer(tree));
    const { graph } = best.instance;
    if (centre === 'edge') {
      let arc = graph.starts[root];
      while (labels[graph.arcHead[arc]] > 1) arc++;
      labels[graph.arcHead[arc]] = 0;
    }
    const cooled = await new Race(best, this.effort, (share) => best.progress(share)).finish([labels]);
    // Relocation would keep a Steiner tree's needless leaves, and a deep tree has little to gain by it.
    if (depth > SOLVE.points.deepestRelocated || members.length > this.terminals.length) return;
    for (const tree of relocated(points, cooled.labels, depth, Number(centre === 'root'))) {
      this.offer(this.lifted(tree, members));
      await this.pause();
    }
  }
}
