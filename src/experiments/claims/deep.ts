// Claims about trees above the threshold (§3).
import type { Problem } from '../../model/spec.js';
import { theory } from '../../plan/theory/any-size.js';
import { cell, type Options, sharedCell, table, trialsFor, weightsOf } from './cells.js';
import { type Claim, type Interval, meanInterval, ratioInterval } from './claim.js';

const SPLICE_DEPTH = 6;
const FIRST_DEEP_BOUND = 8;
/** The paper gives orders without constants. These are set well above those that are measured. */
const SPLICED_CONSTANTS = { split: 5, unsplit: 1.5 };
const BEST_CONSTANT = 0.6;
/** The unbounded Steiner tree comes from a heuristic, which a bounded tree may beat by this share. */
const HEURISTIC_EXCESS = 0.03;

/** The best tree over the unbounded one of the same graph, allowed the excess of Theorem 3.3. */
function overUnbounded(allSeries: Record<string, (n: number) => Options>): Claim['measure'] {
  return (measure, { denseN: n, depths }) =>
    table(
      allSeries,
      depths.filter((depth) => depth >= FIRST_DEEP_BOUND),
      async (options, depth) => {
        const unbounded = await measure(sharedCell(n, options(n)));
        const problem = sharedCell(n, { ...options(n), depth, tree: 'best' });
        const { spec, delta } = theory(problem);
        const share = spec.terminals / n;
        const excess = BEST_CONSTANT / Math.sqrt(share * (1 - Math.log(share)) * (delta ?? NaN));
        return {
          ...meanInterval((await measure(problem)).map((trial, i) => trial.weight / unbounded[i].weight)),
          predicted: 1,
          allowed: [share < 1 ? 1 - HEURISTIC_EXCESS : 1, 1 + excess],
          loose: true,
        };
      },
    );
}

export const ABOVE_THRESHOLD: Claim = {
  title: 'Theorem 1.1, above the threshold',
  statement:
    'At Δ levels above log₂(ln n) the lightest tree comes to weigh what the MST does, as Δ grows. Shown: the best ' +
    `tree found, over the MST of its own graph. It may exceed 1 by ${BEST_CONSTANT}/√Δ, the order in Theorem 3.3.`,
  kind: 'limit',
  axes: { x: 'depth', y: 'best over MST' },
  measure: overUnbounded({ 'spanning trees': () => ({}) }),
};

export const STEINER_ABOVE_THRESHOLD: Claim = {
  title: 'Theorem 1.5',
  statement:
    'With m terminals the same holds once Δ is large beside q = n/(m ln(en/m)). ' +
    "Shown: the best tree found, over the Steiner heuristic's tree of the same graph. " +
    `It may exceed 1 by ${BEST_CONSTANT} √(q/Δ), and beat the heuristic by ${100 * HEURISTIC_EXCESS}%.`,
  kind: 'limit',
  axes: { x: 'depth', y: 'best over unbounded' },
  measure: overUnbounded({ 'm = n/2': (n) => ({ terminals: n / 2 }), 'm = n/5': (n) => ({ terminals: n / 5 }) }),
};

export const SPLICED_EXCESS: Claim = {
  title: 'Theorem 3.3',
  statement:
    'With pieces of diameter s, the spliced tree exceeds the MST by O(1/√s). ' +
    'The constant is not given: the prediction shown is 1/√s, ' +
    `and ${SPLICED_CONSTANTS.split} times that is allowed, or ${SPLICED_CONSTANTS.unsplit} times without the ` +
    `split. The splice has ${SPLICE_DEPTH} levels. Each tree is compared with the MST of its own graph.`,
  kind: 'order',
  axes: { x: 's', y: 'excess over the MST' },
  measure: (measure, { denseN }) =>
    table({ "the proof's split": true, 'no split': false }, [2, 4, 8, 16, 32], async (splitting, slice) => {
      const graphs = sharedCell(denseN, { trials: 12 });
      const problem: Problem = { ...graphs, tree: 'spliced', depth: slice + SPLICE_DEPTH, slice };
      const split = splitting ? theory({ ...problem, graph: 'lazy' }).spec.split : null;
      const msts = await measure(graphs);
      const excess = meanInterval(
        (await measure({ ...problem, split })).map(({ weight }, i) => weight - msts[i].weight),
      );
      return {
        ...excess,
        low: Math.max(excess.low, Math.min(0, excess.value)),
        predicted: 1 / Math.sqrt(slice),
        allowed: [0, SPLICED_CONSTANTS[splitting ? 'split' : 'unsplit'] / Math.sqrt(slice)],
      };
    }),
};

const TWO_GRAPH_TREES: Record<string, Options> = {
  'spliced, depth 4': { tree: 'spliced', depth: 4, slice: 2, split: 0.5 },
  'spliced, diameter 9': { tree: 'spliced', diameter: 9, slice: 2, split: 0.5 },
  'Steiner, m = 6': { terminals: 6 },
};

export const ONE_LAW: Claim = {
  title: 'Two graphs, one law',
  statement: 'The dense and the lazy graph are both Kₙ, so a tree has the same mean weight on each.',
  kind: 'exact',
  axes: { x: 'n', y: 'lazy over dense' },
  measure: (measure, preset) =>
    table(TWO_GRAPH_TREES, [16], async (options, n) => {
      const weight = async (graph: 'dense' | 'lazy'): Promise<Interval> =>
        meanInterval(
          weightsOf(await measure(cell(preset, { n, ...options, graph, trials: trialsFor(200, preset) }, 34))),
        );
      return { ...ratioInterval(await weight('lazy'), await weight('dense')), predicted: 1 };
    }),
};
