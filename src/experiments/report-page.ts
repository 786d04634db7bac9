import { counted } from '../io/describe.js';
import { comparisonFigures } from './figures/comparisons.js';
import { type Figure, figureHtml } from './figures/figure.js';
import { cellFigures, treeFigures } from './figures/one-size.js';
import { type Block, distinct, PAGE_WIDTH } from './fit.js';
import { type Html, htmlBlocks, page, svg, tag } from './page.js';
import { hasWrongRootEdge, wrongRootEdgeNotice } from './record.js';
import { summaryBlocks } from './tables.js';
import type { CellTally, Summary } from './tally.js';

export interface ReportFigures {
  comparisons: Figure[];
  trees: Figure[];
  /** A row of small figures for each cell. */
  cells: Figure[][];
}

const MOST_ON_PAGE = 60;

export function reportFigures(tallies: CellTally[], summaries: Summary[]): ReportFigures {
  return {
    comparisons: comparisonFigures(summaries),
    trees: treeFigures(summaries),
    cells: summaries
      .map((summary, i) => (hasWrongRootEdge(summary) ? [] : cellFigures(tallies[i], summary)))
      .filter((row) => row.length > 0),
  };
}

function section<Item>(title: string, items: Item[], show: (item: Item) => Html): Html[] {
  if (items.length === 0) return [];
  const heading = items.length > MOST_ON_PAGE ? `${title}: the first ${MOST_ON_PAGE} of ${items.length}` : title;
  return [tag('h2', heading), ...items.slice(0, MOST_ON_PAGE).map(show)];
}

export function reportPage(files: string[], summaries: Summary[], figures: ReportFigures, statistics: Block[]): string {
  const trialsIn = (cells: Summary[]): number => cells.reduce((sum, cell) => sum + cell.trials, 0);
  const wrong = trialsIn(summaries.filter(hasWrongRootEdge));
  return page(
    'hoptree report',
    tag('p', `${counted(trialsIn(summaries), 'trial')} from ${files.join(', ')}.`),
    tag('p', `Computed on: ${distinct(summaries.flatMap((summary) => summary.devices)).join('; ')}.`),
    wrong > 0 && tag('p', `The figures leave out ${wrongRootEdgeNotice(wrong)}.`),
    section('Across sizes and shares', figures.comparisons, figureHtml),
    section('The trees at each size', figures.trees, figureHtml),
    tag('h2', 'Cells'),
    htmlBlocks([...summaryBlocks(summaries, PAGE_WIDTH), ...statistics]),
    section('Trials and levels', figures.cells, (row) =>
      tag(
        'figure',
        row.map(({ width, draw }) => svg(width, draw)),
        tag('figcaption', row[0].caption),
      ),
    ),
  );
}
