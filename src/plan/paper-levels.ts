import { exp, ln, twoTo } from '../math/portable-math.js';
import type { GreedyProblem } from '../model/spec.js';
import { rootSize } from './theory/greedy-moments.js';

/** A size that is whole in exact arithmetic must not be rounded up by an error in its last bit. */
const ROUNDING_SLACK = 1 - 1e-13;

/** Sizes of levels 1 to k − 1 by the paper's equation 9, rounded up, until the vertices run out. */
export function* paperLevels(problem: GreedyProblem, depth: number): Generator<number> {
  const roots = rootSize(problem);
  const logBase = ln(Math.sqrt(2 * problem.terminals * problem.n) / roots) - depth * Math.LN2;
  let left = problem.n - roots;
  for (let level = 1; level < depth && left > 0; level++) {
    const logSize = level * Math.LN2 + (logBase * (1 - twoTo(-level))) / (1 - twoTo(-depth));
    const ideal = roots * exp(Math.max(logSize, -1));
    const size = Math.min(left, Math.ceil(ideal * ROUNDING_SLACK));
    left -= size;
    yield size;
  }
}
