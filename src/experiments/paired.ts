// Trees on the same graphs share their luck, so comparing them trial by trial leaves far less noise.
import { mean, sampleCovariance, sampleVariance, sum } from 'simple-statistics';
import { intervalOf, type Range } from '../math/student.js';
import { meanAndError } from '../model/result.js';
import type { TreeKind } from '../model/spec.js';
import { groupBy } from './fit.js';
import { mstMean } from './mst-mean.js';
import { type Cell, hasWrongRootEdge } from './record.js';
import type { CellTally } from './tally.js';

export interface Measured {
  value: number;
  stderr: number | null;
  interval: Range | null;
}

/** A cell beside another, over the trials that both have. */
export interface Pair {
  spec: Cell;
  revision: number | null;
  against: { spec: Cell; revision: number | null };
  trials: number;
  difference: Measured;
  /** Of the two means. */
  ratio: Measured;
}

/** A mean from which the luck that the MST shares has been taken out. */
export interface Controlled extends Measured {
  trials: number;
}

/** A line through two points leaves nothing to judge its error by. */
const FEWEST_FOR_CONTROL = 3;

/** On the lazy graph, greedy and spliced trees draw edges of their own. */
function liesInSeedsGraph({ cell, revision }: CellTally): boolean {
  if (cell.rootShare || hasWrongRootEdge({ spec: cell, revision })) return false;
  return cell.graph === 'dense' || cell.tree === 'mst' || cell.tree === 'best';
}

function byGraph(tallies: CellTally[]): CellTally[][] {
  return groupBy(tallies.filter(liesInSeedsGraph), ({ cell }) => [cell.n, cell.graph, cell.seed, cell.weights]);
}

function measured(value: number, stderr: number | null, degrees: number): Measured {
  return { value, stderr, interval: intervalOf(value, stderr, degrees) };
}

function pairOf(tally: CellTally, base: CellTally): Pair[] {
  const [own, other] = tally.store.weightsSharedWith(base.store);
  if (own.length === 0) return [];
  const degrees = own.length - 1;
  const difference = meanAndError(own.map((weight, i) => weight - other[i]));
  const divisor = meanAndError(other).mean;
  const ratio = meanAndError(own).mean / divisor;
  const { stderr } = meanAndError(own.map((weight, i) => (weight - ratio * other[i]) / divisor));
  return [
    {
      spec: tally.cell,
      revision: tally.revision,
      against: { spec: base.cell, revision: base.revision },
      trials: own.length,
      difference: measured(difference.mean, difference.stderr, degrees),
      ratio: measured(ratio, stderr, degrees),
    },
  ];
}

/** Each cell beside those of this tree that have its graphs, its terminals and, unless they have none, its bound. */
export function pairsAgainst(tallies: CellTally[], tree: TreeKind): Pair[] {
  const problemOf = ({ cell }: CellTally): unknown =>
    tree === 'mst' ? cell.terminals : [cell.terminals, cell.depth, cell.diameter];
  return byGraph(tallies)
    .flatMap((group) => groupBy(group, problemOf))
    .flatMap((group) => {
      const bases = group.filter(({ cell }) => cell.tree === tree);
      return group
        .filter(({ cell }) => cell.tree !== tree)
        .flatMap((tally) => bases.flatMap((base) => pairOf(tally, base)));
    });
}

/** The least-squares line of the weights on the MST's, read at the MST's true mean. */
export function controlledMean(weights: number[], msts: number[], known: { mean: number; error: number }): Controlled {
  const trials = weights.length;
  const slope = sampleCovariance(weights, msts) / sampleVariance(msts);
  const luck = mean(msts) - known.mean;
  const residuals = weights.map((weight, i) => weight - slope * msts[i]);
  const centre = mean(residuals);
  const scatter = sum(residuals.map((residual) => (residual - centre) ** 2)) / (trials - 2);
  const variance = scatter * (1 / trials + luck ** 2 / ((trials - 1) * sampleVariance(msts)));
  const stderr = Math.sqrt(variance + (slope * known.error) ** 2);
  return { ...measured(mean(weights) - slope * luck, stderr, trials - 2), trials };
}

/** For each cell that has enough of its graphs' MSTs beside it. */
export function controlledMeans(tallies: CellTally[]): Map<CellTally, Controlled> {
  const means = new Map<CellTally, Controlled>();
  for (const group of byGraph(tallies)) {
    const mst = group.find(({ cell }) => cell.tree === 'mst' && cell.terminals === cell.n);
    const known = mst && mstMean(mst.cell);
    if (!known) continue;
    for (const tally of group.filter((each) => each !== mst)) {
      const [weights, msts] = tally.store.weightsSharedWith(mst.store);
      if (weights.length >= FEWEST_FOR_CONTROL) means.set(tally, controlledMean(weights, msts, known));
    }
  }
  return means;
}
