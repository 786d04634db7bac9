// Formats that are recognised but not read. Each is refused by name, with a way to convert it.
import { InputError } from '../model/errors.js';

const viaNetworkX = (call: string): string =>
  `convert it with NetworkX, as in nx.to_pandas_edgelist(nx.${call}).to_csv("graph.csv")`;
const viaPandas = (call: string): string => `convert it with pandas, as in pd.${call}.to_csv("graph.csv")`;
const SAVE_AS_CSV = 'save the sheet as CSV';
const UNPACK = 'unpack it first (of packed files, only gzip is read)';

type Known = [sign: RegExp, name: string, advice: string];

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
  [/^PAR1\x15/, 'a Parquet file', viaPandas('read_parquet(FILE)')],
  [/^ARROW1\0/, 'a Feather file', viaPandas('read_feather(FILE)')],
  [/^\x80[\x02-\x05]/, 'a Python pickle', 'load it, and write the edges as CSV'],
  [/^(RDX\d\n)?X\n\0\0/, 'an R data file', 'load it, and write it with write.csv'],
  [/^MATLAB \d\.\d MAT-file/, 'a MATLAB file', 'load it, and write it with writematrix'],
  [/^\x89HDF/, 'an HDF5 file', viaPandas('read_hdf(FILE)')],
  [/^SQLite format 3\0/, 'an SQLite database', 'export the table as CSV'],
  [/^%PDF-\d/, 'a PDF document', 'save its table as CSV'],
  [/^(\xff\xfe\0\0|\0\0\xfe\xff|([^\0]\0\0\0){4}|(\0\0\0[^\0]){4})/, 'UTF-32 text', 'save it as UTF-8'],
];
/* eslint-enable no-control-regex */

const TEXT: Known[] = [
  [/<gexf[\s>]/i, 'a GEXF file', viaNetworkX('read_gexf(FILE)')],
  [/^[ \t]*graph\s*\[\s*(\w+\s|\]|$)/im, 'a GML file', viaNetworkX('read_gml(FILE)')],
  [/^[ \t"]*\*(vertices[ \t,;]+\d|(edges|arcs)[ \t,;]*$)/im, 'a Pajek file', viaNetworkX('read_pajek(FILE)')],
  [/^[ \t]*(strict +)?(di)?graph( +("[^"\n]*"|\w+))?\s*\{/im, 'a DOT file', viaNetworkX('nx_pydot.read_dot(FILE)')],
  [/^\s*(\{\s*"[^"\n]*"\s*:|\[\s*[[{])/, 'JSON, or a printed array', 'write the edges as CSV, or use np.savetxt'],
  [/^%%MatrixMarket\s+matrix\s+array/i, 'a dense Matrix Market file', 'write the matrix with np.savetxt'],
  [/^\s*dl[\s,]+n\s*=/i, 'a UCINET DL file', 'export it as CSV'],
  [/^LEDA\.GRAPH/m, 'a LEDA file', viaNetworkX('read_leda(FILE)')],
  [/^>>(graph|sparse)6<</, 'a graph6 or sparse6 file', viaNetworkX('read_graph6(FILE)')],
  [/^\s*<(!doctype html|html|table)/i, 'an HTML page', 'save its table as CSV'],
  [/^\s*<\?xml[^]*<Workbook/, 'an Excel XML workbook', SAVE_AS_CSV],
  [/^\s*<\?xml/, 'XML that is not GraphML', 'export it as GraphML or CSV'],
];

function refuse(known: Known[], start: string): void {
  const match = known.find(([sign]) => sign.test(start));
  if (match) throw new InputError(`this is ${match[1]}, which is not read; ${match[2]}`);
}

export function refuseForeignBytes(bytes: Uint8Array): void {
  refuse(BINARY, String.fromCharCode(...bytes.subarray(0, 2000)));
}

export function refuseForeignText(start: string): void {
  refuse(TEXT, start.slice(0, 4000));
}
