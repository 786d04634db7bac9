// Writes a graph in each format, independently of the readers.
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';

const WORDS = [
  'Bern',
  'Zürich',
  'New York',
  'a, b',
  'say "x"',
  'two\nlines',
  '東京',
  '007',
  'A-1',
  "l'eau",
  'x;y',
  'R&D <1>',
];

/** Names that look like numbers, formulas, comments, totals, headers or other formats. */
export const AWKWARD = [
  ...WORDS,
  ...['0E0', '0E8', '1', '1.0', '1e+00', '2.0', '2', '1.10', '1.1', '-5', '1,000', "'1.0", 'NA', 'inf', 'True'],
  ...['=1+1', "'=1+1", '@a', '#a', '%b', '//c', 'a, "b"', 'a\\"', 'a|b', 'a\tb', '__proto__', '---', '```'],
  ...['X', 'Y', 'Z', 'u', 'v', 'source', 'target', 'weight', 'lat', 'lon', 'Total', 'EOF', 'Source: us', 'pp'],
  ...['<graphml>', 'POINT (1 2)', 'a {}'],
];

/** Connected, on the vertices 0 to n − 1, with no pair twice. */
export const graphs = fc
  .record({
    n: fc.integer({ min: 4, max: WORDS.length }),
    draws: fc.array(fc.noBias(fc.nat(99_999)), { minLength: 160, maxLength: 160 }),
    density: fc.constantFrom(0, 30, 100),
    unit: fc.constantFrom(1, 4, 100),
  })
  .map(({ n, draws, density, unit }) => {
    const edges = [];
    for (let v = 1; v < n; v++)
      for (let u = 0; u < v; u++) {
        const at = (v * (v - 1)) / 2 + u;
        if (u === draws[v] % v || draws[20 + at] % 100 < density)
          edges.push([u, v, (1 + (draws[90 + at] % 5000)) / unit]);
      }
    const points = Array.from({ length: n }, (_, v) =>
      [v, v + n].map((at) => ((draws[at] % 16_000) - 8000 + 0.5) / 100),
    );
    return { n, edges, points };
  });

/** How a file was saved. */
export const manners = fc.record({
  separator: fc.constantFrom(',', ';', '\t', ' ', '|'),
  quoteAll: fc.boolean(),
  named: fc.boolean(),
  index: fc.boolean(),
  title: fc.boolean(),
  blankRows: fc.boolean(),
  upperCase: fc.boolean(),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  encoding: fc.constantFrom('utf8', 'marked', 'utf16le'),
  gzip: fc.boolean(),
});

export function saved(lines, { title, blankRows, lineEnd, encoding, gzip }) {
  const text = [...(title ? ['Northern network'] : []), ...lines, ''].join(blankRows ? '\n\n' : '\n');
  const marked = `${encoding === 'utf8' ? '' : '\ufeff'}${text.replaceAll('\n', lineEnd)}`;
  const bytes = Buffer.from(marked, encoding === 'utf16le' ? encoding : 'utf8');
  return gzip ? gzipSync(bytes) : bytes;
}

function table(rows, { separator, quoteAll }) {
  const field = (value) => {
    if (typeof value === 'number') return separator === ';' ? String(value).replace('.', ',') : String(value);
    const isPlain = !quoteAll && !/["\n\t]/.test(value) && !value.includes(separator) && (value || separator !== ' ');
    return isPlain ? value : `"${value.replaceAll('"', '""')}"`;
  };
  return rows.map((row) => row.map(field).join(separator));
}

function list(header, rows, manner) {
  const names = header.map((name) => (manner.upperCase ? name.toUpperCase() : name));
  return table(manner.index ? [['', ...names], ...rows.map((row, at) => [at, ...row])] : [names, ...rows], manner);
}

const fromOne = (v) => String(v + 1);
const freeName = ({ named, words = WORDS }) => (named ? (v) => words[v] : String);
const spaced = (rows, { separator, upperCase }) =>
  rows.map((row) => row.join(separator)).map((line) => (upperCase ? line.toUpperCase() : line));
const xml = (text) => text.replace(/[&<"\n\t]/g, (character) => `&#${character.charCodeAt(0)};`);
const numberedEdges = (edges) => edges.map(([u, v, weight]) => [u + 1, v + 1, weight]);

function cells({ n, edges }, absent) {
  const matrix = Array.from({ length: n }, (_, u) => Array.from({ length: n }, (_, v) => (u === v ? 0 : absent)));
  for (const [u, v, weight] of edges) matrix[u][v] = matrix[v][u] = weight;
  return matrix;
}

/**
 * Each gives the file's lines, its format and its vertices' names. `holds` says what it holds, if not weighted edges.
 */
export const WRITERS = {
  'an edge list': ({ edges }, manner, name = freeName(manner)) => ({
    format: 'edges',
    name,
    lines: list(
      ['source', 'target', 'weight'],
      edges.map(([u, v, weight]) => [name(u), name(v), weight]),
      manner,
    ),
  }),
  'a bare edge list': ({ edges }, manner, name = freeName(manner)) => ({
    format: 'edges',
    name,
    lines: table(
      edges.map(([u, v, weight]) => [name(u), name(v), weight]),
      manner,
    ),
  }),
  'a list with no weights': ({ edges }, manner, name = freeName(manner)) => ({
    format: 'edges',
    holds: 'pairs',
    name,
    lines: list(
      ['from', 'to'],
      edges.map(([u, v]) => [name(u), name(v)]),
      manner,
    ),
  }),
  points: ({ points }, manner, name = freeName(manner)) => ({
    format: 'points',
    holds: 'points',
    name,
    lines: list(
      ['name', 'x', 'y'],
      points.map((at, v) => [name(v), ...at]),
      manner,
    ),
  }),
  places: ({ points }, manner, name = freeName(manner)) => ({
    format: 'lat-lon',
    holds: 'points',
    name,
    lines: list(
      ['lon', 'lat', 'id'],
      points.map(([north, east], v) => [east, north, name(v)]),
      manner,
    ),
  }),
  'a named matrix': (graph, manner, name = freeName(manner)) => {
    const rows = cells(graph, manner.index ? 'inf' : 0).map((row, u) => [name(u), ...row]);
    return { format: 'matrix', name, lines: table([['', ...rows.map(([first]) => first)], ...rows], manner) };
  },
  'WKT points': ({ points }, manner, name = freeName(manner)) => ({
    format: 'points',
    holds: 'points',
    name,
    lines: list(
      ['name', 'geometry'],
      points.map(([x, y], v) => [name(v), `POINT (${x} ${y})`]),
      manner,
    ),
  }),
  GeoJSON: ({ points }, manner, name = freeName(manner)) => {
    const features = points.map(([north, east], v) => ({
      type: 'Feature',
      properties: { name: name(v) },
      geometry: { type: 'Point', coordinates: [east, north] },
    }));
    const objects = manner.index ? features : [{ type: 'FeatureCollection', features }];
    return { format: 'geojson', holds: 'points', name, lines: objects.map((object) => JSON.stringify(object)) };
  },
  pgRouting: ({ edges }, manner, name = freeName(manner)) => ({
    format: 'edges',
    name,
    lines: list(
      ['id', 'source', 'target', 'cost', 'reverse_cost'],
      edges.map(([u, v, weight], at) => [
        at + 1,
        name(u),
        name(v),
        at % 3 === 0 ? -1 : weight,
        at % 3 === 1 ? -1 : weight,
      ]),
      manner,
    ),
  }),
  'Matrix Market': ({ n, edges }, manner) => ({
    format: 'edges',
    name: fromOne,
    lines: [
      '%%MatrixMarket matrix coordinate real symmetric',
      ...spaced([[n, n, edges.length], ...numberedEdges(edges)], manner),
    ],
  }),
  PHYLIP: (graph, { index }, name = (v) => `taxon_${v}`) => ({
    format: 'matrix',
    name,
    lines: [
      String(graph.n),
      ...cells(graph, 'inf').map((row, u) => [name(u), ...(index ? row.slice(0, u) : row)].join('  ')),
    ],
  }),
  'a matrix with names on top': (graph, manner, name = freeName(manner)) => {
    const rows = cells(graph, 0);
    return { format: 'matrix', name, lines: table([rows.map((_, v) => name(v)), ...rows], manner) };
  },
  'a matrix with names on the left': (graph, manner, name = freeName(manner)) => ({
    format: 'matrix',
    name,
    lines: table(
      cells(graph, 0).map((row, u) => [name(u), ...row]),
      manner,
    ),
  }),
  'a bare matrix': (graph, manner) => ({
    format: 'matrix',
    name: fromOne,
    lines: table(
      cells(graph, 0).map((row, u) => (manner.index ? row.slice(0, u + 1) : row)),
      manner,
    ),
  }),
  NetworkX: ({ edges }, { separator }) => ({
    format: 'networkx',
    name: String,
    lines: edges.map(([u, v, weight]) => [u, v, `{'kind': 'road', 'weight': ${weight}}`].join(separator)),
  }),
  GraphML: ({ n, edges }, manner, name = freeName(manner)) => ({
    format: 'graphml',
    name,
    lines: [
      '<?xml version="1.0" encoding="utf-8"?><graphml>',
      '<key id="a" for="node" attr.name="weight" attr.type="int"/>' +
        '<key id="b" for="edge" attr.name="weight" attr.type="double"/>',
      '<graph edgedefault="undirected">',
      ...Array.from({ length: n }, (_, v) => `<node id="${xml(name(v))}"><data key="a">9</data></node>`),
      ...edges.map(
        ([u, v, w]) => `<edge source="${xml(name(u))}" target="${xml(name(v))}"><data key="b">${w}</data></edge>`,
      ),
      '</graph></graphml>',
    ],
  }),
  STP: ({ n, edges }, manner) => {
    const body = numberedEdges(edges).map((edge) => ['E', ...edge]);
    const rows = [['Section', 'Graph'], ['Nodes', n], ['Edges', edges.length], ...body, ['End'], ['EOF']];
    return { format: 'stp', name: fromOne, lines: spaced(rows, manner) };
  },
  DIMACS: ({ n, edges }, manner) => {
    const rows = [['c', 'roads'], ['p', 'sp', n, edges.length], ...numberedEdges(edges).map((edge) => ['a', ...edge])];
    return { format: 'dimacs', name: fromOne, lines: spaced(rows, manner) };
  },
  'TSPLIB points': ({ n, points }, manner) => {
    const head = [['DIMENSION', ':', n], ['EDGE_WEIGHT_TYPE:', 'euc_2d'], ['node_coord_section']];
    const lines = spaced([...head, ...points.map((at, v) => [v + 1, ...at])], manner);
    return { format: 'tsplib', holds: 'points', name: fromOne, lines };
  },
  'a TSPLIB matrix': (graph, manner) => {
    const layout = manner.index ? 'LOWER_DIAG_ROW' : 'FULL_MATRIX';
    const head = [
      ['DIMENSION:', graph.n],
      ['EDGE_WEIGHT_TYPE:', 'EXPLICIT'],
      ['EDGE_WEIGHT_FORMAT:', layout],
    ];
    const rows = cells(graph, 'inf').map((row, u) => (manner.index ? row.slice(0, u + 1) : row));
    return {
      format: 'tsplib',
      name: fromOne,
      lines: spaced([...head, ['EDGE_WEIGHT_SECTION'], ...rows, ['EOF']], manner),
    };
  },
  "OR-Library's Steiner layout": ({ n, edges }, manner) => ({
    format: 'or-steiner',
    name: fromOne,
    lines: table([[n, edges.length], ...numberedEdges(edges), [2], [1, n]], manner),
  }),
  "OR-Library's point sets": ({ n, points }, manner) => ({
    format: 'or-points',
    holds: 'points',
    name: fromOne,
    lines: table([...(manner.index ? [[1]] : []), [n], ...points], manner),
  }),
};
