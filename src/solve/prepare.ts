// A user's problem on its way to the optimiser and back: checked, cut into tasks, and put together again.
import { counted } from '../io/describe.js';
import { exactSum } from '../math/exact-sum.js';
import { shown } from '../model/checks.js';
import type { NamedEdge, VertexName } from '../model/edge-table.js';
import type { Found } from '../model/search-watcher.js';
import { farthestTerminal, hopsFrom } from '../optimiser/instance/arcs.js';
import { feasibleCentres } from '../optimiser/instance/centres.js';
import { forestOf } from './forest.js';
import { type Piece, Pieces } from './pieces.js';
import { type Bound, type GraphProblem, type RangeProblem, type Settings, settingsOf } from './problem.js';
import { type Group, ImpossibleBound, Reach } from './reach.js';
import { type Source, sourceOf } from './source.js';
import { type GraphTask, instanceOf } from './task.js';

/** What was asked. An option that was not given is left out, unless it is among the first seven. */
export interface SolveSpec
  extends Bound, Partial<Pick<Settings, 'maxLink' | 'directed' | 'maximise' | 'forest' | 'skipUnreachable'>> {
  vertices: number;
  edges: number;
  terminals: number;
  /** The first root. Null under a diameter bound, and where prizes leave the root open. */
  root: VertexName | null;
  effort: number;
  gap?: number;
  roots?: VertexName[];
  /** How many vertices have one. */
  prizes?: number;
}

export interface Answer {
  spec: SolveSpec;
  weight: number;
  /** With prizes: the weight, plus the prizes of the vertices that are `leftOut`. */
  objective?: number;
  /**
   * No tree within the bound is lighter than this, or with prizes has a smaller objective.
   * With `maximise` it is the weight.
   */
  lowerBound: number;
  /** With `maximise`: no tree within the bound is heavier than this. */
  upperBound?: number;
  /** True only if it is proved that no tree is better. */
  optimal: boolean;
  /** The true depth below the `roots`, and the largest diameter of a tree. */
  depth: number;
  diameter: number;
  /** The top of each tree: a root, or else a centre. */
  roots: VertexName[];
  leftOut?: VertexName[];
  /** With `skipUnreachable`: the terminals that were out of reach. */
  skipped?: VertexName[];
  /** From the top down. In each, `u` is the parent of `v`. */
  edges: NamedEdge[];
}

/** The problem under one bound. */
export interface Plan {
  bound: Bound;
  pieces: Pieces;
  tasks: GraphTask[];
  skipped: VertexName[];
}

export class Prepared {
  readonly settings: Settings;
  private readonly source: Source;
  private readonly reach: Reach;
  private last?: { groups: Group[]; pieces: Pieces };

  constructor(problem: GraphProblem | RangeProblem) {
    this.settings = settingsOf(problem);
    this.source = sourceOf(problem as GraphProblem);
    this.reach = new Reach(this.source, this.settings);
  }

  /** Throws if no tree meets the bound. Plans have the same `pieces` unless they skip different terminals. */
  plan(bound: Bound): Plan {
    const { source, settings, reach } = this;
    const { groups, skipped } = reach.within(bound);
    if (this.last?.groups !== groups) this.last = { groups, pieces: new Pieces(source, settings, reach, groups) };
    const { pieces } = this.last;
    const outside = source.prizes?.filter((_, v) => pieces.pieceOf[v] < 0) ?? [];
    const offset = pieces.all.length === 1 ? exactSum(outside) : 0;
    for (const piece of pieces.all) this.checkDiameter(piece, bound);
    return {
      bound,
      pieces,
      skipped,
      tasks: pieces.all.map(({ task }) => ({ ...task, ...bound, offset: (task.offset ?? 0) + offset })),
    };
  }

  /** `found` has one for each task. */
  answer({ bound, pieces, skipped }: Plan, found: Found[]): Answer {
    const { source, settings } = this;
    const { table, prizes } = source;
    const { isJoined, edges, ...shape } = forestOf(
      source,
      settings,
      pieces,
      found.map(({ tree }) => tree),
    );
    const weights = edges.map((edge) => edge.weight);
    const leftOut = prizes ? [...prizes.keys()].filter((v) => prizes[v] > 0 && !isJoined[v]) : [];
    const [weight, objective] = [exactSum(weights), exactSum(weights.concat(leftOut.map((v) => prizes?.[v] ?? 0)))];
    const optimal = found.every((each) => each.lowerBound >= each.weight);
    const isAsFound = found.length === 1 && found[0].weight === objective && !settings.maximise;
    // Rounding must neither close an open gap nor make it smaller.
    const slack = optimal ? 0 : exactSum(found.map((each) => each.weight - each.lowerBound));
    const widened =
      Number.isSafeInteger(slack) && Number.isSafeInteger(objective)
        ? slack
        : slack && slack + 4 * Number.EPSILON * Math.abs(objective);
    return {
      spec: this.specOf(bound),
      weight,
      ...(prizes && { objective }),
      lowerBound: isAsFound ? found[0].lowerBound : settings.maximise ? weight : objective - widened,
      ...(settings.maximise && { upperBound: weight + widened }),
      optimal,
      ...shape,
      ...(prizes && { leftOut: leftOut.map((v) => table.names[v]) }),
      ...(settings.skipUnreachable && { skipped }),
      edges,
    };
  }

  private specOf(bound: Bound): SolveSpec {
    const { table, points, terminals, absent, prizes, roots: given } = this.source;
    const { effort, gap, maxLink, directed, maximise, forest, skipUnreachable } = this.settings;
    const vertices = table.names.length;
    const flags = Object.entries({ directed, maximise, forest, skipUnreachable }).filter(([, flag]) => flag);
    return {
      vertices,
      edges: points ? (vertices * (vertices - 1)) / 2 : table.count,
      terminals: new Set(terminals.concat(given)).size + absent.length,
      root: (bound.diameter === null ? table.names[this.reach.roots[0]] : null) ?? null,
      ...bound,
      effort,
      ...(gap !== null && { gap }),
      ...(given.length > 1 && { roots: given.map((v) => table.names[v]) }),
      ...(maxLink < Infinity && { maxLink }),
      ...(prizes && { prizes: prizes.filter((prize) => prize > 0).length }),
      ...Object.fromEntries(flags),
    };
  }

  private checkDiameter({ task, kept }: Piece, { diameter }: Bound): void {
    // Among points, a star meets every bound but a diameter of 1.
    if (diameter === null || (task.points && diameter > 1) || task.isTerminal.indexOf(1, 1) < 0) return;
    const instance = instanceOf({ ...task, depth: null, diameter });
    const isMet = (most: number): boolean =>
      !feasibleCentres({ ...instance, depth: most >> 1, centre: most % 2 === 1 ? 'edge' : 'vertex' }, null).next().done;
    if (isMet(diameter)) return;
    const { graph, isTerminal } = instance;
    const start = farthestTerminal(isTerminal, hopsFrom(graph, [0]));
    const hops = hopsFrom(graph, [start]);
    const far = farthestTerminal(isTerminal, hops);
    let [low, high] = [Math.max(diameter, hops[far] - 1), task.points ? 2 : 2 * hops[far]];
    for (let middle; !task.points && (middle = (low + high) >> 1) > low;)
      [low, high] = isMet(middle) ? [low, middle] : [middle, high];
    const [one, other] = [far, start].map((v) => shown(this.source.table.names[kept[v]]));
    const cause = task.places
      ? `no centre was found for diameter ${diameter} among the links that were listed`
      : `diameter ${diameter} is impossible: no centre is near enough to every terminal ` +
        `(vertex ${one} is ${counted(hops[far], 'edge')} from vertex ${other})`;
    throw new ImpossibleBound(`${cause}. Diameter ${high} would reach them all`);
  }
}
