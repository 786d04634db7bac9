import { csvFormat } from 'd3-dsv';
import { element } from './dom.js';
import { mainChart } from './panels.js';
import type { Results } from './results.js';

const SAVED_CHART_WIDTH = 900;

function save(name: string, type: string, content: string): void {
  const link = Object.assign(document.createElement('a'), {
    download: name,
    href: URL.createObjectURL(new Blob([content], { type })),
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function toCsv({ cells, device }: Results): string {
  const rows = [...cells.values()].flatMap(({ known: { spec }, trials }) => {
    const { n, terminals, tree, depth, diameter, slice, split, weights, graph, seed } = spec;
    return trials.map(({ trial, weight, lowerBound, seconds }) => ({
      n,
      terminals,
      tree,
      depth,
      diameter,
      slice,
      split,
      weights,
      graph,
      seed,
      trial,
      weight,
      lowerBound,
      seconds,
      adapter: device?.adapter,
    }));
  });
  return `${csvFormat(rows)}\n`;
}

function toJson({ cells, device, format }: Results): string {
  const started = [...cells.values()].filter(({ trials }) => trials.length > 0);
  return JSON.stringify(
    started.map(({ known: { spec, expected, asymptotic }, revision, trials }) => ({
      format,
      revision,
      spec: { ...spec, trials: trials.length },
      device,
      trials,
      expected,
      asymptotic,
    })),
  );
}

export function offerDownloads(current: () => Results): void {
  element('download-csv').onclick = () => save('hoptree.csv', 'text/csv', toCsv(current()));
  element('download-json').onclick = () => save('hoptree.json', 'application/json', toJson(current()));
  element('download-svg').onclick = () =>
    save(
      'hoptree.svg',
      'image/svg+xml',
      new XMLSerializer().serializeToString(mainChart(current(), { width: SAVED_CHART_WIDTH })),
    );
}
