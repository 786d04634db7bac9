// Figures of a single n: the kinds of tree side by side, and the trials of one cell.
import { histogramChart, predictedCurve } from '../../charts/histogram.js';
import { levelChart } from '../../charts/levels.js';
import { type Point, thresholdChart } from '../../charts/threshold.js';
import { counted, describeProblem } from '../../io/describe.js';
import { formatCount } from '../../model/checks.js';
import { theoryOf } from '../../plan/theory/theory.js';
import { distinct, groupBy } from '../fit.js';
import type { Cell } from '../record.js';
import { type CellTally, specOf, type Summary } from '../tally.js';
import { type Figure, WIDE } from './figure.js';
import { isCharted, trialsText } from './samples.js';

const FEWEST_FOR_HISTOGRAM = 10;
const SMALL = 310;

/** Where several cells share a tree and a bound, the latest revision with the most trials stands for them. */
function toPoints(group: Summary[]): (Point & Summary)[] {
  const points = new Map<string, Point & Summary>();
  for (const cell of group.toSorted((a, b) => (a.revision ?? 0) - (b.revision ?? 0) || a.trials - b.trials)) {
    const { tree, depth, diameter } = cell.spec;
    points.set(`${tree} ${depth ?? diameter}`, { ...cell, tree, bound: depth ?? diameter });
  }
  return [...points.values()];
}

function sizeText({ n, terminals }: Cell): string {
  return `n = ${formatCount(n)}${terminals < n ? `, ${counted(terminals, 'terminal')}` : ''}`;
}

/** Weight against the bound, for each family of cells that has two bounds or more. One law's figures share a scale. */
export function treeFigures(summaries: Summary[]): Figure[] {
  const families = groupBy(summaries.filter(isCharted), ({ spec }) => [
    sizeText(spec),
    spec.weights,
    spec.graph,
    spec.seed,
  ]);
  const charts = families
    .flatMap((family) =>
      (['depth', 'diameter'] as const).map((boundName) => {
        const points = toPoints(family.filter(({ spec }) => spec.tree === 'mst' || spec[boundName] !== null));
        const bounds = distinct(points.flatMap((point) => point.bound ?? [])).sort((a, b) => a - b);
        return { spec: family[0].spec, boundName, bounds, points };
      }),
    )
    .filter(({ bounds }) => bounds.length > 1);
  const alike = groupBy(charts, ({ spec, boundName }) => [
    boundName,
    spec.weights,
    (spec.terminals / spec.n).toPrecision(2),
  ]);
  return alike.flatMap((group) => {
    const sameScaleAs = group.flatMap(({ points }) => points);
    return group.map(({ spec, ...chart }): Figure => {
      const { n, terminals, weights, graph, seed } = spec;
      return {
        name: `trees by ${chart.boundName} ${sizeText(spec)} ${weights} ${graph} seed ${seed}`,
        title: `Each tree's weight against ${chart.boundName}`,
        caption: `${sizeText(spec)}; ${weights} weights; ${graph} graph, seed ${seed}; ${trialsText(chart.points)}`,
        width: WIDE,
        draw: (frame) => thresholdChart({ n, terminals, sameScaleAs, ...chart }, frame),
      };
    });
  });
}

/** None for a cell of a few trials without levels. */
export function cellFigures(tally: CellTally, { levels, trials, revision }: Summary): Figure[] {
  const spec = specOf(tally.cell);
  const problem = `${describeProblem(spec)}${revision ? `, revision ${revision}` : ''}`;
  const figure = (name: string, title: string, draw: Figure['draw']): Figure => ({
    name: `${name} ${problem}`,
    subfolder: 'cells',
    title,
    caption: `${problem}; ${spec.graph} graph, seed ${spec.seed}; ${counted(trials, 'trial')}. Lines are predicted.`,
    width: SMALL,
    draw,
  });
  const histogram = figure('trials', 'The weights of the trials', (frame) =>
    histogramChart(spec.tree, tally.store.weights(), predictedCurve(spec, theoryOf(spec)), frame),
  );
  const levelFigures = (['size', 'weight'] as const).map((field) =>
    figure(`level ${field}s`, `The ${field} of each level`, (frame) =>
      levelChart(field, levels ?? [], theoryOf(spec).levels, frame),
    ),
  );
  return [
    ...(trials >= FEWEST_FOR_HISTOGRAM ? [histogram] : []),
    ...(levels === null || spec.rootShare ? [] : levelFigures),
  ];
}
