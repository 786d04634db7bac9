import * as Plot from '@observablehq/plot';
import { TREE_STYLES } from '../../src/charts/style.js';
import { axes, filling, HALO, thresholdMarks } from './axes.js';
import { storedEstimate } from 'hoptree';

export const N = 2000;
export const DEPTHS = [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12];
/** The quick ones first. */
export const KINDS = ['greedy', 'spliced', 'best'] as const;
export type Kind = (typeof KINDS)[number];

/** Undefined for a tree that is not built yet. */
type WeightOf = (tree: Kind | 'mst', depth: number | null) => number | undefined;

const THRESHOLD = Math.log2(Math.log(N));
const [LEFT, RIGHT] = [1.6, 12.3];

/** Lifts a line's name clear of its neighbour's. */
const LABEL_SHIFTS: Record<Kind, number> = { greedy: -5, spliced: -1, best: 0 };

let estimates: number[][] | undefined;

function series(kind: Kind, weightOf: WeightOf, isChosen: boolean): Plot.Markish {
  const { colour, symbol } = TREE_STYLES[kind];
  const points = DEPTHS.map((depth) => [depth, weightOf(kind, depth)]);
  const isWhole = kind !== 'best' || points.every(([, weight]) => weight);
  estimates ??= DEPTHS.map((depth) => [depth, storedEstimate({ n: N, depth }).weight!]);
  const name = { textAnchor: 'start', dx: 9, dy: LABEL_SHIFTS[kind], fill: colour, fontWeight: 600 } as const;
  return [
    // The search takes some seconds, and until it ends the stored estimate shows where it is heading.
    isWhole ? null : Plot.line(estimates, { stroke: colour, strokeDasharray: '3 3' }),
    Plot.line(points, { stroke: colour, strokeWidth: isChosen ? 2.5 : 1.25 }),
    Plot.dot(points, {
      fill: colour,
      symbol,
      r: 3,
      ariaDescription: kind,
      title: ([k, weight]) => `${kind}, depth ${k}: ${weight}`,
    }),
    Plot.text((isWhole ? points : estimates).slice(-1), { ...name, text: () => kind }),
  ];
}

export function thousandsChart(
  holder: HTMLElement,
  weightOf: WeightOf,
  marked: { kind: Kind; depth: number; weight?: number },
): Element {
  const unbounded = [weightOf('mst', null) ?? []].flat();
  const point = marked.weight ? [[marked.depth, marked.weight]] : [];
  return Plot.plot({
    ...filling(holder, `The weight of each kind of tree against its depth, with depth ${marked.depth} marked`),
    marginRight: 50,
    x: { domain: [LEFT, RIGHT] },
    y: { type: 'log', domain: [0.96, 21] },
    marks: [
      thresholdMarks(LEFT, THRESHOLD, `log₂(ln n) = ${THRESHOLD.toFixed(2)}`),
      Plot.ruleX([marked.depth], { strokeOpacity: 0.09, strokeWidth: 20, ariaDescription: 'marked depth' }),
      axes(DEPTHS, 'depth k', [1, 1.5, 2, 3, 5, 10, 20]),
      Plot.ruleY(unbounded, { strokeOpacity: 0.6 }),
      Plot.text(unbounded, {
        ...HALO,
        x: () => THRESHOLD,
        y: (weight: number) => weight,
        text: (weight: number) => `no bound: ${weight.toFixed(3)}`,
        textAnchor: 'start',
        dx: 6,
        dy: 10,
        fill: 'var(--faint)',
      }),
      KINDS.map((kind) => series(kind, weightOf, kind === marked.kind)),
      Plot.dot(point, { r: 7, strokeWidth: 2 }),
    ],
  });
}
