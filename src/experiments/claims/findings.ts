import { type Estimate, estimateChart } from '../../charts/estimates.js';
import { type Figure, figureHtml, WIDE } from '../figures/figure.js';
import { type Block, groupBy, toRows } from '../fit.js';
import { htmlBlocks, htmlTable, page, tag } from '../page.js';
import { type Claim, contradicts, type Tested, type Verdict } from './claim.js';

export interface Finding extends Omit<Claim, 'measure'> {
  verdict: Verdict;
  tested: Tested;
  estimates: Estimate[];
  /** The sizes, laws and numbers of trials behind it. */
  measuredOn: string;
}

export const VERDICT_TEXT: Record<Verdict, string> = {
  agrees: 'agrees',
  holds: 'holds',
  trend: 'shown as a trend',
  disagrees: 'DISAGREES',
};

export const TESTED_NOTE =
  'Where only an envelope was tested, the measurements lie in a loose range that hoptree sets round the theorem. ' +
  'That checks the build, and is no test of the theorem itself.';

function shown(value: number | null): string {
  return value === null ? '' : value.toFixed(4);
}

export function estimateBlocks({ kind, axes, estimates }: Finding): Block[] {
  return groupBy(estimates, ({ series }) => series).map((own) => ({
    heading: `${own[0].series}: ${axes.y}`,
    rows: toRows(
      own.map((estimate) => {
        const { x, value, low, high, predicted, allowed } = estimate;
        return {
          [axes.x]: x.toLocaleString('en-US'),
          measured: shown(value) + (contradicts(kind, estimate) ? ' !' : ''),
          '95% interval': low === high ? '' : `${shown(low)} to ${shown(high)}`,
          predicted: shown(predicted),
          allowed: allowed?.map(shown).join(' to ') ?? '',
        };
      }),
    ),
  }));
}

export function verdictRows(findings: Finding[]): string[][] {
  return [
    ['claim', 'finding', 'tested'],
    ...findings.map(({ title, verdict, tested }) => [title, VERDICT_TEXT[verdict], tested]),
  ];
}

export function findingFigure({ title, estimates, axes, measuredOn }: Finding): Figure {
  return {
    name: `claim ${title.replace('ζ', 'zeta')}`,
    title,
    caption: `${measuredOn}.${estimates.some(({ low, high }) => low < high) ? ' Bars are 95% intervals.' : ''}`,
    width: WIDE,
    draw: (frame) => estimateChart(estimates, axes, frame),
  };
}

export function findingsPage(findings: Finding[], curves: Figure[], method: string): string {
  return page(
    'The paper, claim by claim',
    tag(
      'p',
      'Angel, Flaxman and Wilson, ',
      tag(
        'cite',
        'A sharp threshold for minimum bounded-depth and bounded-diameter spanning trees and Steiner ' +
          'trees in random networks',
      ),
      `. ${method}`,
    ),
    htmlTable(verdictRows(findings)),
    tag('p', TESTED_NOTE),
    tag(
      'small',
      'A limit agrees only if, at the largest n, an interval of ±1% (±10% for the variance) is consistent with it. ' +
        'Otherwise it is shown as a trend, as is an order of growth whose constant is unknown. ' +
        'Either disagrees if a measurement lies well outside the range allowed at its n; that one is marked “!”.',
    ),
    tag('h2', 'The threshold'),
    tag(
      'p',
      'Above depth log₂(ln n) + O(1) the lightest tree weighs about ζ(3), and each level below roughly squares the ' +
        'weight (Theorem 1.1). Where there is a band, the lightest tree lies in it.',
    ),
    curves.map(figureHtml),
    findings.map((finding) => [
      tag('h2', `${finding.title}: ${VERDICT_TEXT[finding.verdict]}`),
      tag('p', finding.statement),
      figureHtml(findingFigure(finding)),
      htmlBlocks(estimateBlocks(finding)),
    ]),
  );
}
