// Checks a user's graph, and numbers its vertices.
import { countFlags } from '../../math/arrays.js';
import { DisjointSets } from '../../math/disjoint-sets.js';
import { formatCount, oneOf, onlyKnownOptions, shown, wholeNumber } from '../../model/checks.js';
import { EdgeTable, type NamedEdge, type VertexName } from '../../model/edge-table.js';
import { InputError } from '../../model/errors.js';
import { LIMITS } from '../../model/limits.js';
import { candidateEdges, type Metric, METRICS, type Point, type PointSet } from '../../model/point-set.js';
import { EdgeGatherer, type SortedEdges } from '../../model/sparse-graph.js';
import { resolveEffort, resolveGap } from '../../plan/resolve-spec.js';

/** A tree problem on an undirected graph. Null means the same as leaving an option out. */
export interface GraphProblem {
  /** Weights are finite and not negative. Loops are ignored, and a repeated pair keeps its lightest edge. */
  edges?: Iterable<NamedEdge> | null;
  /** In place of `edges`: every pair of points is an edge. A point with no name is called by its index. */
  points?: Iterable<Point> | null;
  /** Default: `euclidean` for x and y, and `great-circle` for latitude and longitude. */
  metric?: Metric | null;
  /** Default: every vertex. */
  terminals?: Iterable<VertexName> | null;
  /** Always part of the tree. Default: the first terminal. It cannot go with `diameter`. */
  root?: VertexName | null;
  depth?: number | null;
  diameter?: number | null;
  /** Max-sum sweeps. Default: 100. */
  effort?: number | null;
  /** Work goes on until the proved gap is this small. A share such as 0.03, or `'3%'`. */
  gap?: number | `${number}%` | null;
}

/** The part of a graph that is connected to the root, which is vertex 0. */
export interface GraphTask {
  /** Of a large point set, only near neighbours and the minimum spanning tree of all pairs. */
  edges: SortedEdges;
  /** If there are points, every pair is an edge, and `distance` gives its weight. */
  points: PointSet | null;
  /** Null if `edges` is the whole graph. Otherwise a pair that is left out weighs at least this, of either end. */
  omitted: Float64Array | null;
  isTerminal: Uint8Array;
  depth: number | null;
  diameter: number | null;
  effort: number;
  gap: number | null;
  exact?: boolean;
}

export interface PreparedGraph {
  task: GraphTask;
  names: VertexName[];
  size: { vertices: number; edges: number; terminals: number };
}

function checkList(name: string, value: unknown, items: string): void {
  if (typeof value !== 'object' || value === null || !(Symbol.iterator in value))
    throw new InputError(`${name} must be a list of ${items}, got ${shown(value)}`);
}

function isName(name: unknown): boolean {
  return typeof name === 'string' || Number.isFinite(name);
}

function tableOf(edges: GraphProblem['edges']): EdgeTable {
  if (edges instanceof EdgeTable) return edges as EdgeTable;
  checkList('edges', edges, '{ u, v, weight }');
  const table = new EdgeTable();
  const fault = (message: string): InputError => new InputError(`edge ${table.count + 1}: ${message}`);
  for (const edge of edges ?? []) {
    const { u, v, weight } = edge ?? {};
    if (typeof weight !== 'number' || !(weight >= 0 && weight <= LIMITS.weight))
      throw fault(`the weight must be a number from 0 to ${LIMITS.weight}, got ${shown(weight)}`);
    if (!isName(u) || !isName(v)) throw fault(`u and v must be names or numbers, got ${shown(isName(u) ? v : u)}`);
    table.add(table.vertex(u), table.vertex(v), weight);
  }
  if (table.count === 0) throw new InputError('the graph has no edges');
  return table;
}

function coordinatesOf(point: Point, onEarth: boolean, place: number): number[] {
  const value = (name: string, most: number, absent?: number): number => {
    const given = (point as unknown as Record<string, unknown> | null)?.[name] ?? absent;
    if (typeof given === 'number' && Math.abs(given) <= most) return given;
    throw new InputError(`point ${place}: ${name} must be a number from -${most} to ${most}, got ${shown(given)}`);
  };
  if (!onEarth) return [value('x', LIMITS.coordinate), value('y', LIMITS.coordinate), value('z', LIMITS.coordinate, 0)];
  const [north, east] = [value('latitude', 90), value('longitude', 360)].map((degrees) => (degrees * Math.PI) / 180);
  return [Math.cos(north) * Math.cos(east), Math.cos(north) * Math.sin(east), Math.sin(north)];
}

/** The table has the points' names, and no edges. */
function pointsOf({ points, edges, metric }: GraphProblem): { table: EdgeTable; points: PointSet } {
  if (edges != null) throw new InputError('give edges or points, not both');
  checkList('points', points, '{ x, y } or { latitude, longitude }');
  const table = new EdgeTable();
  const coordinates: number[] = [];
  let chosen = metric == null ? null : oneOf('metric', metric, METRICS);
  for (const point of points ?? []) {
    const index = table.names.length;
    if (index === LIMITS.solvePoints)
      throw new InputError(`a point set may have at most ${formatCount(LIMITS.solvePoints)} points`);
    chosen ??= 'latitude' in Object(point) ? 'great-circle' : 'euclidean';
    coordinates.push(...coordinatesOf(point, chosen === 'great-circle', index + 1));
    const name = point.name ?? index;
    if (!isName(name)) throw new InputError(`point ${index + 1}: name must be a name or a number, got ${shown(name)}`);
    if (table.vertex(name) !== index) throw new InputError(`point ${index + 1}: the name ${shown(name)} is taken`);
  }
  if (chosen === null || table.names.length === 0) throw new InputError('the list of points is empty');
  return { table, points: { metric: chosen, coordinates: Float64Array.from(coordinates) } };
}

function resolveBound({
  depth,
  diameter,
  root,
  effort,
  gap,
}: GraphProblem): Pick<GraphTask, 'depth' | 'diameter' | 'effort' | 'gap'> {
  if (depth != null && diameter != null) throw new InputError('give a depth or a diameter, not both');
  if (root != null && diameter != null)
    throw new InputError('a diameter bound has no root: its centre is searched for');
  return {
    depth: depth == null ? null : wholeNumber('depth', depth, 1),
    diameter: diameter == null ? null : wholeNumber('diameter', diameter, 1),
    effort: resolveEffort(effort),
    gap: resolveGap(gap),
  };
}

/** The terminals' numbers, the root's first. */
function terminalsOf({ root, terminals }: GraphProblem, { names, numbers }: EdgeTable, absent: string): number[] {
  const numberOf = (name: VertexName): number => {
    // A file's names are text, even where they are digits.
    const number = numbers.get(name) ?? numbers.get(String(name));
    if (number !== undefined) return number;
    throw new InputError(`${name === root ? 'the root' : 'terminal'} ${shown(name)} ${absent}`);
  };
  if (terminals != null) checkList('terminals', terminals, 'vertices');
  const listed = terminals == null ? names.map((_, v) => v) : Array.from(terminals, numberOf);
  if (root == null && listed.length === 0) throw new InputError('the list of terminals is empty');
  return root == null ? listed : [numberOf(root)].concat(listed);
}

/** The vertices that the root can reach, itself first. */
function reachable({ names, ends, count }: EdgeTable, terminals: number[], complete: boolean): number[] {
  const [root] = terminals;
  const sets = new DisjointSets(names.length);
  for (let edge = 0; edge < count; edge++) sets.join(ends[2 * edge], ends[2 * edge + 1]);
  const isReached = (v: number): boolean => complete || sets.find(v) === sets.find(root);
  const lost = terminals.find((v) => !isReached(v));
  if (lost !== undefined)
    throw new InputError(
      `terminal ${shown(names[lost])} cannot be reached from ${shown(names[root])}: no path joins them`,
    );
  const kept = [root];
  for (let v = 0; v < names.length; v++) if (v !== root && isReached(v)) kept.push(v);
  return kept;
}

function renumberedEdges({ ends, weights, count }: EdgeTable, renumbered: Int32Array, n: number): SortedEdges {
  const gatherer = new EdgeGatherer(n);
  for (let edge = 0; edge < count; edge++) {
    const u = renumbered[ends[2 * edge]];
    if (u >= 0) gatherer.add(u, renumbered[ends[2 * edge + 1]], weights[edge]);
  }
  return gatherer.sorted();
}

export function prepareGraph(problem: GraphProblem): PreparedGraph {
  onlyKnownOptions(problem, ['edges', 'points', 'metric', 'terminals', 'root', 'depth', 'diameter', 'effort', 'gap']);
  const bound = resolveBound(problem);
  if (problem.metric != null && problem.points == null) throw new InputError('a metric applies only to points');
  const { table, points: given } =
    problem.points == null ? { table: tableOf(problem.edges), points: null } : pointsOf(problem);
  const absent = given ? 'is not one of the points' : 'is not an end of any edge, so it cannot be reached';
  const terminals = terminalsOf(problem, table, absent);
  const kept = reachable(table, terminals, given !== null);

  const vertices = table.names.length;
  const renumbered = new Int32Array(vertices).fill(-1);
  kept.forEach((old, v) => (renumbered[old] = v));
  const isTerminal = new Uint8Array(kept.length);
  for (const old of terminals) isTerminal[renumbered[old]] = 1;
  const points = given && {
    ...given,
    coordinates: given.coordinates.map((_, at, all) => all[3 * kept[Math.floor(at / 3)] + (at % 3)]),
  };
  const graph = points
    ? candidateEdges(points)
    : { edges: renumberedEdges(table, renumbered, kept.length), omitted: null };
  return {
    task: { ...graph, points, isTerminal, ...bound },
    names: kept.map((old) => table.names[old]),
    size: {
      vertices,
      edges: points ? (vertices * (vertices - 1)) / 2 : table.count,
      terminals: countFlags(isTerminal),
    },
  };
}
