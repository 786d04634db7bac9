import { formatCount } from '../model/checks.js';
import { InputError } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import { counted } from './describe.js';
import type { GraphFile } from './graph-file.js';
import { quoted } from './text.js';

/** Programs that compute each half by itself differ in the last digits. */
const ROUNDING = 1e-9;

export function checkMatrixSize(rows: number): void {
  if (rows > LIMITS.matrixRows)
    throw new InputError(
      `a matrix may have at most ${formatCount(LIMITS.matrixRows)} rows and columns, and this one has ${formatCount(rows)}; give its points or its light edges`,
    );
}

/** Adds each pair once. A cell is NaN where the file has none, and the diagonal is ignored. */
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
  const halves = { upper: false, lower: false };
  let [zeros, empty] = [0, 0];
  let [unequal, oneWay]: (string | null)[] = [null, null];
  const pairName = (u: number, v: number): string => `${quoted(names[u])} and ${quoted(names[v])}`;
  for (let u = 0; u < names.length; u++) {
    for (let v = u + 1; v < names.length; v++) {
      const [upper, lower] = [given(cell(u, v)), given(cell(v, u))];
      const weight = Number.isNaN(upper) || lower < upper ? lower : upper;
      halves.upper ||= upper < Infinity;
      halves.lower ||= lower < Infinity;
      if (Math.abs(upper - lower) > ROUNDING * weight && upper + lower < Infinity) unequal ??= pairName(u, v);
      if (upper < Infinity !== lower < Infinity) oneWay ??= pairName(u, v);
      if (!Number.isNaN(weight)) file.join(u, v, weight);
      if (weight > 0) continue;
      if (cell(u, v) === 0 || cell(v, u) === 0) zeros++;
      else empty++;
    }
  }
  if (halves.upper && halves.lower) unequal ??= oneWay;
  if (unequal) file.notice(`the matrix is not symmetric, as between ${unequal}; a pair keeps its lighter edge`);
  if (empty > 0) file.notice(`an empty cell is read as no edge (${counted(empty, 'pair')})`);
  if (zeros === 0 || file.options.zero) return;
  const [taken, other] = zero === 'weight' ? ['an edge of weight 0', 'no-edge'] : ['no edge', 'weight'];
  file.notice(
    `a zero off the diagonal is read as ${taken} (${counted(zeros, 'pair')}); otherwise give --zero ${other}`,
  );
}
