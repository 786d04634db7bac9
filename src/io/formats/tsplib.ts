// TSPLIB: points under one of its distance functions, or a matrix in one of its layouts.
import { InputError } from '../../model/errors.js';
import { LIMITS } from '../../model/limits.js';
import type { Metric } from '../../model/point-set.js';
import { words } from '../fields.js';
import type { GraphFile } from '../graph-file.js';
import { addMatrix, checkMatrixSize, namesFromOne } from '../matrix.js';
import { type Line, lineError, quoted } from '../text.js';

export const TSPLIB_SIGN = /^[ \t"]*(edge_weight_type|(node_coord|edge_weight|edge_data|tour)_section)\b/im;

const METRIC_OF: Partial<Record<string, Metric>> = {
  EUC_2D: 'rounded',
  EUC_3D: 'rounded',
  CEIL_2D: 'ceiling',
  ATT: 'att',
  EXACT_2D: 'euclidean',
};

type Formula = (a: number[], b: number[]) => number;

const gaps = (a: number[], b: number[]): number[] => a.map((value, axis) => Math.abs(value - b[axis]));
const manhattan: Formula = (a, b) => Math.round(gaps(a, b).reduce((sum, gap) => sum + gap));
const maximum: Formula = (a, b) => Math.round(Math.max(...gaps(a, b)));

/** Coordinates are degrees.minutes. The short π and the radius are part of the format. */
const geographical: Formula = (a, b) => {
  const [northA, eastA, northB, eastB] = [...a, ...b].map(
    (value) => (3.141592 * (Math.trunc(value) + (5 * (value % 1)) / 3)) / 180,
  );
  const across = Math.cos(eastA - eastB);
  const cosine = ((1 + across) * Math.cos(northA - northB) - (1 - across) * Math.cos(northA + northB)) / 2;
  return Math.floor(6378.388 * Math.acos(Math.max(-1, Math.min(1, cosine))) + 1);
};

/** Distances that no k-d tree of ours serves. Their pairs are all listed, as a matrix's are. */
const FORMULAS: Partial<Record<string, Formula>> = {
  MAN_2D: manhattan,
  MAN_3D: manhattan,
  MAX_2D: maximum,
  MAX_3D: maximum,
  GEO: geographical,
};

/** The cells in the order of the file. A triangle by columns is the other triangle by rows. */
function* cellOrder(layout: string, n: number): Generator<number> {
  const isUpper = layout.startsWith('UPPER') === layout.endsWith('ROW');
  const gap = layout.includes('DIAG') ? 0 : 1;
  for (let row = 0; row < n; row++) {
    const [first, last] = layout === 'FULL_MATRIX' ? [0, n - 1] : isUpper ? [row + gap, n - 1] : [0, row - gap];
    for (let column = first; column <= last; column++) yield row * n + column;
  }
}

class TsplibReader {
  private readonly settings = new Map<string, string>();
  private section = '';
  private n = 0;
  private kind = '';
  private readonly listed: { name: string; at: number[] }[] = [];
  private matrix: { cells: Float64Array; order: Generator<number> } | null = null;

  constructor(private readonly file: GraphFile) {}

  read(): void {
    for (const line of this.file.lines()) {
      const entry = /^[\s"]*([a-z]\w*)[\s:,;|"]*(.*)/i.exec(line.text);
      const keyword = entry?.[1].toUpperCase();
      if (keyword === 'EOF') break;
      if (keyword?.endsWith('_SECTION')) this.open(line, keyword);
      else if (keyword && /^(TYPE|DIMENSION|EDGE_WEIGHT_(TYPE|FORMAT))$/.test(keyword))
        this.settings.set(keyword, (words(entry?.[2] ?? '')[0] ?? '').toUpperCase());
      else if (/^(NAME|COMMENT|CAPACITY|\w+_TYPE)$/.test(keyword ?? '') || /^\s*#/.test(line.text))
        this.file.skip(line);
      else if (this.section === 'EDGE_WEIGHT_SECTION') this.addCells(line);
      else if (this.section === 'NODE_COORD_SECTION' && this.kind !== 'EXPLICIT') this.addPoint(line);
      else this.file.skip(line);
    }
    this.finish();
  }

  private open(line: Line, section: string): void {
    const { file, settings } = this;
    this.section = section;
    if (/^(TOUR|EDGE_DATA)_/.test(section))
      throw lineError(line, `TSPLIB's ${section} is not read; give coordinates, a matrix or an edge list`);
    if (/^(DEMAND|FIXED_EDGES)_/.test(section)) file.notice(`the ${section} is ignored`);
    if (!/^(NODE_COORD|EDGE_WEIGHT)_/.test(section)) return;
    this.kind = settings.get('EDGE_WEIGHT_TYPE') ?? '';
    const { kind } = this;
    if (kind !== 'EXPLICIT' && !METRIC_OF[kind] && !FORMULAS[kind]) {
      const known = ['EXPLICIT', ...Object.keys({ ...METRIC_OF, ...FORMULAS })];
      throw lineError(line, `EDGE_WEIGHT_TYPE must be one of ${known.join(', ')}; got ${quoted(kind)}`);
    }
    const most = FORMULAS[kind] ? LIMITS.matrixRows : LIMITS.solvePoints;
    this.n = file.count(`the DIMENSION of a ${kind} file`, settings.get('DIMENSION'), line, most);
    if (section !== 'EDGE_WEIGHT_SECTION') return;
    const layout = settings.get('EDGE_WEIGHT_FORMAT') ?? '';
    if (kind !== 'EXPLICIT' || !/^(FULL_MATRIX|(UPPER|LOWER)(_DIAG)?_(ROW|COL))$/.test(layout))
      throw lineError(line, 'a matrix needs the type EXPLICIT, and an EDGE_WEIGHT_FORMAT such as FULL_MATRIX');
    checkMatrixSize(this.n);
    this.matrix = { cells: new Float64Array(this.n ** 2).fill(NaN), order: cellOrder(layout, this.n) };
  }

  private addCells(line: Line): void {
    for (const word of words(line.text)) {
      const next = this.matrix?.order.next();
      if (!this.matrix || next?.done !== false)
        throw lineError(line, `the matrix has more weights than DIMENSION ${this.n} allows`);
      this.matrix.cells[next.value] = this.file.numbers.weight(word, line);
    }
  }

  private addPoint(line: Line): void {
    const { file, kind } = this;
    const [name, ...values] = words(line.text);
    if (name === undefined) return;
    const axes = kind.endsWith('3D') ? ['x', 'y', 'z'] : ['x', 'y'];
    if (values.length !== axes.length)
      throw lineError(line, `expected a number and ${axes.length} coordinates, got ${quoted(line.text)}`);
    const at = axes.map((axis, i) => file.numbers.coordinate(`${axis} coordinate`, values[i], line));
    const id = name.replace(/^0+(?=\d)/, '');
    if (FORMULAS[kind]) this.listed.push({ name: id, at });
    else file.addPoint(id, { x: at[0], y: at[1], ...(at.length === 3 && { z: at[2] }) }, line);
    file.columns = axes;
  }

  private finish(): void {
    const { file, n, kind, matrix, listed } = this;
    if (kind === '' || (kind === 'EXPLICIT' && !matrix))
      throw new InputError('the file has no coordinates or weights: it seems cut short');
    if (matrix) {
      if (!matrix.order.next().done)
        throw new InputError(`the matrix has fewer weights than DIMENSION ${n} needs: it seems cut short`);
      return addMatrix(file, namesFromOne(n), (u, v) => matrix.cells[u * n + v], 'weight');
    }
    const found = file.points?.length ?? listed.length;
    if (found !== n) throw new InputError(`the file lists ${found} points, but its DIMENSION is ${n}`);
    file.metric = METRIC_OF[kind] ?? null;
    const formula = FORMULAS[kind];
    if (!formula) return;
    listed.forEach(({ name, at }, v) => {
      if (file.names.vertex(name) !== v) throw new InputError(`two points have the name ${quoted(name)}`);
      for (let u = 0; u < v; u++) file.addEdge(u, v, formula(listed[u].at, at));
    });
  }
}

export function readTsplib(file: GraphFile): void {
  new TsplibReader(file).read();
}
