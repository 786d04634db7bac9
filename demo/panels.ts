// Draws the charts and the numbers.
import { histogramChart, predictedCurve } from '../src/charts/histogram.js';
import { levelChart } from '../src/charts/levels.js';
import type { Frame } from '../src/charts/style.js';
import { thresholdChart } from '../src/charts/threshold.js';
import { element, setText } from './dom.js';
import { chartBounds } from './plan.js';
import { type CellResult, meanLevels, type Results, toPoint } from './results.js';
import { toCommand } from './settings.js';

function draw(id: string, chart: (frame: Frame) => Element): void {
  element(id).replaceChildren(chart({ width: element(id).clientWidth }));
}

export function mainChart({ settings, cells }: Results, frame: Frame): Element {
  const { n, terminals, boundName } = settings;
  return thresholdChart(
    {
      n,
      terminals: terminals ?? n,
      boundName,
      bounds: chartBounds(settings),
      points: [...cells.values()].map(toPoint),
    },
    frame,
  );
}

function summary(cell: CellResult | undefined): string {
  const point = cell && toPoint(cell);
  if (!cell || point?.mean == null) return 'No trial has finished yet.';
  const { mean, stderr, expected } = point;
  const measured =
    stderr === null
      ? `Weight ${mean.toFixed(6)} in 1 trial.`
      : `Mean weight ${mean.toFixed(6)} ± ${stderr.toFixed(6)} (standard error) over ${cell.trials.length} trials.`;
  const heuristic = cell.trials[0].heuristic
    ? ' This Steiner tree comes from a heuristic, and may not be the lightest.'
    : '';
  const bound = point.lowerBound ? ` No tree can be lighter than ${point.lowerBound.toFixed(6)} on average.` : '';
  return measured + bound + (expected === null ? '' : ` The exact mean is ${expected.toFixed(6)}.`) + heuristic;
}

export function drawPanels(results: Results): void {
  const { settings, device, chosen, greedy } = results;
  draw('threshold-chart', (frame) => mainChart(results, frame));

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
    histogramChart(settings.tree, chosen?.trials.map((trial) => trial.weight) ?? [], curve, frame),
  );
  setText(
    'histogram-caption',
    curve
      ? 'The chosen tree, and the normal curve with its predicted mean and variance.'
      : 'The chosen tree. Theory predicts no curve for it.',
  );

  setText('skipped', [...results.skipped].join(' '));
  setText('summary', summary(chosen));
  setText('command', toCommand(settings));
  if (device)
    setText(
      'adapter',
      device.backend === 'cpu' ? 'the CPU' : `WebGPU, ${device.adapter} (${device.software ? 'software' : 'hardware'})`,
    );
}
