// Which cells may share a point of a figure, which may share a curve, and how a caption names them.
import { counted, formatShare } from '../../io/describe.js';
import { formatCount } from '../../model/checks.js';
import { revisionField } from '../../model/result.js';
import { resolveEffort } from '../../plan/resolve-spec.js';
import { distinct, groupBy } from '../fit.js';
import { type Cell, hasWrongRootEdge } from '../record.js';
import type { Summary } from '../tally.js';

/** The trials of one problem, from every seed and both kinds of graph. */
export interface Sample extends Pick<Summary, 'spec' | 'trials' | 'mean' | 'stderr' | 'asymptotic'> {
  /** The kind of tree, with every setting that is not the default. */
  series: string;
  /** True if it is the lightest of several that differ in slice or split. */
  chosen: boolean;
}

const TREE_NAMES = { greedy: 'greedy tree', mst: 'MST', spliced: 'spliced tree', best: 'best tree found' };

function seriesOf({ spec, revision }: Summary): string {
  const { tree, levels, effort, gap, split } = spec;
  return [
    tree === 'mst' && spec.terminals < spec.n ? 'Steiner heuristic' : TREE_NAMES[tree],
    split !== null && 'with a split',
    levels !== null && levels !== 'optimal' && `levels ${typeof levels === 'string' ? levels : levels.join(' ')}`,
    effort !== null && effort !== resolveEffort(null) && `effort ${effort}`,
    gap !== undefined && `target gap ${formatShare(gap)}`,
    revision !== null && revision !== revisionField(spec).revision && `revision ${revision}`,
  ]
    .filter(Boolean)
    .join(', ');
}

function pooled(cells: Summary[]): Sample {
  const sum = (term: (cell: Summary) => number): number => cells.reduce((total, cell) => total + term(cell), 0);
  const trials = sum((cell) => cell.trials);
  const mean = sum((cell) => cell.trials * cell.mean) / trials;
  const squares = sum((cell) => cell.trials * ((cell.trials - 1) * (cell.stderr ?? 0) ** 2 + (cell.mean - mean) ** 2));
  const stderr = trials > 1 ? Math.sqrt(squares / (trials - 1) / trials) : null;
  const { spec, asymptotic } = cells[0];
  return { spec, asymptotic, trials, mean, stderr, series: seriesOf(cells[0]), chosen: false };
}

/** A spliced tree with no room to slice is the greedy tree, and a window is only part of a tree. */
export function isCharted(summary: Summary): boolean {
  return summary.spec.slice !== 0 && !summary.spec.rootShare && !hasWrongRootEdge(summary);
}

export function samplesOf(summaries: Summary[]): Sample[] {
  const problemOf = ({ n, terminals, depth, diameter, weights }: Cell): unknown[] => [
    n,
    terminals,
    depth,
    diameter,
    weights,
  ];
  const samples = groupBy(summaries.filter(isCharted), (cell) => [
    seriesOf(cell),
    problemOf(cell.spec),
    cell.spec.slice,
    cell.spec.split,
  ]).map(pooled);
  return groupBy(samples, ({ series, spec }) => [series, problemOf(spec)]).map((rivals) => ({
    ...rivals.reduce((lightest, rival) => (rival.mean < lightest.mean ? rival : lightest)),
    chosen: rivals.length > 1,
  }));
}

export function formatN(n: number): string {
  const short = n.toExponential().replace('e+', 'e');
  return n >= 1e6 && short.length <= 6 ? short : formatCount(n);
}

export function sizesText(points: Pick<Sample, 'spec'>[]): string {
  const sizes = distinct(points.map(({ spec }) => spec.n)).sort((a, b) => a - b);
  return sizes.length > 2
    ? `n = ${formatN(sizes[0])} to ${formatN(Math.max(...sizes))}`
    : `n = ${sizes.map(formatN).join(' and ')}`;
}

export function trialsRange(points: Pick<Sample, 'trials'>[]): string {
  const counts = distinct(points.map(({ trials }) => trials));
  const [least, most] = [Math.min(...counts), Math.max(...counts)];
  return `${least < most ? `${formatCount(least)} to ` : ''}${counted(most, 'trial')}`;
}

export function trialsText(points: Pick<Sample, 'trials'>[]): string {
  const bars = points.some(({ trials }) => trials > 1) ? ' Bars are 95% intervals.' : '';
  return `${trialsRange(points)} a point.${bars}`;
}

/**
 * Names the share of terminals. Shares of different n differ by rounding, so digits go unless they tell cells apart.
 */
export function shareNamer(samples: Sample[]): (spec: Cell) => string {
  const sizes = groupBy(samples, ({ spec }) => [spec.n, spec.terminals]).map(([{ spec }]) => spec);
  for (let digits = 2; ; digits++) {
    const name = ({ n, terminals }: Cell): string =>
      terminals === n ? '' : `${Number(((100 * terminals) / n).toPrecision(digits))}% terminals`;
    const clear = groupBy(sizes, (spec) => [spec.n, name(spec)]).length === sizes.length;
    if (digits === 17 || (clear && !sizes.some((spec) => name(spec).startsWith('100%')))) return name;
  }
}
