// The two integer programs: layered for a bound on depth, flows for a Steiner tree with none.
import type { Certificate } from '../../optimiser/bounds/layered/certificate.js';
import type { Instance } from '../../optimiser/instance/instance.js';
import type { SteinerProblem } from '../../trees/steiner/reduce.js';
import { Program, type Term } from './program.js';

/** Beyond this HiGHS would run out of WebAssembly's memory, long before it proved anything. */
export const MOST_VARIABLES = 600_000;

const plus = (variable: number): Term => [variable, 1];
const minus = (variable: number): Term => [variable, -1];

/**
 * The layered model on the arcs whose surcharge is at most `room`: the others are in no lighter tree.
 * Null if it is too large, and 'infeasible' if a terminal is left with no arc.
 */
export function layeredProgram(
  { graph, isTerminal, depth }: Instance,
  roots: number[],
  certificate: Certificate,
  room: number,
): Program | 'infeasible' | null {
  const { low, high } = graph;
  const arcKey = (level: number, edge: number, head: number): number =>
    2 * (level * low.length + edge) + Number(head === low[edge]);
  const program = new Program();
  const arcs = new Map<number, { level: number; edge: number; head: number; variable: number }>();
  const into = new Map<number, number[]>();
  let variables = 0;
  certificate.visitSurcharges((level, edge, head, surcharge) => {
    if (!(surcharge <= room) || ++variables > MOST_VARIABLES) return;
    const variable = program.addChoice(edge, graph.weight[edge]);
    if (level > 1) arcs.set(arcKey(level, edge, head), { level, edge, head, variable });
    const place = head * (depth + 1) + level;
    (into.get(place) ?? into.set(place, []).get(place))?.push(variable);
  });
  if (variables > MOST_VARIABLES) return null;

  const isAt = new Map<number, number>();
  const placesOf = Array.from(isTerminal, (): number[] => []);
  for (const [place, arrivals] of into) {
    const variable = program.addFraction();
    isAt.set(place, variable);
    placesOf[Math.floor(place / (depth + 1))].push(variable);
    program.require(0, [minus(variable), ...arrivals.map(plus)], 0);
  }
  for (const [v, places] of placesOf.entries()) {
    if (places.length > 0) program.require(isTerminal[v], places.map(plus), 1);
    else if (isTerminal[v] && !roots.includes(v)) return 'infeasible';
  }
  for (const { level, edge, head, variable } of arcs.values()) {
    const tail = low[edge] + high[edge] - head;
    const back = arcs.get(arcKey(level - 1, edge, tail))?.variable;
    const parentThere = isAt.get(tail * (depth + 1) + level - 1);
    program.require(
      -Infinity,
      [
        plus(variable),
        ...(back === undefined ? [] : [plus(back)]),
        ...(parentThere === undefined ? [] : [minus(parentThere)]),
      ],
      0,
    );
  }
  return program;
}

/** One unit flows from vertex 0 to each other terminal, along chosen arcs. Null if it is too large. */
export function flowProgram({ graph: { n, low, high, weight }, isTerminal }: SteinerProblem): Program | null {
  const sinks = [...isTerminal.keys()].filter((v) => v > 0 && isTerminal[v]);
  if (2 * low.length * (sinks.length + 1) > MOST_VARIABLES) return null;
  const program = new Program();
  const arcs = [...low.keys()]
    .flatMap((edge) => [
      { edge, tail: low[edge], head: high[edge] },
      { edge, tail: high[edge], head: low[edge] },
    ])
    .filter(({ head }) => head !== 0)
    .map((arc) => ({ ...arc, chosen: program.addChoice(arc.edge, weight[arc.edge]) }));
  const termsByVertex = (): Term[][] => Array.from({ length: n }, () => []);

  const parents = termsByVertex();
  for (const { head, chosen } of arcs) parents[head].push(plus(chosen));
  for (let v = 1; v < n; v++) program.require(isTerminal[v], parents[v], 1);
  for (const sink of sinks) {
    const inflow = termsByVertex();
    for (const { tail, head, chosen } of arcs) {
      if (tail === sink) continue;
      const flow = program.addFraction();
      program.require(-Infinity, [plus(flow), minus(chosen)], 0);
      inflow[head].push(plus(flow));
      inflow[tail].push(minus(flow));
    }
    for (let v = 1; v < n; v++) program.require(Number(v === sink), inflow[v], Number(v === sink));
  }
  return program;
}
