import { EdgeTable } from '../model/edge-table.js';
import { ABSENT, type DecimalMark, smallNumber } from './numbers.js';
import { isFormatted, isFormula, isGuarded, plainName, WHOLE } from './spellings.js';
import { quoted } from './text.js';

export const NAME_KINDS = ['text', 'numbers'] as const;
export type NameKind = (typeof NAME_KINDS)[number];

/** A slice of a string keeps all of that string alive. */
export function detached(text: string): string {
  return text.length < 13 ? text : ` ${text}`.slice(1);
}

/** A file's vertices and edges. Names are kept as written until all of them are known. */
export class VertexNames {
  readonly table = new EdgeTable<string>();
  /** Other spellings by which an option may call a vertex. */
  private readonly aliases = new Map<string, string>();
  private areNumbers = false;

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
    return this.table.numbers.has(this.resolve(name));
  }

  /** The name that the graph has for a vertex that an option names. */
  resolve(name: string): string {
    const { numbers } = this.table;
    if (numbers.has(name)) return name;
    const { mark } = this.numbers;
    const plain = this.areNumbers || isFormatted(name, mark) ? plainName(name, mark) : name;
    return numbers.has(plain) ? plain : (this.aliases.get(plain) ?? name);
  }

  /**
   * Settles the names, and returns notices about those that may be slips.
   * Only a list can spell one vertex in two ways: other files declare each vertex once.
   */
  finish(kind: NameKind | undefined, isList: boolean, isOwnFile: boolean): string[] {
    const { names } = this.table;
    const words = names.filter((name) => !WHOLE.test(name));
    const absent = words.length < names.length - 1 && words.length > 0 && words.every((word) => ABSENT.test(word));
    const notices = [
      ...(absent ? [`${quoted(words[0])} is read as a vertex, not as a missing value`] : []),
      ...lookalikes(words, this.table),
    ];
    if (kind === 'text') return notices;
    const guarded = isOwnFile && !kind && !words.some(isFormula) ? words.find(isGuarded) : undefined;
    const unguarded = (name: string): string => (isGuarded(name) ? name.slice(1) : name);
    if (guarded === undefined || new Set(words.map(unguarded)).size < words.length)
      return [...this.settleNumbers(words, kind, isList), ...notices];
    this.table.rename(unguarded);
    return [
      `${quoted(guarded)} is read without its first apostrophe, which a tree's file adds to keep a name text; ` +
        'to keep it, give --names text',
      ...notices,
    ];
  }

  private settleNumbers(words: string[], kind: NameKind | undefined, isList: boolean): string[] {
    const { mark } = this.numbers;
    let twins: string | null = null;
    for (const word of words) {
      const plain = plainName(word, mark);
      if (plain === word) continue;
      const isPlainly = isFormatted(word, mark);
      const other = this.table.numbers.has(plain) ? plain : isPlainly ? this.aliases.get(plain) : undefined;
      if (other !== undefined) twins ??= `${quoted(other)} and ${quoted(word)}`;
      else if (isPlainly) this.aliases.set(plain, word);
    }
    this.areNumbers = (kind === 'numbers' || words.every((word) => isFormatted(word, mark))) && (isList || !twins);
    if (this.areNumbers && words.length > 0 && (isList || !kind || this.aliases.size === words.length)) {
      this.table.rename((name) => plainName(name, mark));
      this.aliases.clear();
    }
    if (!twins || !isList) return [];
    if (!this.areNumbers) return [`${twins} are read as two vertices; if they are one, give --names numbers`];
    return [
      `${twins} are read as one vertex, as are all spellings of one number; to keep them apart, give --names text`,
    ];
  }

  private byName(name: string): number {
    const known = this.table.numbers.get(name);
    if (known !== undefined) return known;
    this.onNew(name);
    return this.table.vertex(detached(name));
  }
}

/** Names that differ only in letter case, character width, spacing or a full stop. */
function lookalikes(names: string[], { numbers }: EdgeTable<string>): string[] {
  const firstSpelling = new Map<string, string>();
  for (const name of names) {
    const folded = name
      .normalize('NFKC')
      .toLowerCase()
      .replace(/\s+/g, ' ')
      .replace(/(?<=\p{L})\.(?= |$)/gu, '');
    const first = firstSpelling.get(folded) ?? (folded !== name && numbers.has(folded) ? folded : undefined);
    if (first !== undefined) return [`${quoted(first)} and ${quoted(name)} are read as two vertices`];
    firstSpelling.set(folded, name);
  }
  return [];
}
