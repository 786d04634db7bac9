// Numbers as people type them. One file has one decimal mark, which its own numbers must settle.
import { LIMITS } from '../model/limits.js';
import { lineError, type Place, quoted } from './text.js';

export const DECIMAL_MARKS = ['point', 'comma'] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

const FORMS: Record<DecimalMark, RegExp> = {
  point: /^[+-]?((\d+|[1-9]\d{0,2}([,' \u00a0\u202f\u2019]\d{3})+)(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i,
  comma: /^[+-]?((\d+|[1-9]\d{0,2}([.' \u00a0\u202f\u2019]\d{3})+)(,\d*)?|,\d+)(e[+-]?\d+)?$/i,
};
export const DIGITS = /^\d+$/;
const PLAIN = /^-?\d+(\.\d*)?(e[+-]?\d+)?$/i;
const INFINITE = /^\+?(inf|infinity|∞)$/i;
/** How programs and people write that there is no value. */
export const ABSENT = /^(|[-–—?]|na|nan|#?n\/a|null|none|<na>)$/i;

/** The value of at most seven plain digits, or −1. */
export function smallNumber(text: string): number {
  if (text.length > 7 || text === '' || (text.length > 1 && text[0] === '0')) return -1;
  let value = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return -1;
    value = 10 * value + digit;
  }
  return value;
}

function valueUnder(mark: DecimalMark, text: string): number {
  const signed = text.replace('\u2212', '-').replace(/[，．０-９]/g, (wide) => wide.normalize('NFKC'));
  if (!FORMS[mark].test(signed)) return NaN;
  return Number(
    mark === 'point' ? signed.replace(/[^\d.e+-]/gi, '') : signed.replace(/[^\d,e+-]/gi, '').replace(',', '.'),
  );
}

/** The value under whichever mark fits, or NaN. Good enough to tell a file's layout. */
export function roughValue(text: string = ''): number {
  if (PLAIN.test(text)) return Number(text);
  if (INFINITE.test(text)) return Infinity;
  const value = valueUnder('comma', text);
  return Number.isNaN(value) ? valueUnder('point', text) : value;
}

export function isNumber(text?: string): boolean {
  return !Number.isNaN(roughValue(text));
}

export function isFraction(text?: string): boolean {
  return Math.abs(roughValue(text) % 1) > 0;
}

/** The file has shown that its mark is not the presumed one, so the reading must start again. */
class OtherMark extends Error {
  constructor(readonly mark: DecimalMark) {
    super(`the decimal mark is a ${mark}`);
  }
}

/** Reads with the given or presumed mark, and again if the file shows that it has the other. */
export function withOwnMark<Result>(given: DecimalMark | undefined, read: (mark?: DecimalMark) => Result): Result {
  try {
    return read(given);
  } catch (error) {
    if (!(error instanceof OtherMark)) throw error;
    return read(error.mark);
  }
}

export class Numbers {
  mark: DecimalMark;
  private settled: boolean;
  private doubt: Error | null = null;

  constructor(given?: DecimalMark) {
    this.mark = given ?? 'point';
    this.settled = given !== undefined;
  }

  /** Semicolons go with decimal commas, and other separators with points. */
  presumeFrom(separator: string): void {
    if (!this.settled && separator === ';') this.mark = 'comma';
  }

  /** Infinity stands for no edge. */
  weight(text: string | undefined, place: Place): number {
    return this.read('weight', text, place, LIMITS.weight);
  }

  prize(text: string = '', place: Place): number {
    const value = this.read('prize', text, place, LIMITS.weight);
    if (value >= 0 && value < Infinity) return value;
    throw lineError(place, `the prize ${quoted(text)} is ${value < 0 ? 'negative' : 'infinite'}`);
  }

  coordinate(name: string, text: string | undefined, place: Place, most: number = LIMITS.coordinate): number {
    const value = this.read(name, text, place, Infinity);
    if (Math.abs(value) <= most) return value;
    throw lineError(place, `the ${name} ${quoted(text ?? '')} is not between -${most} and ${most}`);
  }

  /** Throws if all the numbers could be read both ways, and some were not as the separator suggests. */
  finish(): void {
    if (!this.settled && this.doubt) throw this.doubt;
  }

  private read(name: string, text: string = '', place: Place, most: number): number {
    const small = smallNumber(text);
    if (small >= 0) return small;
    const isPlain = (this.settled && this.mark === 'point' ? PLAIN : DIGITS).test(text);
    const value = isPlain ? Number(text) : this.readMarked(name, text, place);
    if (Math.abs(value) <= most) return value;
    if (INFINITE.test(text)) return Infinity;
    if (text === '') throw lineError(place, `the ${name} is missing`);
    const fault =
      Math.abs(value) > most
        ? `is too large: the limit is ${most}`
        : isNumber(text)
          ? `does not use this file's decimal ${this.mark}`
          : 'is not a number';
    throw lineError(place, `the ${name} ${quoted(text)} ${fault}`);
  }

  private readMarked(name: string, text: string, place: Place): number {
    const value = valueUnder(this.mark, text);
    if (this.settled) return value;
    const other = this.mark === 'point' ? 'comma' : 'point';
    const fitsOther = !Number.isNaN(valueUnder(other, text));
    if (Number.isNaN(value)) {
      if (fitsOther) throw new OtherMark(other);
    } else if (!fitsOther) this.settled = true;
    else if (text.includes(other === 'point' ? '.' : ','))
      this.doubt ??= lineError(
        place,
        `the ${name} ${quoted(text)} can be read in two ways; give --decimal point or --decimal comma`,
      );
    return value;
  }
}
