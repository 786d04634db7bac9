// A tree problem on a user's own graph, and the checks of its options.
import { formatCount, onlyKnownOptions, shown, wholeNumber } from '../model/checks.js';
import type { NamedEdge, VertexName } from '../model/edge-table.js';
import { InputError } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import type { Metric, Point } from '../model/point-set.js';
import { resolveEffort, resolveGap } from '../plan/resolve-spec.js';

/** Null means the same as leaving an option out. */
export interface GraphProblem {
  /** Loops are ignored, and a repeated pair keeps its best edge. Only a spanning tree may have negative weights. */
  edges?: Iterable<NamedEdge> | null;
  /** In place of `edges`: every pair of points is an edge. A point with no name is called by its index. */
  points?: Iterable<Point> | null;
  /** Default: `euclidean` for x and y, and `great-circle` for latitude and longitude. */
  metric?: Metric | null;
  /** Default: every vertex, or none if there are prizes. */
  terminals?: Iterable<VertexName> | null;
  /** Always part of the tree. Default: the first terminal. It cannot go with `diameter`. */
  root?: VertexName | null;
  /** In place of `root`. Each gets a tree, and depth counts from it. */
  roots?: Iterable<VertexName> | null;
  depth?: number | null;
  diameter?: number | null;
  /** No heavier edge is used. */
  maxLink?: number | null;
  /** An edge is the arc from `u` to `v`, and the tree points away from its root. */
  directed?: boolean | null;
  /** What it costs to leave a vertex out. */
  prizes?: Record<string, number> | Iterable<[VertexName, number] | { name: VertexName; prize: number }> | null;
  /** Asks for the heaviest spanning tree. */
  maximise?: boolean | null;
  /** Gives a tree for each part of a graph that is not connected. */
  forest?: boolean | null;
  /** Leaves out the terminals that no tree within the bounds can reach. */
  skipUnreachable?: boolean | null;
  /** Max-sum sweeps. Default: 100. */
  effort?: number | null;
  /** Work goes on until the proved gap is this small. A share such as 0.03, or `'3%'`. */
  gap?: number | `${number}%` | null;
}

/** The same problem under each of several bounds. */
export type RangeProblem = Omit<GraphProblem, 'depth' | 'diameter'> &
  ({ depth: readonly number[]; diameter?: null } | { diameter: readonly number[]; depth?: null });

export interface Bound {
  depth: number | null;
  diameter: number | null;
}

const FLAGS = ['directed', 'maximise', 'forest', 'skipUnreachable'] as const;

export interface Settings extends Record<(typeof FLAGS)[number], boolean> {
  /** From the tightest. */
  bounds: Bound[];
  /** Infinity if there is none. */
  maxLink: number;
  effort: number;
  gap: number | null;
}

type Given = GraphProblem | RangeProblem;

const OPTIONS = [
  ...['edges', 'points', 'metric', 'terminals', 'root', 'roots', 'depth', 'diameter', 'maxLink', 'prizes'],
  ...FLAGS,
  'effort',
  'gap',
];

const CLASHES: [keyof GraphProblem, keyof GraphProblem, string][] = [
  ['depth', 'diameter', 'give a depth or a diameter, not both'],
  ['root', 'roots', 'give a root or roots, not both'],
  ['root', 'diameter', 'a diameter bound has no root: its centre is searched for'],
  ['roots', 'diameter', 'a diameter bound has no roots: its centre is searched for'],
  ['directed', 'diameter', 'a directed tree has no diameter: bound its depth'],
  ['directed', 'points', 'points cannot be directed: a distance is the same both ways'],
  ['maximise', 'prizes', 'maximise is for spanning trees, so it cannot go with prizes'],
];

function boundsOf(problem: Given): Bound[] {
  const name = problem.diameter == null ? 'depth' : 'diameter';
  const given: unknown = problem[name];
  if (given == null) return [{ depth: null, diameter: null }];
  const values = (Array.isArray(given) ? given : [given]).map((value) => wholeNumber(name, value, 1));
  if (values.length === 0 || values.length > LIMITS.solveBounds)
    throw new InputError(
      `${name} must list from 1 to ${formatCount(LIMITS.solveBounds)} bounds, got ${formatCount(values.length)}`,
    );
  return [...new Set(values)].sort((a, b) => a - b).map((value) => ({ depth: null, diameter: null, [name]: value }));
}

export function settingsOf(problem: Given): Settings {
  onlyKnownOptions(problem, OPTIONS);
  const [directed, maximise, forest, skipUnreachable] = FLAGS.map((name) => {
    const flag: unknown = problem[name] ?? false;
    if (typeof flag !== 'boolean') throw new InputError(`${name} must be true or false, got ${shown(flag)}`);
    return flag;
  });
  const has = (name: keyof GraphProblem): boolean => (problem[name] ?? false) !== false;
  const clash = CLASHES.find(([one, other]) => has(one) && has(other));
  if (clash) throw new InputError(clash[2]);
  const maxLink: unknown = problem.maxLink ?? Infinity;
  if (typeof maxLink !== 'number' || !(maxLink > -Infinity))
    throw new InputError(`the longest link must be a number, got ${shown(maxLink)}`);
  const work = { effort: resolveEffort(problem.effort), gap: resolveGap(problem.gap) };
  return { bounds: boundsOf(problem), maxLink, directed, maximise, forest, skipUnreachable, ...work };
}
