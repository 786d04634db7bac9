import { type Estimate, estimateChart } from '../../charts/estimates.js';
import { htmlTable, page, svg, tag } from '../page.js';
import { thresholdFigures } from '../report-page.js';
import type { Claim, Verdict } from './claim.js';

export interface Finding extends Omit<Claim, 'measure'> {
  verdict: Verdict;
  estimates: Estimate[];
}

export const VERDICT_TEXT: Record<Verdict, string> = {
  agrees: 'agrees',
  holds: 'holds',
  trend: 'shown as a trend',
  disagrees: 'DISAGREES',
};

export function estimateRows({ axes, estimates }: Finding): string[][] {
  const shown = (value: number | null): string => value?.toPrecision(5) ?? '';
  return [
    ['', axes.x, axes.y, '95% interval', 'predicted'],
    ...estimates.map(({ series, x, value, low, high, predicted }) => [
      series,
      x.toLocaleString('en-US'),
      shown(value),
      `${shown(low)} to ${shown(high)}`,
      shown(predicted),
    ]),
  ];
}

export function findingsPage(
  findings: Finding[],
  curves: Parameters<typeof thresholdFigures>[0],
  method: string,
): string {
  return page(
    'The paper, claim by claim',
    tag(
      'p',
      'Angel, Flaxman and Wilson, ',
      tag(
        'cite',
        'A sharp threshold for minimum bounded-depth and bounded-diameter spanning trees and Steiner trees in random networks',
      ),
      `. ${method}`,
    ),
    htmlTable([['claim', 'finding'], ...findings.map(({ title, verdict }) => [title, VERDICT_TEXT[verdict]])]),
    tag(
      'small',
      'A limit agrees only if, at the largest n, an interval of ±1% (±10% for the variance) is consistent with it. Otherwise it is shown as a trend, as is an order of growth whose constant is unknown.',
    ),
    findings.map((finding) => [
      tag('h2', `${finding.title}: ${VERDICT_TEXT[finding.verdict]}`),
      tag('p', finding.statement),
      svg(860, (frame) => estimateChart(finding.estimates, finding.axes, frame)),
      htmlTable(estimateRows(finding)),
    ]),
    tag('h2', `The threshold: ${VERDICT_TEXT.trend}`),
    tag(
      'p',
      'Above depth log₂(ln n) + O(1) the lightest tree weighs about ζ(3), and each level below roughly squares the weight (Theorem 1.1). The lightest tree lies in the band.',
    ),
    thresholdFigures(curves),
  );
}
