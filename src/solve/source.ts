// Checks a user's graph, and finds the vertices that the problem names.
import { formatCount, oneOf, shown } from '../model/checks.js';
import { EdgeTable, type VertexName } from '../model/edge-table.js';
import { InputError } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import { METRICS, type Point, type PointSet } from '../model/point-set.js';
import type { GraphProblem } from './problem.js';

/** Vertices are numbered as in the table, which for points has only the names. */
export interface Source {
  table: EdgeTable;
  points: PointSet | null;
  /** As given. There may be none. */
  roots: number[];
  terminals: number[];
  /** Terminals that are not in the graph. */
  absent: VertexName[];
  prizes: Float64Array | null;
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
    if (typeof weight !== 'number' || !(Math.abs(weight) <= LIMITS.weight))
      throw fault(`the weight must be a number from -${LIMITS.weight} to ${LIMITS.weight}, got ${shown(weight)}`);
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

export function absence({ points }: Pick<Source, 'points'>): string {
  return points ? 'is not one of the points' : 'is not an end of any edge, so it cannot be reached';
}

export function sourceOf(problem: GraphProblem): Source {
  if (problem.metric != null && problem.points == null) throw new InputError('a metric applies only to points');
  const { table, points } =
    problem.points == null ? { table: tableOf(problem.edges), points: null } : pointsOf(problem);
  // A file's names are text, even where they are digits. So are an object's keys.
  const find = (name: VertexName): number | undefined =>
    table.numbers.get(name) ??
    table.numbers.get(String(name)) ??
    (String(Number(name)) === name ? table.numbers.get(Number(name)) : undefined);
  const numberOf = (role: string, name: VertexName): number => {
    const number = find(name);
    if (number === undefined) throw new InputError(`${role} ${shown(name)} ${absence({ points })}`);
    return number;
  };

  for (const name of ['roots', 'terminals'] as const)
    if (problem[name] != null) checkList(name, problem[name], 'vertices');
  const roots = [
    ...new Set(
      [...(problem.roots ?? (problem.root == null ? [] : [problem.root]))].map((name) => numberOf('the root', name)),
    ),
  ];
  if (problem.roots != null && roots.length === 0) throw new InputError('the list of roots is empty');
  const listed = problem.terminals == null ? null : [...new Set(problem.terminals)];
  if (listed?.length === 0 && roots.length === 0 && problem.prizes == null)
    throw new InputError('the list of terminals is empty');
  const terminals =
    listed?.flatMap((name) => find(name) ?? []) ?? (problem.prizes == null ? table.names.map((_, v) => v) : []);
  const absent = listed?.filter((name) => find(name) === undefined) ?? [];
  return { table, points, roots, terminals, absent, prizes: prizesOf(problem, table.names.length, numberOf) };
}

function prizesOf(
  { prizes: given }: GraphProblem,
  n: number,
  numberOf: (role: string, name: VertexName) => number,
): Float64Array | null {
  if (given == null) return null;
  if (typeof given !== 'object')
    throw new InputError(`prizes must give a prize for each of some vertices, got ${shown(given)}`);
  const prizes = new Float64Array(n).fill(NaN);
  for (const entry of Symbol.iterator in given ? given : Object.entries(given)) {
    const [name, prize] = Array.isArray(entry) ? (entry as [VertexName, unknown]) : [entry.name, entry.prize];
    const v = numberOf('there is a prize for a vertex that is missing:', name);
    if (typeof prize !== 'number' || !(prize >= 0 && prize <= LIMITS.weight))
      throw new InputError(
        `the prize of ${shown(name)} must be a number from 0 to ${LIMITS.weight}, got ${shown(prize)}`,
      );
    if (!Number.isNaN(prizes[v])) throw new InputError(`${shown(name)} has two prizes`);
    prizes[v] = prize;
  }
  return prizes.map((prize) => prize || 0);
}
