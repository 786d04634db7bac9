// The paper's claims, in the order of the JSON's findings. New ones go last.
import type { Problem } from '../../model/spec.js';
import { SHARED_GRAPHS, sharedCell, sharedSizes } from './cells.js';
import type { Claim, Preset } from './claim.js';
import * as deep from './deep.js';
import { ONE_GRAPH } from './orderings.js';
import * as shallow from './shallow.js';
import * as unbounded from './unbounded.js';

export const CLAIMS: Claim[] = [
  unbounded.MST_LIMIT,
  unbounded.MST_VARIANCE,
  unbounded.MST_DIAMETER,
  shallow.GREEDY_EXACT,
  shallow.SPANNING_LIMIT,
  shallow.STEINER_LIMIT,
  shallow.ODD_DIAMETER,
  shallow.LEVEL_TAIL,
  deep.SPLICED_EXCESS,
  shallow.OTHER_LAWS_LIMIT,
  shallow.LOWER_SIDE,
  shallow.BELOW_THRESHOLD,
  deep.ABOVE_THRESHOLD,
  deep.STEINER_ABOVE_THRESHOLD,
  unbounded.MST_EXACT,
  unbounded.LIGHTEST_PATH,
  shallow.DENSE_GREEDY_EXACT,
  deep.ONE_LAW,
  ONE_GRAPH,
];

/** The cells of the threshold curves: every tree where the graph is small, and the greedy tree beyond. */
export function thresholdCells(preset: Preset): Problem[] {
  return [
    ...sharedSizes(preset).flatMap((n) => [
      sharedCell(n),
      ...preset.depths.flatMap((depth) =>
        (['greedy', 'spliced', 'best'] as const).map((tree) => sharedCell(n, { depth, tree })),
      ),
    ]),
    ...preset.depths.map((depth): Problem => ({ n: preset.greedyN, depth, graph: 'lazy', trials: SHARED_GRAPHS })),
  ];
}
