// Formats that are recognised but not read. Each is refused by name, with a way to convert it.
import { InputError } from '../model/errors.js';
import { wordsOf } from './column-names.js';
import { shellWord } from './hints.js';
import type { Column } from './table/columns.js';

/** Stands for the file's path at the end of a command. */
const FILE = 'FILE';

/** Completes the command that a message may end with. */
export function withPath(message: string, path: string): string {
  return message.endsWith(`" ${FILE}`) ? message.slice(0, -FILE.length) + shellWord(path) : message;
}

const viaPython = (modules: string, table: string): string =>
  `this command writes it as CSV, under its name with .csv added: python3 -c "import sys, ${modules}; ` +
  `f = sys.argv[1]; ${table}.to_csv(f + '.csv', index=False)" ${FILE}`;
const viaNetworkX = (call: string): string => viaPython('networkx as nx', `nx.to_pandas_edgelist(nx.${call})`);
const viaPandas = (call: string): string => viaPython('pandas as pd', `pd.${call}`);
const VIA_JSON = viaPython(
  'json, pandas as pd',
  "d = json.load(open(f, 'rb')); pd.DataFrame(d.get('links') or d['edges'])",
);
const SAVE_AS_CSV = 'save the sheet as CSV';
const UNPACK = 'unpack it first (of packed files, only gzip is read)';

type Known = [sign: RegExp, name: string, advice: string | ((start: string) => string)];

/** Matched against the first bytes, one character to a byte. */
/* eslint-disable no-control-regex */
const BINARY: Known[] = [
  [/^PK\x03\x04[^]*opendocument\.spreadsheet/, 'an OpenDocument spreadsheet (ods)', SAVE_AS_CSV],
  [/^PK\x03\x04[^]*(\[Content_Types\]|xl\/|docProps\/|_rels\/)/, 'an Excel workbook (xlsx)', SAVE_AS_CSV],
  [/^PK\x03\x04[^]*\.npy/, 'a NumPy archive (npz)', 'write the array with np.savetxt'],
  [/^PK\x03\x04/, 'a zip archive or an xlsx workbook', `unpack it, or ${SAVE_AS_CSV}`],
  [/^\xd0\xcf\x11\xe0/, 'an Excel workbook (xls)', SAVE_AS_CSV],
  [/^BZh\d1AY/, 'a bzip2 file', UNPACK],
  [/^\xfd7zXZ/, 'an xz file', UNPACK],
  [/^\x28\xb5\x2f\xfd/, 'a zstd file', UNPACK],
  [/^7z\xbc\xaf/, 'a 7z archive', UNPACK],
  [/^\x1f\x8b/, 'gzip inside gzip', 'unpack it once'],
  [/^[^]{257}ustar[\0 ]/, 'a tar archive', 'unpack it first'],
  [/^\x93NUMPY/, 'a NumPy array (npy)', 'write it with np.savetxt'],
  [/^PAR1\x15/, 'a Parquet file', viaPandas('read_parquet(f)')],
  [/^ARROW1\0/, 'a Feather file', viaPandas('read_feather(f)')],
  [/^\x80[\x02-\x05]/, 'a Python pickle', 'load it, and write the edges as CSV'],
  [/^(RDX\d\n)?X\n\0\0/, 'an R data file', 'load it, and write it with write.csv'],
  [/^MATLAB \d\.\d MAT-file/, 'a MATLAB file', 'load it, and write it with writematrix'],
  [/^\x89HDF/, 'an HDF5 file', viaPandas('read_hdf(f)')],
  [/^SQLite format 3\0/, 'an SQLite database', 'export the table as CSV'],
  [/^%PDF-\d/, 'a PDF document', 'save its table as CSV'],
  [/^(\xff\xfe\0\0|\0\0\xfe\xff|([^\0]\0\0\0){4}|(\0\0\0[^\0]){4})/, 'UTF-32 text', 'save it as UTF-8'],
];
/* eslint-enable no-control-regex */

/** NetworkX names a GML file's nodes by their labels, and fails unless each has its own. */
function hasLabels(start: string): boolean {
  const nodes = [...start.matchAll(/\bnode\s*\[([^[\]]*)[[\]]/g)];
  const labels = nodes.map(([, fields]) => /\blabel\s+("[^"]*"|\S+)/.exec(fields)?.[1]);
  return !labels.includes(undefined) && new Set(labels).size === labels.length;
}

const TEXT: Known[] = [
  [/<gexf[\s>]/i, 'a GEXF file', viaNetworkX('read_gexf(f)')],
  [
    /^[ \t]*graph\s*\[\s*(\w+\s|\]|$)/im,
    'a GML file',
    (start) => viaNetworkX(hasLabels(start) ? 'read_gml(f)' : "read_gml(f, label='id')"),
  ],
  [/^[ \t"]*\*(vertices[ \t,;]+\d|(edges|arcs)[ \t,;]*$)/im, 'a Pajek file', viaNetworkX('read_pajek(f)')],
  [/^[ \t]*(strict +)?(di)?graph( +("[^"\n]*"|\w+))?\s*\{/im, 'a DOT file', viaNetworkX('nx_pydot.read_dot(f)')],
  [/^\s*\{\s*"[^]*"(links|edges)"\s*:\s*\[\s*\{[^{}]*"source"/, 'JSON of nodes and links', VIA_JSON],
  [/^\s*\[\s*\{\s*"/, 'JSON of records', viaPandas('read_json(f, dtype=False)')],
  [/^\s*\{\s*"[^"\n]*"\s*:/, 'JSON that is not GeoJSON', 'write its edges or points as CSV'],
  [/^\s*\[\s*[[{]/, 'JSON, or a printed array', 'write its rows as CSV'],
  [/^\s*dl[\s,]+n\s*=/i, 'a UCINET DL file', 'export it as CSV'],
  [/^LEDA\.GRAPH/m, 'a LEDA file', viaNetworkX('read_leda(f)')],
  [/^>>(graph|sparse)6<</, 'a graph6 or sparse6 file', viaNetworkX('read_graph6(f)')],
  [/^\s*<(!doctype html|html|table)/i, 'an HTML page', 'save its table as CSV'],
  [/^\s*<\?xml[^]*<Workbook/, 'an Excel XML workbook', SAVE_AS_CSV],
  [/^\s*<\?xml/, 'XML that is not GraphML', 'export it as GraphML or CSV'],
];

function refusal(name: string, advice: string): InputError {
  return new InputError(`this is ${name}, which is not read; ${advice}`);
}

function refuse(known: Known[], start: string): void {
  const [, name, advice] = known.find(([sign]) => sign.test(start.slice(0, 4000))) ?? [];
  if (name && advice) throw refusal(name, typeof advice === 'string' ? advice : advice(start));
}

export function refuseForeignBytes(bytes: Uint8Array): void {
  refuse(BINARY, String.fromCharCode(...bytes.subarray(0, 2000)));
}

export function refuseForeignText(start: string): void {
  refuse(TEXT, start);
}

const INTERACTION =
  /^(pp|pd|pr|rc|cr|gl|pm|mp|interacts[- _]with|activates|inhibits|binds|controls-.*|in-complex-with)$/i;
const OF_A_NODE = /^(id|node|node id|name|shared name|label|title|type|group|class|category|size|degree|description)$/;

/** Whether a header starts as that of a table of nodes does. */
export function namesNodes(names: string[]): boolean {
  const [key = '', attribute = ''] = names.slice(0, 2).map(wordsOf);
  return /^(id|node|node id|name|label)$/.test(key) && OF_A_NODE.test(attribute) && key !== attribute;
}

/** Tables that have the shape of an edge list, and are something else. */
export function refuseForeignTable([first, second, third, fourth]: Column[]): void {
  const isRelation = (): boolean =>
    third.values.every((value) => /^\p{L}[^/]*$/u.test(value)) &&
    2 * new Set(second.values).size <= second.values.length &&
    !second.values.some((value) => first.values.includes(value) || third.values.includes(value));
  if (
    third &&
    !second.isNumeric &&
    !second.name &&
    (second.values.every((value) => INTERACTION.test(value)) || isRelation())
  )
    throw new InputError(
      "this looks like Cytoscape's SIF, whose second column is a kind of interaction; " +
        `${fourth ? 'export its edges as CSV' : 'if each row has one target, give --columns 1,3 --skip 0'}`,
    );
  if (namesNodes([first.name, second.name]) && new Set(first.values).size === first.values.length)
    throw refusal(
      'a table of nodes with no coordinates',
      'export the table of edges, or if these are edges, give --format edges',
    );
}
