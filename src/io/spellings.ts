// The ways in which programs respell a name: as a real number, or behind an apostrophe.
import type { DecimalMark } from './numbers.js';

export const WHOLE = /^(0|-?[1-9]\d*)$/;
const SPELT = /^(-?)(0|[1-9]\d*)(?:([.,])(\d*))?(?:e([+-]?\d{1,3}))?$/i;
/** 7.0, 1e+05 and 1.0E7, but not codes such as 2E4. */
const FORMATTED = /^-?(\d+[.,]0*|[1-9]([.,]\d+e[+-]?|e\+)\d+|0[.,]0+e\+?0+)$/i;
const MOST_DIGITS = 40;

/** The plain digits of a whole number however it is spelt. Any other name is returned as it is. */
export function plainName(name: string, mark: DecimalMark): string {
  const parts = WHOLE.test(name) ? null : SPELT.exec(name);
  if (!parts) return name;
  const [, sign, whole, point, fraction = '', exponent = '0'] = parts;
  // Under the other mark, 1,000 and 1.000 are a thousand.
  if (mark === 'point' ? point === ',' : point === '.' && fraction.length === 3) return name;
  // By digits, not by Number, which would merge long identifiers.
  const digits = whole + fraction;
  const length = whole.length + Number(exponent);
  if (length < 1 || length > MOST_DIGITS || /[1-9]/.test(digits.slice(length))) return name;
  const plain = digits.slice(0, length).padEnd(length, '0').replace(/^0+/, '');
  return plain === '' ? '0' : sign + plain;
}

/** Whether the name is a whole number as a program prints a real one. */
export function isFormatted(name: string, mark: DecimalMark): boolean {
  return FORMATTED.test(name) && plainName(name, mark) !== name;
}

/** Whether a spreadsheet would run the text. */
export function isFormula(text: string): boolean {
  return /^[=+\-@\t\r]/.test(text) && !/^[+-]?\d+(\.\d+)?$/.test(text);
}

/** Whether the name starts with an apostrophe such as our own files put there to keep it text. */
export function isGuarded(name: string): boolean {
  if (name[0] !== "'") return false;
  const bare = name.replace(/^'+/, '');
  return isFormula(bare) || isFormatted(bare, 'point');
}
