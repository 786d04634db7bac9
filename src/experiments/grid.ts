import { formatCount } from '../model/checks.js';
import { InputError } from '../model/errors.js';
import type { RunProblem, Spec, TreeKind } from '../model/spec.js';
import { checkSize } from '../plan/footprint.js';
import { resolveSpec } from '../plan/resolve-spec.js';
import { cellKey, cellOf } from './record.js';

export type Terminals = NonNullable<RunProblem['terminals']>;

type Listed =
  | 'n'
  | 'depth'
  | 'diameter'
  | 'tree'
  | 'levels'
  | 'slice'
  | 'split'
  | 'effort'
  | 'gap'
  | 'rootShare'
  | 'weights'
  | 'graph'
  | 'seed';

export type Grid = { [Name in Listed]?: NonNullable<RunProblem[Name]>[] } & { terminals?: Terminals[] };

const MOST_CELLS = 100_000;

/** An option is left out of the cells whose tree has no use for it. */
const USED_BY: Partial<Record<Listed, TreeKind[]>> = {
  levels: ['greedy', 'spliced'],
  slice: ['spliced'],
  split: ['spliced'],
  effort: ['best'],
  gap: ['best'],
  rootShare: ['best'],
};

function* combinations(choices: object[][]): Generator<object> {
  if (choices.length === 0) yield {};
  else for (const choice of choices[0]) for (const rest of combinations(choices.slice(1))) yield { ...choice, ...rest };
}

function choicesFor(grid: Grid, tree: TreeKind): object[][] {
  const listed = (name: keyof Grid): object[] => (grid[name] ?? []).map((value) => ({ [name]: value }));
  const names = (
    ['n', 'terminals', 'weights', 'graph', 'seed', 'levels', 'slice', 'split', 'effort', 'gap', 'rootShare'] as const
  ).filter((name) => name === 'terminals' || (USED_BY[name]?.includes(tree) ?? true));
  const bounds = tree === 'mst' ? [] : [...listed('depth'), ...listed('diameter')];
  return [[{ tree }], ...names.map(listed), bounds].filter((choices) => choices.length > 0);
}

function describeOptions(problem: object): string {
  return Object.entries(problem)
    .map(([name, value]) => `${name} ${String(value)}`)
    .join(', ');
}

function choicesOf(grid: Grid): object[][][] {
  const trees = grid.tree ?? [grid.rootShare ? 'best' : grid.depth || grid.diameter ? 'greedy' : 'mst'];
  for (const [name, users] of Object.entries({
    ...USED_BY,
    depth: ['greedy', 'spliced', 'best'],
    diameter: ['greedy', 'spliced', 'best'],
  })) {
    if (name in grid && !trees.some((tree) => users.includes(tree)))
      throw new InputError(`${name} applies to none of the trees asked for`);
  }
  return trees.map((tree) => choicesFor(grid, tree));
}

/** Before any is found to be the same as another, or to make no sense. */
export function countCells(grid: Grid): number {
  const count = choicesOf(grid).reduce(
    (sum, lists) => sum + lists.reduce((product, list) => product * list.length, 1),
    0,
  );
  if (count > MOST_CELLS)
    throw new InputError(
      `the grid has ${formatCount(count)} cells, and a sweep takes at most ${formatCount(MOST_CELLS)}`,
    );
  return count;
}

/**
 * The distinct cells of a grid that `countCells` has passed. Those that make no sense go to `onSkip`, with the reason.
 */
export function expandGrid(grid: Grid, onSkip: (cell: string, reason: string) => void): Spec[] {
  const cells = new Map<string, Spec>();
  for (const problem of choicesOf(grid).flatMap((lists) => [...combinations(lists)]) as RunProblem[]) {
    try {
      const spec = resolveSpec(problem);
      checkSize(spec, false);
      cells.set(cellKey(cellOf(spec)), spec);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      onSkip(describeOptions(problem), error.message);
    }
  }
  return [...cells.values()];
}
