// The words for how a graph file was read.
import { formatCount } from '../model/checks.js';
import type { Metric } from '../model/point-set.js';
import { counted } from './describe.js';
import type { Format } from './graph-file.js';
import type { Reading } from './read-graph.js';

const FORMAT_TITLES: Record<Format, string> = {
  edges: 'an edge list',
  points: 'a point list',
  'lat-lon': 'a point list',
  matrix: 'a matrix',
  networkx: 'a NetworkX edge list',
  graphml: 'GraphML',
  stp: 'STP',
  tsplib: 'TSPLIB',
  dimacs: 'DIMACS',
  'or-steiner': 'an OR-Library Steiner problem',
  'or-points': 'an OR-Library point set',
  geojson: 'GeoJSON points',
};

const METRIC_TITLES: Record<Metric, string> = {
  euclidean: 'Euclidean distances',
  'great-circle': 'great-circle kilometres',
  rounded: 'Euclidean distances, rounded',
  ceiling: 'Euclidean distances, rounded up',
  att: 'ATT distances',
};

export function readingText(input: Reading): string {
  const { format, columns, metric, vertices, edges, linesSkipped, firstSkipped } = input;
  const manner = [
    format,
    input.gzip && 'gzip',
    input.encoding !== 'utf-8' && input.encoding,
    input.separator && `${input.separator}-separated`,
    input.decimal === 'comma' && 'decimal commas',
  ];
  const skipped = `${firstSkipped.join(', ')}${linesSkipped > firstSkipped.length ? ', …' : ''}`;
  const parts = [
    columns &&
      `columns ${columns.map((name) => (/^[\p{L}\d_.]+$/u.test(name) ? name : JSON.stringify(name))).join(', ')}`,
    metric && METRIC_TITLES[metric],
    !metric && columns?.length === 2 && format !== 'tsplib' && 'each edge weighs 1',
    `${formatCount(vertices)} ${vertices === 1 ? 'vertex' : 'vertices'}, ${counted(edges, 'edge')}`,
    `${counted(linesSkipped, 'line')} skipped${linesSkipped > 0 ? ` (${skipped})` : ''}`,
  ];
  return `Read as ${FORMAT_TITLES[format]} (${manner.filter(Boolean).join(', ')}): ${parts.filter(Boolean).join('; ')}`;
}
