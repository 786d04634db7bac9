import { formatCount } from '../model/checks.js';
import { InputError } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import { counted } from './describe.js';
import type { GraphFile } from './graph-file.js';
import { quoted } from './text.js';

/** Programs that compute each half by itself differ in the last digits. */
const ROUNDING = 1e-9;

export const namesFromOne = (n: number): string[] => Array.from({ length: n }, (_, v) => String(v + 1));

export function checkMatrixSize(rows: number): void {
  if (rows > LIMITS.matrixRows)
    throw new InputError(
      `a matrix may have at most ${formatCount(LIMITS.matrixRows)} rows and columns, ` +
        `and this one has ${formatCount(rows)}; give its points or its light edges`,
    );
}

/**
 * Adds each pair once, or under `directed` each cell.
 * A cell is NaN where the file has none, and the diagonal is ignored.
 */
export function addMatrix(
  file: GraphFile,
  names: string[],
  cell: (row: number, column: number) => number,
  usualZero: 'no-edge' | 'weight',
): void {
  names.forEach((name, v) => {
    if (file.names.vertex(name) !== v) throw new InputError(`two rows of the matrix have the name ${quoted(name)}`);
  });
  const zero = file.options.zero ?? usualZero;
  const given = (value: number): number => (value === 0 && zero === 'no-edge' ? NaN : value);
  const some = (holds: (u: number, v: number) => boolean): boolean =>
    names.some((_, u) => names.some((_, v) => u < v && holds(u, v)));
  const hasBothHalves = (holds: (value: number) => boolean): boolean =>
    some((u, v) => holds(cell(u, v))) && some((u, v) => holds(cell(v, u)));
  // A triangle has no directions, and a half of zeros is a triangle unless directions are asked for.
  const isDirected = file.options.directed && hasBothHalves((value) => !Number.isNaN(value));
  const isTwoWay = hasBothHalves((value) => given(value) < Infinity);
  if (file.options.directed && !isDirected)
    file.notice('only one half of the matrix is filled, so each cell is read as both arcs');
  let [zeros, empty] = [0, 0];
  for (let u = 0; u < names.length; u++) {
    for (let v = u + 1; v < names.length; v++) {
      const [upper, lower] = [given(cell(u, v)), given(cell(v, u))];
      const weight = Number.isNaN(upper) || lower < upper ? lower : upper;
      if (isDirected) {
        if (!Number.isNaN(upper)) file.addArc(u, v, upper);
        if (!Number.isNaN(lower)) file.addArc(v, u, lower);
      } else if (!Number.isNaN(weight)) file.addEdge(u, v, weight);
      const isOneWay = upper < Infinity !== lower < Infinity;
      if (isOneWay ? isTwoWay : Math.abs(upper - lower) > ROUNDING * Math.abs(weight)) file.noteDirections(u, v);
      if (Math.abs(weight) > 0) continue;
      if (cell(u, v) === 0 || cell(v, u) === 0) zeros++;
      else empty++;
    }
  }
  if (empty > 0) file.notice(`an empty cell is read as no edge (${counted(empty, 'pair')})`);
  if (zeros === 0 || file.options.zero) return;
  const [taken, other] = zero === 'weight' ? ['an edge of weight 0', 'no-edge'] : ['no edge', 'weight'];
  file.notice(
    `a zero off the diagonal is read as ${taken} (${counted(zeros, 'pair')}); otherwise give --zero ${other}`,
  );
}
