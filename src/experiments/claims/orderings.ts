// What must hold on every single graph, so that one trial can contradict it.
import { type Options, sharedCell, sharedSizes, table } from './cells.js';
import type { Claim, Measure } from './claim.js';

type Field = 'weight' | 'lowerBound' | 'baseWeight' | 'depth' | 'diameter';
/** A field of a tree, or a constant. */
type Quantity = [Options, Field?] | number;
type Pair = [lesser: Quantity, greater: Quantity];

/** Sums of the same edges agree far more closely than this, and a proved bound gives away less. */
const ROUNDING = 1e-9;
const BOUNDED_TREES = ['greedy', 'spliced', 'best'] as const;

const MST: Quantity = [{}];
const best = (options: Options, field?: Field): Quantity => [{ ...options, tree: 'best' }, field];

const ORDERINGS: Record<string, (n: number, depths: number[]) => Pair[]> = {
  'MST ≤ bounded tree': (_, depths) => [
    ...depths.flatMap((depth) => BOUNDED_TREES.map((tree): Pair => [MST, [{ depth, tree }]])),
    [[{ graph: 'lazy' }], best({ depth: 12, graph: 'lazy' })],
  ],
  'lower bound ≤ best': (n, depths) =>
    [
      ...depths.map((depth) => ({ depth })),
      { depth: 12, graph: 'lazy' as const },
      { depth: 12, terminals: Math.round(n / 2) },
    ].map((options) => [best(options, 'lowerBound'), best(options)]),
  'best ≤ greedy, spliced': (_, depths) =>
    depths.flatMap((depth): Pair[] => [
      [best({ depth }), [{ depth }]],
      [best({ depth }), [{ depth, tree: 'spliced' }]],
    ]),
  'looser bound ≤ tighter': (_, depths) => [
    ...depths.slice(1).map((depth, i): Pair => [best({ depth }, 'lowerBound'), best({ depth: depths[i] })]),
    [best({ diameter: 6 }, 'lowerBound'), best({ depth: 3 })],
    [best({ depth: 12 }, 'lowerBound'), best({ diameter: 6 })],
  ],
  'Steiner ≤ spanning': (n) => [[best({ depth: 12, terminals: Math.round(n / 2) }, 'lowerBound'), best({ depth: 12 })]],
  'tree to be sliced = MST': () => {
    const base: Quantity = [{ depth: 12, tree: 'spliced' }, 'baseWeight'];
    return [
      [base, MST],
      [MST, base],
    ];
  },
  'true depth ≤ bound': (_, depths) => [
    ...depths.flatMap((depth) => BOUNDED_TREES.map((tree): Pair => [[{ depth, tree }, 'depth'], depth])),
    [best({ diameter: 6 }, 'diameter'), 6],
  ],
};

async function worstRatio(measure: Measure, n: number, pairs: Pair[]): Promise<number> {
  const valuesOf = async (quantity: Quantity): Promise<number[]> =>
    typeof quantity === 'number'
      ? [quantity]
      : (await measure(sharedCell(n, quantity[0]))).map((trial) => trial[quantity[1] ?? 'weight'] ?? NaN);
  let worst = 0;
  for (const [lesser, greater] of pairs) {
    const [tops, bottoms] = [await valuesOf(lesser), await valuesOf(greater)];
    worst = Math.max(worst, ...tops.map((top, i) => top / bottoms[i % bottoms.length]));
  }
  return worst;
}

export const ONE_GRAPH: Claim = {
  title: 'Orderings on one graph',
  statement:
    'On any one graph the MST is lightest, ' +
    'a proved lower bound is below every tree within that bound or a tighter one (Remark 1.2), ' +
    'and each tree keeps to its bound. Shown: the largest ratio of left to right, over all trials and depths.',
  kind: 'bound',
  axes: { x: 'n', y: 'largest ratio' },
  measure: (measure, preset) =>
    table(ORDERINGS, sharedSizes(preset), async (pairs, n) => {
      const value = await worstRatio(measure, n, pairs(n, preset.depths));
      return { value, low: value, high: value, predicted: 1, allowed: [0, 1 + ROUNDING] };
    }),
};
