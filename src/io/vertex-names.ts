import { EdgeTable } from '../model/edge-table.js';
import { ABSENT, type DecimalMark } from './numbers.js';
import { quoted } from './text.js';

const WHOLE = /^(0|-?[1-9]\d*)$/;
const SPELT = /^(-?)(0|[1-9]\d*)(?:([.,])(\d*))?(?:e([+-]?\d{1,3}))?$/i;
const MOST_DIGITS = 40;

/** The plain digits of a whole number however it is spelt, as 1.0 or 1e+05. Any other name is returned as it is. */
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

/** The value of at most seven plain digits, or −1. */
function smallNumber(name: string): number {
  if (name.length > 7 || name === '' || (name.length > 1 && name[0] === '0')) return -1;
  let value = 0;
  for (let at = 0; at < name.length; at++) {
    const digit = name.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return -1;
    value = 10 * value + digit;
  }
  return value;
}

/** A slice of a string keeps all of that string alive. */
export function detached(text: string): string {
  return text.length < 13 ? text : ` ${text}`.slice(1);
}

/** A file's vertices and edges. Spellings of one whole number are one vertex. */
export class VertexNames {
  readonly table = new EdgeTable<string>();
  /** Of the vertices that were first named in another way than by plain digits. */
  private readonly spellings: string[] = [];

  /** One more than the vertex that a small number names. It is several times as fast as a look-up by text. */
  private bySmallNumber = new Int32Array(1024);

  constructor(
    private readonly numbers: { mark: DecimalMark },
    private readonly onNew: (name: string) => void,
  ) {}

  vertex(name: string): number {
    const small = smallNumber(name);
    if (small < 0) return this.byName(name);
    if (small >= this.bySmallNumber.length) this.bySmallNumber = new Int32Array(2 * small);
    return (this.bySmallNumber[small] ||= this.byName(name) + 1) - 1;
  }

  has(name: string): boolean {
    return this.table.numbers.has(plainName(name, this.numbers.mark));
  }

  /** The name that the graph has for a vertex that an option names. */
  resolve(name: string): string {
    const { names, numbers } = this.table;
    const known = numbers.get(name) ?? numbers.get(plainName(name, this.numbers.mark));
    return known === undefined ? name : names[known];
  }

  /** Settles the names, and returns notices about those that may be slips. */
  finish(): string[] {
    const { names, numbers } = this.table;
    const words = names.filter((name) => !WHOLE.test(name));
    const absent = words.length < names.length - 1 && words.length > 0 && words.every((word) => ABSENT.test(word));
    // Among names such as 1.1 or 2B4, a 1.0 or 2E4 is a name too, and keeps its spelling.
    if (words.length > 0) this.spellings.forEach((spelling, v) => numbers.set((names[v] = spelling), v));
    this.spellings.length = 0;
    return [
      ...(absent ? [`${quoted(words[0])} is read as a vertex, not as a missing value`] : []),
      ...lookalikes(words),
    ];
  }

  private byName(name: string): number {
    const { table } = this;
    const plain = table.numbers.get(name) ?? plainName(name, this.numbers.mark);
    if (typeof plain === 'number') return plain;
    const known = plain === name ? undefined : table.numbers.get(plain);
    if (known !== undefined) return known;
    this.onNew(name);
    if (plain !== name) this.spellings[table.names.length] = detached(name);
    return table.vertex(detached(plain));
  }
}

/** Names that differ only in letter case or character width. */
function lookalikes(names: string[]): string[] {
  const firstSpelling = new Map<string, string>();
  for (const name of names) {
    const folded = name.normalize('NFKC').toLowerCase();
    const first = firstSpelling.get(folded);
    if (first !== undefined) return [`${quoted(first)} and ${quoted(name)} are read as two vertices`];
    firstSpelling.set(folded, name);
  }
  return [];
}
