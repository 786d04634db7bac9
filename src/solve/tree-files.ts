// A result as GeoJSON, GraphML, SVG or CSV. Names are always written as text.
import { namedEdgeCsv } from '../io/edge-csv.js';
import { oneOf, shown } from '../model/checks.js';
import type { VertexName } from '../model/edge-table.js';
import { InputError } from '../model/errors.js';
import type { Point } from '../model/point-set.js';
import type { Answer } from './prepare.js';

export const TREE_FORMATS = ['csv', 'geojson', 'graphml', 'svg'] as const;
export type TreeFormat = (typeof TREE_FORMATS)[number];

/** How each of our files starts, so that one can be told from a user's own. */
export const TREE_FILE_STARTS = {
  geojson: '{"type":"FeatureCollection","generator":"hoptree","features":[\n',
  graphml: '<?xml version="1.0" encoding="UTF-8"?>\n<!-- A tree from hoptree -->\n',
  svg: '<!-- A tree from hoptree -->\n',
};

type Drawn = Pick<Answer, 'roots' | 'edges'>;

interface Vertex {
  name: string;
  root: string;
  depth: number;
  /** How many vertices are below it. */
  below: number;
  parent: Vertex | null;
  /** Of the edge to its parent. */
  weight: number;
  point?: Point;
}

const PICTURE = { size: 900, margin: 40, mostLabelled: 60, levelHeight: 60 };
const ROOT_COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];

/** Parents come before their children. */
function verticesOf({ roots, edges }: Drawn, points: Point[] | null): Vertex[] {
  const pointOf = new Map(points?.map((point, index) => [point.name ?? index, point]));
  const known = new Map<VertexName, Vertex>();
  const add = (name: VertexName, parent: Vertex | null, weight: number): unknown => {
    const place = { root: parent?.root ?? String(name), depth: parent ? parent.depth + 1 : 0 };
    return known.set(name, { name: String(name), ...place, below: 0, parent, weight, point: pointOf.get(name) });
  };
  for (const root of roots) add(root, null, 0);
  for (const { u, v, weight } of edges) add(v, known.get(u) ?? null, weight);
  const vertices = [...known.values()];
  for (const { parent, below } of vertices.toReversed()) if (parent) parent.below += below + 1;
  return vertices;
}

function xml(text: string): string {
  if (/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u.test(text))
    throw new InputError(`the name ${shown(text)} has a character that XML cannot hold; write the tree as CSV`);
  return text.replaceAll(/[&<>"'\t\n\r]/g, (letter) => `&#${letter.charCodeAt(0)};`);
}

/** Longitude first. */
function coordinatesOf(point: Point): number[] {
  if ('x' in point) return [point.x, point.y];
  return [
    Math.abs(point.longitude) > 180 ? point.longitude - 360 * Math.sign(point.longitude) : point.longitude,
    point.latitude,
  ];
}

function* geoJson(vertices: Vertex[]): Generator<string> {
  const feature = (type: string, coordinates: unknown, properties: object): string =>
    JSON.stringify({ type: 'Feature', geometry: { type, coordinates }, properties });
  const placeOf = ({ point }: Vertex): number[] => coordinatesOf(point as Point);
  yield TREE_FILE_STARTS.geojson;
  for (const vertex of vertices) {
    const { name, parent, weight, depth, root, below } = vertex;
    if (!parent) continue;
    const properties = { u: parent.name, v: name, weight, depth, root, below };
    yield `${feature('LineString', [parent, vertex].map(placeOf), properties)},\n`;
  }
  for (const [at, vertex] of vertices.entries()) {
    const { name, depth, root, below } = vertex;
    yield `${feature('Point', placeOf(vertex), { name, depth, root, below })}${at < vertices.length - 1 ? ',' : ''}\n`;
  }
  yield ']}\n';
}

function* graphMl(vertices: Vertex[]): Generator<string> {
  const key = (name: string, type: string, owner: string = 'node'): string =>
    `<key id="${name}" for="${owner}" attr.name="${name}" attr.type="${type}"/>\n`;
  const data = (values: object): string =>
    Object.entries(values)
      .map(([name, value]) => `<data key="${name}">${xml(String(value))}</data>`)
      .join('');
  const placeOf = (point?: Point): object =>
    !point ? {} : 'x' in point ? { x: point.x, y: point.y } : { latitude: point.latitude, longitude: point.longitude };
  yield `${TREE_FILE_STARTS.graphml}<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n`;
  yield key('depth', 'int') + key('root', 'string') + key('below', 'int') + key('weight', 'double', 'edge');
  for (const name of Object.keys(placeOf(vertices[0]?.point))) yield key(name, 'double');
  yield '<graph edgedefault="directed">\n';
  for (const { name, depth, root, below, point } of vertices)
    yield `<node id="${xml(name)}">${data({ depth, root, below, ...placeOf(point) })}</node>\n`;
  for (const { name, parent, weight } of vertices)
    if (parent) yield `<edge source="${xml(parent.name)}" target="${xml(name)}">${data({ weight })}</edge>\n`;
  yield '</graph>\n</graphml>\n';
}

/**
 * Points stay where they are, with north up.
 * Other vertices stand in rows by depth, each above the middle of its branch.
 */
function layOut(vertices: Vertex[]): Map<Vertex, number[]> {
  if (vertices[0]?.point) {
    const { point: first } = vertices[0];
    const [squeeze, turn] = 'x' in first ? [1, 0] : [Math.cos((first.latitude * Math.PI) / 180), 360];
    return new Map(
      vertices.map((vertex) => {
        const [[x, y], [firstX]] = [vertex.point as Point, first].map(coordinatesOf);
        return [vertex, [squeeze * (x - (turn && turn * Math.round((x - firstX) / turn))), -y]];
      }),
    );
  }
  const deepest = vertices.reduce((most, { depth }) => Math.max(most, depth), 1);
  const rise = Math.min(PICTURE.levelHeight / PICTURE.size, 1 / deepest) * vertices.length * 2;
  const nextFree = new Map<Vertex | null, number>();
  return new Map(
    vertices.map((vertex) => {
      const left = nextFree.get(vertex.parent) ?? 0;
      nextFree.set(vertex.parent, left + vertex.below + 1).set(vertex, left + 0.5);
      return [vertex, [left + vertex.below / 2, vertex.depth * rise]];
    }),
  );
}

function* svg(vertices: Vertex[]): Generator<string> {
  const { size, margin, mostLabelled } = PICTURE;
  const places = layOut(vertices);
  const [low, high] = [Math.min, Math.max].map((pick) =>
    [...places.values()].reduce((a, b) => a.map((each, axis) => pick(each, b[axis]))),
  );
  const scale = size / (Math.max(high[0] - low[0], high[1] - low[1]) || 1);
  const at = (place: number[] = low, more: number = 0): string[] =>
    place.map((each, axis) => (margin + more + scale * (each - low[axis])).toFixed(1));
  const colours = new Map(
    vertices
      .filter(({ parent }) => !parent)
      .map(({ name }, index) => [name, ROOT_COLOURS[index % ROOT_COLOURS.length]]),
  );
  const radius = Math.min(4, Math.max(0.5, 60 / Math.sqrt(vertices.length)));
  yield (
    `${TREE_FILE_STARTS.svg}<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${at(high, margin).join(' ')}" ` +
    'font-family="sans-serif" font-size="12">\n'
  );
  yield '<rect width="100%" height="100%" fill="white"/>\n';
  for (const vertex of vertices.filter(({ parent }) => parent)) {
    const [[x1, y1], [x2, y2]] = [vertex.parent as Vertex, vertex].map((end) => at(places.get(end)));
    const width = ((radius / 4) * (1 + Math.log2(1 + vertex.below) / 2)).toFixed(2);
    const look = `stroke="${colours.get(vertex.root)}" stroke-width="${width}"`;
    yield `<line x1="${x1}" y1="${y1}" x2="${x2}" y2="${y2}" ${look}/>\n`;
  }
  for (const vertex of vertices) {
    const { name, root, depth, below, parent } = vertex;
    const [[x, y], [textX, textY]] = [0, 2 * radius].map((more) => at(places.get(vertex), more));
    const look = `r="${(parent ? radius : 3 + radius).toFixed(1)}" fill="${colours.get(root)}"`;
    const title = xml(`${name}: depth ${depth}, root ${root}, ${below} below`);
    yield `<circle cx="${x}" cy="${y}" ${look}><title>${title}</title></circle>\n`;
    if (vertices.length <= mostLabelled || (!parent && colours.size <= mostLabelled))
      yield `<text x="${textX}" y="${textY}">${xml(name)}</text>\n`;
  }
  yield '</svg>\n';
}

export function checkTreeFormat(format: unknown, points: Point[] | null): void {
  if (oneOf('format', format, TREE_FORMATS) === 'geojson' && !(points && 'latitude' in points[0]))
    throw new InputError('GeoJSON needs points with latitude and longitude; write this tree as GraphML, SVG or CSV');
}

export function treeFile(result: Drawn, format: TreeFormat, points: Point[] | null): Iterable<string> {
  checkTreeFormat(format, points);
  return format === 'csv'
    ? namedEdgeCsv(result.edges)
    : { geojson: geoJson, graphml: graphMl, svg }[format](verticesOf(result, points));
}

/**
 * The text of a file with the result's trees. GeoJSON needs the problem's `points`, and SVG draws a map if it has them.
 */
export function formatTree(result: Drawn, format: TreeFormat, points?: Iterable<Point> | null): string {
  return [...treeFile(result, format, points ? [...points] : null)].join('');
}
