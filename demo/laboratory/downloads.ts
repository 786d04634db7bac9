import { CSV_HEADER, csvLine } from '../../src/charts/csv.js';
import { element, saveFile } from '../dom.js';
import { count, counted } from '../words.js';
import { mainChart } from './panels.js';
import { type Results, trialsOf } from './results.js';

const SAVED_CHART_WIDTH = 900;

function toCsv({ started }: Results): string[] {
  const runs = started.flatMap((cell) => cell.runs);
  return [
    CSV_HEADER,
    ...runs.flatMap(({ spec, revision, device, trials }) =>
      trials.map((trial) => csvLine({ spec, revision, device, ...trial })),
    ),
  ];
}

function toJson({ started }: Results): string {
  return JSON.stringify(
    started.map((cell) => {
      const { format, revision, spec, device, expected, asymptotic } = cell.runs[0];
      const trials = trialsOf(cell);
      return { format, revision, spec: { ...spec, trials: trials.length }, device, trials, expected, asymptotic };
    }),
  );
}

/** The note lets the figure stand alone. */
function toSvg(results: Results): string {
  const { n, terminals, weights, seed } = results.settings;
  const size = `n = ${count(n)}${terminals === null ? '' : `, ${counted(terminals, 'terminal')}`}`;
  const source = `${weights} weights; seed ${seed}, ${results.started[0].known.spec.graph} graph`;
  const note = `${size}; ${source}; ${counted(results.sharedGraphs, 'trial')} at each point`;
  const chart = mainChart(results, { width: SAVED_CHART_WIDTH }, { note }) as SVGElement;
  Object.assign(chart.style, { background: '#fff', color: '#000' });
  return new XMLSerializer().serializeToString(chart);
}

export function offerDownloads(results: Results): void {
  const offer = (extension: string, type: string, parts: () => string[]): void => {
    const button = element<HTMLButtonElement>(`download-${extension}`);
    button.disabled = results.started.length === 0;
    button.onclick = () => saveFile(`hoptree.${extension}`, type, parts());
  };
  offer('csv', 'text/csv', () => toCsv(results));
  offer('json', 'application/json', () => [toJson(results)]);
  offer('svg', 'image/svg+xml', () => [toSvg(results)]);
}
