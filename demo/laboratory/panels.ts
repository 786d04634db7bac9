// Draws the charts and the numbers.
import { histogramChart, predictedCurve } from '../../src/charts/histogram.js';
import { levelChart } from '../../src/charts/levels.js';
import type { Frame } from '../../src/charts/style.js';
import { thresholdChart, type ThresholdData } from '../../src/charts/threshold.js';
import { element, setText } from '../dom.js';
import { count } from '../words.js';
import { chartBounds } from './plan.js';
import { type Cell, meanLevels, type Results, toPoint, trialsOf } from './results.js';
import { toCommand } from './settings.js';

function draw(id: string, chart: (frame: Frame) => Element): void {
  element(id).replaceChildren(chart({ width: element(id).clientWidth }));
}

export function mainChart(
  { settings, cells, sharedGraphs }: Results,
  frame: Frame,
  extras: Pick<ThresholdData, 'marked' | 'note'>,
): Element {
  const { n, terminals, boundName } = settings;
  return thresholdChart(
    {
      n,
      terminals: terminals ?? n,
      boundName,
      bounds: chartBounds(settings),
      points: [...cells.values()].map((cell) => toPoint(cell, sharedGraphs)),
      ...extras,
    },
    frame,
  );
}

function graphsCaption({ sharedGraphs, started }: Results): string {
  if (sharedGraphs === 0) return 'No trial has finished yet.';
  const bars = sharedGraphs > 1 ? ' Bars reach two standard errors each way.' : '';
  if (started[0].known.spec.graph === 'lazy')
    return `Every point has the same ${sharedGraphs > 1 ? `${count(sharedGraphs)} trials` : 'one trial'}. At this size each tree draws only the weights that it looks at, so two trees need not share a graph.${bars}`;
  if (sharedGraphs === 1) return 'Every point is measured on the same 1 graph.';
  return `Every point is a mean over the same ${count(sharedGraphs)} graphs.${bars}`;
}

function summary(cell: Cell | undefined): string {
  const point = cell && toPoint(cell);
  if (!cell || point?.mean == null) return 'No trial has finished yet.';
  const { mean, stderr, expected } = point;
  const trials = trialsOf(cell);
  const measured =
    stderr === null
      ? `Weight ${mean.toFixed(6)} in 1 trial.`
      : `Mean weight ${mean.toFixed(6)} ± ${stderr.toFixed(6)} (standard error) over ${trials.length} trials.`;
  const heuristic = trials[0].heuristic
    ? ' This Steiner tree comes from a heuristic, and may not be the lightest.'
    : '';
  const bound = point.lowerBound ? ` No tree can be lighter than ${point.lowerBound.toFixed(6)} on average.` : '';
  return measured + bound + (expected === null ? '' : ` The exact mean is ${expected.toFixed(6)}.`) + heuristic;
}

export function drawPanels(results: Results): void {
  const { settings, chosen, greedy } = results;
  draw('threshold-chart', (frame) =>
    mainChart(results, frame, settings.tree === 'mst' ? {} : { marked: settings.bound }),
  );

  const [measured, expected] = [greedy ? meanLevels(greedy) : [], greedy?.known.levels ?? null];
  draw('size-chart', (frame) => levelChart('size', measured, expected, frame));
  draw('weight-chart', (frame) => levelChart('weight', measured, expected, frame));
  setText(
    'weight-caption',
    settings.weights === 'exp'
      ? 'Below the threshold, each level weighs about twice the one before.'
      : 'Exact means are known for exponential weights only.',
  );

  const curve = chosen ? predictedCurve(chosen.known.spec, chosen.known) : null;
  draw('histogram', (frame) =>
    histogramChart(settings.tree, chosen ? trialsOf(chosen).map((trial) => trial.weight) : [], curve, frame),
  );
  setText(
    'histogram-caption',
    curve
      ? 'The chosen tree, and the normal curve with its predicted mean and variance.'
      : 'The chosen tree. Theory predicts no curve for it.',
  );

  setText('graphs', graphsCaption(results));
  setText('skipped', [...results.skipped].join(' '));
  setText('summary', summary(chosen));
  setText('command', toCommand(settings));
}
