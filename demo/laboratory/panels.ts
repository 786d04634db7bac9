// Draws the charts and the numbers.
import { histogramChart, predictedCurve } from '../../src/charts/histogram.js';
import { levelChart } from '../../src/charts/levels.js';
import { redrawNotes, runRows } from '../../src/charts/run-rows.js';
import type { Frame } from '../../src/charts/style.js';
import { thresholdChart, type ThresholdData } from '../../src/charts/threshold.js';
import { describeProblem } from '../../src/charts/wording.js';
import { describeDevice } from '../compute/backend.js';
import { element, row, setText } from '../dom.js';
import { count, counted } from '../words.js';
import { chartBounds, UNSHARED_GRAPHS } from './plan.js';
import { meanLevels, type Results, toPoint, trialsOf } from './results.js';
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
  const bars = sharedGraphs > 1 ? ' Bars are 95% intervals.' : '';
  if (started[0].known.spec.graph === 'lazy')
    return `Every point has the same ${counted(sharedGraphs, 'trial')}. ${UNSHARED_GRAPHS}${bars}`;
  if (sharedGraphs === 1) return 'Every point is measured on the same 1 graph.';
  return `Every point is a mean over the same ${count(sharedGraphs)} graphs.${bars}`;
}

/** What the command prints, for the trials that have finished. */
function drawNumbers({ settings, chosen }: Results): void {
  const trials = chosen ? trialsOf(chosen) : [];
  const known = trials.length > 0 ? chosen?.known : undefined;
  const devices = new Set(chosen?.runs.map(({ device }) => describeDevice(device)));
  const title = known && `${describeProblem(known.spec)}, over ${counted(trials.length, 'trial')}.`;
  setText('summary-title', known ? [title, ...redrawNotes(trials)].join(' ') : 'No trial has finished yet.');
  const rows = known ? runRows(known.spec, known, trials) : [];
  element('summary-rows').replaceChildren(...rows.map((cells) => row(...cells)));
  element('source').hidden = !known;
  setText('adapter', [...devices].join(' and '));
  setText('command', known ? toCommand({ ...settings, trials: trials.length }) : '');
}

export function drawPanels(results: Results): void {
  const { settings, chosen, greedy } = results;
  draw('threshold-chart', (frame) =>
    mainChart(results, frame, settings.tree === 'mst' ? {} : { marked: settings.bound }),
  );

  const [measured, expected] = [greedy ? meanLevels(greedy) : [], greedy?.known.levels ?? null];
  draw('size-chart', (frame) => levelChart('size', measured, expected, frame));
  draw('weight-chart', (frame) => levelChart('weight', measured, expected, frame));
  setText('size-caption', `The greedy tree: dots are measured${expected ? ', the line is expected' : ''}.`);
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
  drawNumbers(results);
}
