// Which vertices the trees of a user's problem start from, and which terminals they cannot reach.
import { counted } from '../io/describe.js';
import { formatCount, shown } from '../model/checks.js';
import type { VertexName } from '../model/edge-table.js';
import { InputError } from '../model/errors.js';
import { UNREACHED } from '../optimiser/instance/instance.js';
import { type Flood, floodsOf } from './flood.js';
import type { Bound, Settings } from './problem.js';
import { absence, type Source } from './source.js';

/** No tree meets this bound, though one might meet a looser one. */
export class ImpossibleBound extends InputError {}

/** Vertices that are solved together. With no root, a tree may start anywhere. */
export interface Group {
  roots: number[];
  members: number[];
}

const MOST_NAMED = 5;

function someOf(texts: string[]): string {
  const more = texts.length - MOST_NAMED;
  return texts.slice(0, MOST_NAMED).join(', ') + (more > 0 ? ` and ${formatCount(more)} more` : '');
}

export class Reach {
  readonly floods: (longest: number) => Flood;
  /** Those that were given, or else the first terminal, and in a forest one more for each part that has none. */
  readonly roots: number[];
  readonly hops: Int32Array;
  private readonly groups: Group[];

  constructor(
    private readonly source: Source,
    private readonly settings: Settings,
  ) {
    const { terminals, prizes, table } = source;
    const { directed, forest, maxLink, bounds } = settings;
    const everyVertex = [...table.names.keys()];
    this.roots = source.roots.length > 0 ? source.roots : terminals.slice(0, 1);
    this.floods = floodsOf(source, directed && this.roots.length > 0);
    let flood = this.floods(maxLink);
    const first = { roots: this.roots, members: flood.from(this.roots) };
    const others = (starts: number[], isRooted: boolean): Group[] =>
      starts.flatMap((v) =>
        flood.hops[v] < UNREACHED ? [] : { roots: isRooted ? [v] : [], members: flood.from([v]) },
      );
    this.groups = this.roots.length > 0 ? [first] : forest || !prizes ? [] : [{ roots: [], members: everyVertex }];
    if (forest) {
      let parts = others(terminals, true);
      if (directed) {
        // A root that a later one reaches is not needed.
        flood = this.floods(maxLink);
        this.groups = source.roots.length > 0 ? [{ roots: source.roots, members: flood.from(source.roots) }] : [];
        parts = others([...this.roots, ...parts.flatMap(({ roots }) => roots)].reverse(), true).reverse();
      }
      this.groups.push(...parts);
      this.roots = this.groups.flatMap(({ roots }) => roots);
      // Roots share one problem, but each centre needs its own.
      if (bounds[0].diameter === null && this.roots.length > 0)
        this.groups = [{ roots: this.roots, members: (flood = this.floods(maxLink)).from(this.roots) }];
    }
    this.hops = flood.hops.slice();
    if (!forest || !prizes) return;
    // What no root reaches falls into parts by its edges, whatever their directions.
    flood = floodsOf(source, false)(maxLink);
    this.hops.forEach((hops, v) => hops < UNREACHED && (flood.hops[v] = 0));
    this.groups.push(
      ...others(
        everyVertex.filter((v) => prizes[v] > 0),
        false,
      ),
    );
  }

  /** The groups less the terminals that are out of reach, if those may be skipped. */
  within({ depth }: Bound): { groups: Group[]; skipped: VertexName[] } {
    const { source, hops, groups } = this;
    const lost = source.terminals.filter((v) => hops[v] > (depth ?? UNREACHED - 1));
    const skipped = [...source.absent, ...lost.map((v) => source.table.names[v])];
    if (skipped.length > 0 && (!this.settings.skipUnreachable || groups.length === 0))
      throw this.refusal(lost, skipped, depth);
    if (lost.every((v) => hops[v] === UNREACHED)) return { groups, skipped };
    const isNear = (v: number): boolean => hops[v] <= (depth ?? 0);
    return {
      groups: groups.map((group) =>
        group.roots.length > 0 ? { ...group, members: group.members.filter(isNear) } : group,
      ),
      skipped,
    };
  }

  private refusal(lost: number[], skipped: VertexName[], depth: number | null): InputError {
    const { source, hops, roots } = this;
    const { names } = source.table;
    const far = lost.reduce((most, v) => (hops[v] > hops[most] ? v : most), lost[0]);
    const from = roots.length > 1 ? 'the nearest root' : `the root ${shown(names[roots[0]])}`;
    const isOnlyDeep = source.absent.length === 0 && hops[far] < UNREACHED;
    const hasEdge = source.points !== null || floodsOf(source, false)(Infinity).from([far]).length > 1;
    const cause =
      source.absent.length > 0
        ? `terminal ${shown(source.absent[0])} ${absence(source)}`
        : isOnlyDeep
          ? `depth ${depth} is impossible: vertex ${shown(names[far])} is ${counted(hops[far], 'edge')} from ${from}`
          : `terminal ${shown(names[far])} cannot be reached from ` +
            `${roots.length > 1 ? 'any root' : shown(names[roots[0]])}: ` +
            `${hasEdge ? 'no path joins them' : 'it has no edge'}`;
    const sentences = [
      cause,
      `${counted(skipped.length, 'terminal')} ${skipped.length > 1 ? 'are' : 'is'} out of reach: ` +
        someOf(skipped.map(shown)),
      ...(isOnlyDeep
        ? [`Depth ${hops[far]} would reach them all`]
        : source.absent.length > 0
          ? []
          : this.remedies(depth)),
      'skipUnreachable: true goes on without them',
    ];
    return new (isOnlyDeep ? ImpossibleBound : InputError)(sentences.join('. '));
  }

  /** For terminals that no depth would reach. */
  private remedies(depth: number | null): string[] {
    const { source, roots, settings } = this;
    const reachesAll = (longest: number): boolean => {
      const flood = this.floods(longest);
      flood.from(roots);
      return source.terminals.every((v) => flood.hops[v] <= (depth ?? UNREACHED - 1));
    };
    if (settings.maxLink >= 0 && settings.maxLink < Infinity && reachesAll(Infinity)) {
      let [low, high] = [settings.maxLink, 2 * settings.maxLink || 1];
      while (!reachesAll(high)) [low, high] = [high, 2 * high];
      for (let middle; (middle = Number(((low + high) / 2).toPrecision(3))) > low && middle < high;)
        [low, high] = reachesAll(middle) ? [low, middle] : [middle, high];
      return [`A longest link of ${high} would reach them all`];
    }
    const flood = floodsOf(source, false)(settings.maxLink);
    const sizes = source.table.names.map((_, v) => flood.from([v]).length).filter((size) => size > 0);
    if (sizes.length === 1) return [];
    const listed = someOf(sizes.sort((a, b) => b - a).map(formatCount));
    return [
      `The graph has ${formatCount(sizes.length)} parts, with ${listed} vertices, ` +
        'and forest: true gives a tree for each',
    ];
  }
}
