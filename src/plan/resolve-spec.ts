import { formatCount, oneOf, onlyKnownOptions, shown, wholeNumber } from '../model/checks.js';
import { InputError } from '../model/errors.js';
import { checkQuantile, LAW_NAMES, type LawName, type Quantile } from '../model/laws.js';
import { LIMITS } from '../model/limits.js';
import {
  depthBound,
  GRAPH_KINDS,
  type GraphKind,
  greedyProblem,
  type Problem,
  type RunProblem,
  type Spec,
  TREE_KINDS,
} from '../model/spec.js';
import { checkLevels, fittedSizes, planLevels } from './plan-levels.js';
import { planSlice, planSplit, SPLIT_RANGE } from './plan-slice.js';
import { parseSize } from './theory/sizes.js';

const OPTIONS: readonly (keyof Problem)[] = [
  'n',
  'depth',
  'diameter',
  'terminals',
  'tree',
  'levels',
  'levelSizes',
  'slice',
  'split',
  'effort',
  'gap',
  'rootShare',
  'weights',
  'graph',
  'seed',
  'trials',
  'firstTrial',
];

const DEFAULT_EFFORT = 100;

type Shape = Pick<Spec, 'n' | 'terminals' | 'depth' | 'diameter' | 'tree'>;

export function resolveLaw(weights: Problem['weights']): LawName | Quantile {
  if (weights === 'custom')
    throw new InputError('weights: "custom" stands for a quantile function; pass the function itself');
  if (typeof weights !== 'function') return oneOf('weights', weights ?? 'exp', LAW_NAMES);
  checkQuantile(weights);
  return weights;
}

export function resolveEffort(effort: unknown): number {
  return wholeNumber('effort', effort ?? DEFAULT_EFFORT, 1, LIMITS.effort);
}

/** A share of the tree's weight, or null if none is asked for. */
export function resolveGap(gap: unknown): number | null {
  if (gap == null) return null;
  const percent = typeof gap === 'string' && /^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?%$/i.test(gap) ? parseFloat(gap) : NaN;
  const share = typeof gap === 'number' ? gap : Number((percent / 100).toPrecision(15));
  if (share >= 0 && share < 1) return share;
  throw new InputError(`gap must be a percentage such as 3%, or a share below 1 such as 0.03; got ${shown(gap)}`);
}

function resolveGraph(n: number, graph: Problem['graph']): GraphKind {
  const choice = oneOf('graph', graph ?? 'auto', ['auto', ...GRAPH_KINDS]);
  if (choice !== 'auto') return choice;
  return n <= LIMITS.autoDenseN ? 'dense' : 'lazy';
}

function resolveTerminals(given: unknown, n: number): number {
  if (typeof given !== 'string') return wholeNumber('terminals', given ?? n, 2);
  if (given === 'all') return n;
  if (!given.endsWith('%'))
    throw new InputError(`terminals must be a whole number, a share such as 10%, or all; got ${shown(given)}`);
  return Number(parseSize(n, given).terminals);
}

function resolveShape(problem: RunProblem): Shape {
  const n = wholeNumber('n', problem.n, 2);
  const terminals = resolveTerminals(problem.terminals, n);
  if (terminals > n) throw new InputError(`terminals (${formatCount(terminals)}) cannot exceed n (${formatCount(n)})`);
  if (problem.depth != null && problem.diameter != null) throw new InputError('give a depth or a diameter, not both');
  const depth = problem.depth == null ? null : wholeNumber('depth', problem.depth, 1);
  const diameter = problem.diameter == null ? null : wholeNumber('diameter', problem.diameter, n === 2 ? 1 : 2);
  const bounded = depth !== null || diameter !== null;
  const tree = oneOf(
    'tree',
    problem.tree ?? (problem.rootShare != null ? 'best' : bounded ? 'greedy' : 'mst'),
    TREE_KINDS,
  );
  if (tree === 'mst' && bounded)
    throw new InputError('tree mst has no bound: leave out the depth or diameter, or choose another tree');
  if (tree !== 'mst' && !bounded) throw new InputError(`tree ${tree} needs a depth or a diameter`);
  return { n, terminals, depth, diameter, tree };
}

function resolveSlicing(problem: RunProblem, shape: Shape, graph: GraphKind): Pick<Spec, 'slice' | 'split'> {
  if (shape.tree !== 'spliced') {
    if (problem.slice != null || problem.split != null)
      throw new InputError('slice and split apply only to tree spliced');
    return { slice: null, split: null };
  }
  const [least, most] = SPLIT_RANGE;
  const given: unknown = problem.split ?? null;
  if (given !== null && (typeof given !== 'number' || !(given >= least && given <= most))) {
    throw new InputError(`split must be a number from ${least} to ${most}, got ${shown(given)}`);
  }
  const bound = depthBound(shape) ?? 0;
  const split = given ?? (graph === 'lazy' ? 'best' : null);
  const slice = wholeNumber('slice', problem.slice ?? planSlice(greedyProblem(shape), bound, split), 0);
  if (slice === 0) return { slice, split: null };
  if (slice >= bound)
    throw new InputError(`slice must be below the depth of ${bound}, to leave a level for the splice; got ${slice}`);
  return { slice, split: split === 'best' ? planSplit(greedyProblem(shape), bound, slice) : split };
}

function resolveLevels(problem: RunProblem, shape: Shape, slice: number | null): Pick<Spec, 'levels' | 'levelSizes'> {
  const depth = depthBound(shape);
  if (depth === null || shape.tree === 'best') {
    if (problem.levels != null || problem.levelSizes != null)
      throw new InputError('levels apply only to trees greedy and spliced');
    return { levels: null, levelSizes: null };
  }
  const levels = checkLevels(problem.levels ?? 'optimal');
  if (slice) {
    if (typeof levels === 'string' && problem.levelSizes == null) return { levels, levelSizes: null };
    throw new InputError('levels: a spliced tree takes optimal or paper, since its number of pieces varies');
  }
  const stored: unknown = problem.levelSizes;
  if (stored == null) return { levels, levelSizes: planLevels(greedyProblem(shape), depth, levels) };
  if (!Array.isArray(stored)) throw new InputError(`levelSizes must be a list of sizes, got ${shown(stored)}`);
  return { levels, levelSizes: fittedSizes(greedyProblem(shape), depth, stored as number[]) };
}

function resolveWindow({ rootShare, weights, graph }: RunProblem, shape: Shape): Pick<Spec, 'rootShare'> {
  if (rootShare == null) return {};
  const [least, most] = LIMITS.rootShare;
  if (typeof rootShare !== 'number' || !(rootShare >= least && rootShare <= most))
    throw new InputError(`the root share must be a number from ${least} to ${most}, got ${shown(rootShare)}`);
  if (shape.tree !== 'best' || shape.depth === null || (weights ?? 'exp') !== 'exp' || graph === 'dense')
    throw new InputError('a window is a best tree under a depth bound, on the lazy graph with exp weights');
  wholeNumber("a window's n", shape.n, LIMITS.leastWindowN);
  wholeNumber("a window's depth", shape.depth, 2);
  wholeNumber("a window's terminals", shape.terminals, LIMITS.leastWindowTerminals);
  return { rootShare };
}

/** Checks a problem and fills in its defaults. Limits on n belong to running it: see `checkSize`. */
export function resolveSpec(problem: RunProblem): Spec {
  onlyKnownOptions(problem, OPTIONS);
  const shape = resolveShape(problem);
  const law = resolveLaw(problem.weights);
  const window = resolveWindow(problem, shape);
  const graph = resolveGraph(window.rootShare ? Infinity : shape.n, problem.graph);
  const seed = wholeNumber('seed', problem.seed ?? 1, 0);
  const trials = wholeNumber('trials', problem.trials ?? 1, 1, LIMITS.trials);
  const firstTrial = wholeNumber('firstTrial', problem.firstTrial ?? 0, 0, LIMITS.trialNumber - trials + 1);
  const weights = typeof law === 'string' ? law : 'custom';
  const slicing = resolveSlicing(problem, shape, graph);
  for (const name of ['effort', 'gap'] as const)
    if (shape.tree !== 'best' && problem[name] != null) throw new InputError(`${name} applies only to tree best`);
  const gap = resolveGap(problem.gap);
  const effort = shape.tree === 'best' ? resolveEffort(problem.effort) : null;
  return {
    ...shape,
    ...resolveLevels(problem, shape, slicing.slice),
    ...slicing,
    effort,
    ...(gap !== null && { gap }),
    ...window,
    weights,
    graph,
    seed,
    trials,
    firstTrial,
  };
}
