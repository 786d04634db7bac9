// Checks a user's graph, and numbers its vertices.
import { DisjointSets } from '../math/disjoint-sets.js';
import { formatCount, onlyKnownOptions, shown, wholeNumber } from '../model/checks.js';
import { InputError } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import { EdgeGatherer, type SortedEdges } from '../model/sparse-graph.js';
import { resolveEffort } from '../plan/resolve-spec.js';

export type VertexName = string | number;

/** A tree problem on an undirected graph. Null means the same as leaving an option out. */
export interface GraphProblem {
  /** Weights are finite and not negative. Loops are ignored, and a repeated pair keeps its lightest edge. */
  edges: Iterable<{ u: VertexName; v: VertexName; weight: number }>;
  /** Default: every vertex that an edge names. */
  terminals?: Iterable<VertexName> | null;
  /** Always part of the tree. Default: the first terminal. It cannot go with `diameter`. */
  root?: VertexName | null;
  depth?: number | null;
  diameter?: number | null;
  /** Max-sum sweeps. Default: 100. */
  effort?: number | null;
}

/** The part of a graph that is connected to the root, which is vertex 0. */
export interface GraphTask {
  edges: SortedEdges;
  isTerminal: Uint8Array;
  depth: number | null;
  diameter: number | null;
  effort: number;
}

export interface PreparedGraph {
  task: GraphTask;
  names: VertexName[];
  size: { vertices: number; edges: number; terminals: number };
}

/** Sums of this many such weights stay finite. */
const HEAVIEST_WEIGHT = 1e290;

function isIterable(value: unknown): boolean {
  return typeof value === 'object' && value !== null && Symbol.iterator in value;
}

function numberEdges(edges: GraphProblem['edges']): {
  numbers: Map<VertexName, number>;
  ends: number[];
  weights: number[];
} {
  if (!isIterable(edges)) throw new InputError(`edges must be a list of { u, v, weight }, got ${shown(edges)}`);
  const numbers = new Map<VertexName, number>();
  const [ends, weights]: number[][] = [[], []];
  for (const edge of edges) {
    const { u, v, weight } = edge ?? {};
    const place = (): string => `edge ${weights.length + 1}`;
    if (typeof weight !== 'number' || !(weight >= 0 && weight <= HEAVIEST_WEIGHT)) {
      throw new InputError(
        `${place()}: the weight must be a number from 0 to ${HEAVIEST_WEIGHT}, got ${shown(weight)}`,
      );
    }
    for (const name of [u, v]) {
      if (typeof name !== 'string' && !Number.isFinite(name))
        throw new InputError(`${place()}: u and v must be names or numbers, got ${shown(name)}`);
      if (!numbers.has(name)) numbers.set(name, numbers.size);
      ends.push(numbers.get(name) ?? 0);
    }
    if (weights.push(weight) > LIMITS.solveEdges)
      throw new InputError(`a graph may have at most ${formatCount(LIMITS.solveEdges)} edges`);
  }
  if (numbers.size === 0) throw new InputError('the graph has no edges');
  return { numbers, ends, weights };
}

function resolveBound({
  depth,
  diameter,
  root,
  effort,
}: GraphProblem): Pick<GraphTask, 'depth' | 'diameter' | 'effort'> {
  if (depth != null && diameter != null) throw new InputError('give a depth or a diameter, not both');
  if (root != null && diameter != null)
    throw new InputError('a diameter bound has no root: its centre is searched for');
  return {
    depth: depth == null ? null : wholeNumber('depth', depth, 1),
    diameter: diameter == null ? null : wholeNumber('diameter', diameter, 1),
    effort: resolveEffort(effort),
  };
}

export function prepareGraph(problem: GraphProblem): PreparedGraph {
  onlyKnownOptions(problem, ['edges', 'terminals', 'root', 'depth', 'diameter', 'effort']);
  const bound = resolveBound(problem);
  const { numbers, ends, weights } = numberEdges(problem.edges);
  if (problem.terminals != null && !isIterable(problem.terminals))
    throw new InputError(`terminals must be a list of vertices, got ${shown(problem.terminals)}`);
  const terminals = new Set([
    ...(problem.root == null ? [] : [problem.root]),
    ...(problem.terminals ?? numbers.keys()),
  ]);
  if (terminals.size === 0) throw new InputError('the list of terminals is empty');

  const [rootName] = terminals;
  const numberOf = (name: VertexName): number => {
    const number = numbers.get(name);
    if (number === undefined)
      throw new InputError(
        `${name === problem.root ? 'the root' : 'terminal'} ${shown(name)} is not an end of any edge, so it cannot be reached`,
      );
    return number;
  };
  const sets = new DisjointSets(numbers.size);
  for (let at = 0; at < ends.length; at += 2) sets.join(ends[at], ends[at + 1]);
  const component = sets.find(numberOf(rootName));
  for (const name of terminals) {
    if (sets.find(numberOf(name)) !== component)
      throw new InputError(`terminal ${shown(name)} cannot be reached from ${shown(rootName)}: no path joins them`);
  }

  const names = [
    rootName,
    ...[...numbers.keys()].filter((name, number) => name !== rootName && sets.find(number) === component),
  ];
  const renumbered = new Int32Array(numbers.size).fill(-1);
  names.forEach((name, v) => (renumbered[numberOf(name)] = v));
  const gatherer = new EdgeGatherer(names.length);
  weights.forEach((weight, edge) => {
    if (renumbered[ends[2 * edge]] >= 0)
      gatherer.add(renumbered[ends[2 * edge]], renumbered[ends[2 * edge + 1]], weight);
  });
  return {
    task: {
      edges: gatherer.sorted(),
      isTerminal: Uint8Array.from(names, (name) => Number(terminals.has(name))),
      ...bound,
    },
    names,
    size: { vertices: numbers.size, edges: weights.length, terminals: terminals.size },
  };
}
