// Which trees the laboratory builds for its settings.
import { count } from '../words.js';
import type { Settings } from './settings.js';
import type { Spec } from 'hoptree';

export const MOST_DRAWN_VERTICES = 200_000;
export const UNSHARED_GRAPHS =
  'At this size each tree draws only the weights that it looks at, so two trees need not share a graph.';

const BOUNDS = { depth: [2, 3, 4, 5, 6, 8, 12, 20, 40], diameter: [4, 5, 6, 7, 8, 10, 12, 16, 24, 40, 80] };

/** Past these sizes a tree is built only when it is the chosen one. */
const LARGEST_COMPARED: Record<Spec['tree'], number> = { greedy: Infinity, mst: 1e7, spliced: 1e6, best: 1e4 };
const TITLES: Record<Spec['tree'], string> = { greedy: 'Greedy', mst: 'Unbounded', spliced: 'Spliced', best: 'Best' };
/** The optimiser takes far longer than the other trees: about as long as for this many more vertices in each trial. */
const SEARCH_OVERHEAD = 100;
const QUICK_SEARCH_VERTICES = 10_000;

export interface Wanted {
  name: string;
  tree: Spec['tree'];
  bound: number;
}

export function cellName(tree: Spec['tree'], bound: number): string {
  return tree === 'mst' ? tree : `${tree} ${bound}`;
}

export function chartBounds({ boundName, bound }: Settings): number[] {
  return [...new Set([...BOUNDS[boundName], bound])].sort((a, b) => a - b);
}

/** Why a kind of tree is not on the chart, or null if it is. */
function obstacle(tree: Spec['tree'], { n, trials, best, tree: chosen }: Settings): string | null {
  if (n > LARGEST_COMPARED[tree])
    return `${TITLES[tree]} trees are compared up to n = ${count(LARGEST_COMPARED[tree])}.`;
  if (tree !== 'best' || best === 'always') return null;
  if (best === 'never') return '';
  const isQuick = trials * (n + SEARCH_OVERHEAD) <= QUICK_SEARCH_VERTICES;
  return isQuick || chosen === 'best' ? null : 'Best trees would be slow here; “Compare best” adds them.';
}

/** The chosen tree comes first, then the MST that is drawn beside it, then the rest of the chart. */
export function planCells(settings: Settings): { cells: Wanted[]; skipped: string[] } {
  const kinds = Object.keys(LARGEST_COMPARED) as Spec['tree'][];
  const compared = kinds.filter((tree) => obstacle(tree, settings) === null);
  const cells = new Map<string, Wanted>();
  const add = (tree: Spec['tree'], bound: number): void => {
    const name = cellName(tree, bound);
    if (!cells.has(name)) cells.set(name, { name, tree, bound });
  };
  add(settings.tree, settings.bound);
  if (compared.includes('mst')) add('mst', settings.bound);
  add('greedy', settings.bound);
  for (const tree of compared) for (const bound of chartBounds(settings)) add(tree, bound);
  return { cells: [...cells.values()], skipped: kinds.flatMap((tree) => obstacle(tree, settings) || []) };
}
