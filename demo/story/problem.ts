import type { Problem, Spec } from 'hoptree';

/** Half the usual, since the story searches while its reader waits. */
const EFFORT = 50;

/** The first trial of seed 1, as everywhere in steps 2 and 3. */
export function storyProblem(n: number, tree: Spec['tree'], depth: number | null): Problem {
  return { n, tree, depth, effort: tree === 'best' ? EFFORT : null };
}
