import { histogramChart, predictedCurve } from '../charts/histogram.js';
import { levelChart } from '../charts/levels.js';
import { type Point, thresholdChart } from '../charts/threshold.js';
import { counted, describeProblem } from '../io/describe.js';
import { formatCount } from '../model/checks.js';
import { theoryOf } from '../plan/theory/theory.js';
import { type Html, htmlTable, page, svg, tag } from './page.js';
import { summaryRows } from './tables.js';
import { type CellTally, specOf, type Summary } from './tally.js';

const MOST_CHARTS = 60;
const FEWEST_FOR_HISTOGRAM = 10;

type Charted = Pick<
  Summary,
  'spec' | 'revision' | 'trials' | 'mean' | 'stderr' | 'expected' | 'asymptotic' | 'lowerBound'
>;

/** Where several cells share a tree and a bound, the latest revision with the most trials stands for them. */
function toPoints(group: Charted[]): Point[] {
  const points = new Map<string, Point>();
  for (const { spec, ...numbers } of group.toSorted(
    (a, b) => (a.revision ?? 0) - (b.revision ?? 0) || a.trials - b.trials,
  )) {
    const bound = spec.depth ?? spec.diameter;
    if (spec.slice !== 0) points.set(`${spec.tree} ${bound}`, { ...numbers, tree: spec.tree, bound });
  }
  return [...points.values()];
}

/** Weight against the bound, for each family of cells that has two bounds or more. */
export function thresholdFigures(summaries: Charted[]): Html[] {
  const families = new Map<string, Charted[]>();
  for (const summary of summaries) {
    const { n, terminals, weights, graph, seed } = summary.spec;
    const caption = `n = ${formatCount(n)}${terminals < n ? `, ${counted(terminals, 'terminal')}` : ''}, ${weights} weights, ${graph} graph, seed ${seed}`;
    (families.get(caption) ?? families.set(caption, []).get(caption))?.push(summary);
  }
  return [...families].slice(0, MOST_CHARTS).flatMap(([caption, family]) =>
    (['depth', 'diameter'] as const).flatMap((boundName) => {
      const points = toPoints(family.filter(({ spec }) => spec.tree === 'mst' || spec[boundName] !== null));
      const bounds = [...new Set(points.flatMap((point) => point.bound ?? []))].sort((a, b) => a - b);
      const { n, terminals } = family[0].spec;
      if (bounds.length < 2) return [];
      return tag(
        'figure',
        svg(860, (frame) => thresholdChart({ n, terminals, boundName, bounds, points }, frame)),
        tag('figcaption', `${caption}. Bars span two standard errors.`),
      );
    }),
  );
}

function cellFigure(tally: CellTally, { levels, trials, revision }: Summary): Html {
  const spec = specOf(tally.cell);
  const known = theoryOf(spec);
  return tag(
    'figure',
    trials >= FEWEST_FOR_HISTOGRAM &&
      svg(310, (frame) => histogramChart(spec.tree, tally.store.weights(), predictedCurve(spec, known), frame)),
    levels !== null &&
      (['size', 'weight'] as const).map((field) => svg(310, (frame) => levelChart(field, levels, known.levels, frame))),
    tag(
      'figcaption',
      `${describeProblem(spec)}${revision ? `, revision ${revision}` : ''}; ${counted(trials, 'trial')}. Lines are predicted.`,
    ),
  );
}

export function reportPage(files: string[], tallies: CellTally[], summaries: Summary[]): string {
  const curves = thresholdFigures(summaries);
  const detailed = [...summaries.keys()].filter(
    (i) => summaries[i].levels !== null || summaries[i].trials >= FEWEST_FOR_HISTOGRAM,
  );
  return page(
    'hoptree report',
    tag(
      'p',
      `${counted(
        summaries.reduce((sum, summary) => sum + summary.trials, 0),
        'trial',
      )} from ${files.join(', ')}.`,
    ),
    tag('p', `Computed on: ${[...new Set(summaries.flatMap((summary) => summary.devices))].join('; ')}.`),
    curves.length > 0 && [tag('h2', 'Weight against the bound'), curves],
    tag('h2', 'Cells'),
    htmlTable(summaryRows(summaries)),
    detailed.length > 0 &&
      tag(
        'h2',
        detailed.length > MOST_CHARTS ? `Trials and levels of the first ${MOST_CHARTS} cells` : 'Trials and levels',
      ),
    detailed.slice(0, MOST_CHARTS).map((i) => cellFigure(tallies[i], summaries[i])),
  );
}
