// Which trees the page builds for its settings.
import { cellName } from './messages.js';
import type { Settings } from './settings.js';
import type { Spec } from 'hoptree';

export const MOST_DRAWN_VERTICES = 200_000;

const BOUNDS = { depth: [2, 3, 4, 5, 6, 8, 12, 20, 40], diameter: [4, 5, 6, 7, 8, 10, 12, 16, 24, 40, 80] };

/** Past these sizes a tree is built only when it is the chosen one. */
const LARGEST_COMPARED: Record<Spec['tree'], number> = { greedy: Infinity, mst: 1e7, spliced: 1e6, best: 1e4 };
/** The optimiser takes far longer than the other trees. */
const COMPARED_BEST_TRIALS = 4;
const TITLES: Record<Spec['tree'], string> = { greedy: 'Greedy', mst: 'Unbounded', spliced: 'Spliced', best: 'Best' };

export interface Wanted {
  name: string;
  tree: Spec['tree'];
  bound: number;
  trials: number;
}

export function chartBounds({ boundName, bound }: Settings): number[] {
  return [...new Set([...BOUNDS[boundName], bound])].sort((a, b) => a - b);
}

/** The chosen tree comes first, then the MST that is drawn beside it, then the rest of the chart. */
export function planCells(settings: Settings): { cells: Wanted[]; skipped: string[] } {
  const kinds = Object.keys(LARGEST_COMPARED) as Spec['tree'][];
  const compared = kinds.filter((tree) => settings.n <= LARGEST_COMPARED[tree]);
  const cells = new Map<string, Wanted>();
  const add = (tree: Spec['tree'], bound: number): void => {
    const name = cellName(tree, bound);
    if (!cells.has(name))
      cells.set(name, {
        name,
        tree,
        bound,
        trials: tree === 'best' && cells.size > 0 ? Math.min(settings.trials, COMPARED_BEST_TRIALS) : settings.trials,
      });
  };
  add(settings.tree, settings.bound);
  if (compared.includes('mst')) add('mst', settings.bound);
  add('greedy', settings.bound);
  for (const tree of compared) for (const bound of chartBounds(settings)) add(tree, bound);
  const skipped = kinds
    .filter((tree) => !compared.includes(tree))
    .map((tree) => `${TITLES[tree]} trees are compared up to n = ${LARGEST_COMPARED[tree].toLocaleString('en-US')}.`);
  return { cells: [...cells.values()], skipped };
}
