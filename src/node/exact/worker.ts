// Proves a tree optimal, or finds a lighter one. HiGHS blocks its thread, so it has its own.
import { parentPort, workerData } from 'node:worker_threads';
import loadHighs from 'highs';
import { feasibleCentres } from '../../optimiser/centres.js';
import type { GraphTask } from '../../optimiser/graph-problem.js';
import { boundRounder, type Centre, edgeFlags, hopsFrom, UNREACHED } from '../../optimiser/instance.js';
import { layeredArcs, LayeredDual, MOST_LAYERED_ARCS } from '../../optimiser/layered-dual.js';
import type { Bracketed } from '../../optimiser/optimise.js';
import { instanceOf, isBounded } from '../../optimiser/search-graph.js';
import { prunedTree } from '../../trees/steiner/heuristic.js';
import { flowProgram, layeredProgram } from './models.js';
import type { Program } from './program.js';

export interface ProofTask {
  task: GraphTask;
  found: Bracketed;
  /** In milliseconds since 1970. */
  deadline: number;
}

export type ProofMessage = Bracketed | 'too large';

const ASCENT_STEPS = 300;
/** The share by which HiGHS's floating-point bound may be too high. */
const TOLERANCE = 1e-7;

const { task, found, deadline } = workerData as ProofTask;
const instance = instanceOf(task);
const { graph, isTerminal } = instance;
const roundUp = boundRounder(instance);
const highs = await loadHighs();
let best = found;

function post(message: ProofMessage): void {
  parentPort?.postMessage(message);
}

function cannotImprove(bound: number): boolean {
  return roundUp(bound, best.weight) >= best.weight;
}

/** Returns a bound on the trees that this program stands for, or Infinity if none beats the best. */
function runProgram(program: Program | null, centreEdge: number): number {
  if (!program) post('too large');
  const fixed = centreEdge < 0 ? 0 : graph.weight[centreEdge];
  const seconds = (deadline - Date.now()) / 1000;
  if (!program || seconds <= 0) return -Infinity;
  const { finished, bound, edges } = program.solve(highs, best.weight - fixed, seconds);
  if (edges) {
    // Weightless arcs may be chosen though nothing leads to them.
    const chosen = centreEdge < 0 ? edges : [...edges, centreEdge];
    const reached = hopsFrom(graph, [0], edgeFlags(graph, chosen));
    const tree = prunedTree(
      graph,
      Int32Array.from(chosen.filter((edge) => reached[graph.low[edge]] !== UNREACHED)),
      isTerminal,
    );
    if (tree.weight < best.weight) post((best = { ...best, edges: tree.edges, weight: tree.weight }));
  }
  return finished ? Infinity : (bound + fixed) * (1 - TOLERANCE);
}

async function ascended(centre: Centre): Promise<{ dual: LayeredDual; bound: number }> {
  const dual = new LayeredDual(instance, centre);
  const unit = best.weight / isTerminal.reduce((sum, flag) => sum + flag, 0);
  return { dual, bound: await dual.ascend(ASCENT_STEPS, unit, best.weight, () => Promise.resolve()) };
}

async function boundOverCentres(): Promise<number> {
  if (layeredArcs(instance) > MOST_LAYERED_ARCS) return runProgram(null, -1);
  const open: { centre: Centre; bound: number }[] = [];
  for (const centre of feasibleCentres(instance, best)) {
    if (centre.edge >= 0 && cannotImprove(graph.weight[centre.edge])) continue;
    open.push({ centre, bound: instance.centre === 'root' ? best.lowerBound : (await ascended(centre)).bound });
  }
  for (const entry of open.sort((a, b) => a.bound - b.bound)) {
    if (cannotImprove(entry.bound) || Date.now() >= deadline) continue;
    const { dual, bound } = await ascended(entry.centre);
    const program = cannotImprove(bound)
      ? 'infeasible'
      : layeredProgram(instance, entry.centre.roots, dual, best.weight - bound);
    entry.bound = program === 'infeasible' ? Infinity : Math.max(bound, runProgram(program, entry.centre.edge));
  }
  return open.reduce((least, { bound }) => Math.min(least, bound), Infinity);
}

const bound = isBounded(task) ? await boundOverCentres() : runProgram(flowProgram(instance), -1);
post({ ...best, lowerBound: roundUp(Math.max(best.lowerBound, bound), best.weight) });
