// Matrix Market: a banner, a size line, and then entries or, in the array form, cells column by column.
import { InputError } from '../../model/errors.js';
import { LIMITS } from '../../model/limits.js';
import { words } from '../fields.js';
import type { GraphFile } from '../graph-file.js';
import { addMatrix, checkMatrixSize, namesFromOne } from '../matrix.js';
import { type Line, lineError, quoted } from '../text.js';

export const MATRIX_MARKET_SIGN = /^.{0,8}%MatrixMarket\b.*/im;

function* dataLines(file: GraphFile): Generator<Line & { values: string[] }> {
  let begun = false;
  for (const line of file.lines()) {
    const values = words(line.text);
    if (/^[%#]/.test(values[0]) || (!begun && /^\D/.test(values[0]))) file.skip(line);
    else if (values.length > 0) {
      begun = true;
      yield { number: line.number, text: line.text, values };
    }
  }
}

function readCells(file: GraphFile, lines: ReturnType<typeof dataLines>, n: number, isSymmetric: boolean): void {
  checkMatrixSize(n);
  const cells = new Float64Array(n * n);
  let [row, column] = [0, 0];
  for (const line of lines) {
    for (const value of line.values) {
      if (column === n) throw lineError(line, 'the matrix has more cells than its size line declares');
      cells[row * n + column] = file.numbers.weight(value, line);
      if (isSymmetric) cells[column * n + row] = cells[row * n + column];
      if (++row === n) [row, column] = [isSymmetric ? column + 1 : 0, column + 1];
    }
  }
  if (column < n) throw new InputError('the matrix has fewer cells than its size line declares: it seems cut short');
  file.format = 'matrix';
  addMatrix(file, namesFromOne(n), (u, v) => cells[u * n + v], 'no-edge');
}

export function readMatrixMarket(file: GraphFile): void {
  const banner = MATRIX_MARKET_SIGN.exec(file.text.start)?.[0].toLowerCase() ?? '';
  const odd = /complex|hermitian|skew-symmetric|vector/.exec(banner)?.[0];
  if (odd) throw new InputError(`a Matrix Market file of the kind ${quoted(odd)} does not hold a graph's weights`);
  const [isArray, isSymmetric] = [banner.includes('array'), banner.includes('symmetric')];
  const lines = dataLines(file);
  const first = lines.next();
  if (first.done) throw new InputError('the Matrix Market file has no size line: it seems cut short');
  const size = first.value;
  const [n, width] = [0, 1].map((at) => file.count('the size', size.values[at], size, LIMITS.solveVertices));
  if (n !== width) throw lineError(size, `a graph's matrix is square, and this one declares ${n} by ${width}`);
  file.separator = 'space';
  if (isArray) return readCells(file, lines, n, isSymmetric);

  const declared = file.count('the number of entries', size.values[2], size, LIMITS.solveEdges);
  const { columns } = file.options;
  if (columns && !/^1,2(,3)?$/.test(columns.join()))
    throw new InputError('a Matrix Market file has its ends in columns 1 and 2, and its weight in column 3');
  let [found, fields] = [0, 3];
  file.skip(size);
  for (const line of lines) {
    const { values } = line;
    if (found++ === 0 && banner.includes('pattern') && values.length === 2) fields = 2;
    if (values.length > fields) throw lineError(line, `expected ${fields} values, got ${values.length}`);
    const [u, v] = [file.numbered(values[0], n, line), file.numbered(values[1], n, line)];
    const weight = fields === 2 || columns?.length === 2 ? 1 : file.numbers.weight(values[2], line);
    if (isSymmetric) file.addEdge(u, v, weight);
    else file.addArc(u, v, weight);
  }
  if (found !== declared)
    throw new InputError(`the file lists ${found} entries, but its size line declares ${declared}`);
  file.columns = ['1', '2', '3'].slice(0, Math.min(fields, columns?.length ?? 3));
  file.declareVertices(n);
}
