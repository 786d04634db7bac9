// Weights as people type them. One file has one decimal mark, which its own numbers must settle.
import { type Line, lineError } from './text.js';

export type DecimalMark = 'point' | 'comma';

export interface WeightField extends Pick<Line, 'number'> {
  weight: string;
}

const FORMS: Record<DecimalMark, RegExp> = {
  point: /^[+-]?((\d+|[1-9]\d{0,2}([,' \u00a0\u202f\u2019]\d{3})+)(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i,
  comma: /^[+-]?((\d+|[1-9]\d{0,2}([.' \u00a0\u202f\u2019]\d{3})+)(,\d*)?|,\d+)(e[+-]?\d+)?$/i,
};

function valueUnder(mark: DecimalMark, text: string): number {
  const signed = text.replace('\u2212', '-');
  if (!FORMS[mark].test(signed)) return NaN;
  return Number(
    mark === 'point' ? signed.replace(/[^\d.e+-]/gi, '') : signed.replace(/[^\d,e+-]/gi, '').replace(',', '.'),
  );
}

export function looksLikeNumber(text: string): boolean {
  return !Number.isNaN(valueUnder('point', text)) || !Number.isNaN(valueUnder('comma', text));
}

function findMark(fields: WeightField[], semicolons: boolean): DecimalMark {
  const marked = fields.filter(({ weight }) => /[.,]/.test(weight));
  const decisive = marked.find(
    ({ weight }) => Number.isNaN(valueUnder('point', weight)) !== Number.isNaN(valueUnder('comma', weight)),
  );
  if (decisive) return Number.isNaN(valueUnder('point', decisive.weight)) ? 'comma' : 'point';
  // What is left reads both ways, as 1,234 does. Semicolons go with decimal commas, and other separators with points.
  const doubtful = marked.find(({ weight }) => looksLikeNumber(weight) && weight.includes(semicolons ? '.' : ','));
  if (doubtful)
    throw lineError(
      doubtful,
      `the weight ${JSON.stringify(doubtful.weight)} can be read in two ways; give --decimal point or --decimal comma`,
    );
  return semicolons ? 'comma' : 'point';
}

export function readWeights(fields: WeightField[], semicolons: boolean, given?: DecimalMark): number[] {
  const mark = given ?? findMark(fields, semicolons);
  return fields.map((field) => {
    const value = valueUnder(mark, field.weight);
    if (value >= 0 && value < Infinity) return value;
    const quoted = JSON.stringify(field.weight);
    if (field.weight === '') throw lineError(field, 'the weight is missing');
    if (value < 0) throw lineError(field, `the weight ${quoted} is negative`);
    if (value === Infinity) throw lineError(field, `the weight ${quoted} is too large`);
    throw lineError(
      field,
      looksLikeNumber(field.weight)
        ? `the weight ${quoted} does not use this file's decimal ${mark}`
        : `the weight ${quoted} is not a number`,
    );
  });
}
