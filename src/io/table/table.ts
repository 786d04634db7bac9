// A file of rows and columns: CSV, TSV or columns between spaces.
import { formatCount } from '../../model/checks.js';
import { LIMITS } from '../../model/limits.js';
import { splitter, type Splitter } from '../fields.js';
import { type GraphFile, SEPARATORS } from '../graph-file.js';
import { isNumber } from '../numbers.js';
import { type Line, lineError } from '../text.js';
import { mostCommon } from './columns.js';
import { findSeparator } from './separator.js';

export interface Row extends Line {
  fields: string[];
  /** A comment, or a ruled line. Its fields are those after the mark. */
  isComment: boolean;
}

const SAMPLE = { lines: 200, leastLines: 30, characters: 100_000 };
/** Room for the largest matrix. Telling a layout takes time in the square of this. */
const MOST_COLUMNS = 4000;
const MOST_LINES_IN_QUOTES = 50;
const COMMENT = /^\s*(#+|%+|\/\/)\s*/;
const RULED = /^```\w*\s*$|^[\s|:+]*[-=_]{3}[-=_\s|:+,;]*$|^"?sep=.?"?[,;\s]*$/i;
export const HASHTAG = /^\s*([#%]|\/\/)[^\s#%/]/;
/** A spreadsheet's error value is no comment. */
const CELL_ERROR = /^#(n\/a|ref!|value!|name\?|div\/0!)/i;

function sampleOf<Item extends Line>(items: Iterable<Item>): { sample: Item[]; isWhole: boolean } {
  const sample: Item[] = [];
  let [lines, characters] = [0, 0];
  for (const item of items) {
    const isFull = lines >= SAMPLE.lines || (lines >= SAMPLE.leastLines && characters > SAMPLE.characters);
    if (isFull || sample.length === 10 * SAMPLE.lines) return { sample, isWhole: false };
    sample.push(item);
    if (!COMMENT.test(item.text)) lines++;
    characters += item.text.length;
  }
  return { sample, isWhole: true };
}

export class Table {
  readonly separator: string;
  /** The first rows, comments among them, and those that are not comments. */
  readonly sample: Row[];
  readonly data: Row[];
  /** Whether the sample is all of the file. */
  readonly isWhole: boolean;
  private readonly split: Splitter;
  private hasHashtags = false;
  /** How many fields most lines with no # have. */
  private readonly width: number;

  constructor(readonly file: GraphFile) {
    const lines = sampleOf(file.lines()).sample;
    const data = lines.filter(({ text }) => !COMMENT.test(text));
    file.separator = file.options.separator ?? findSeparator((data.length > 1 ? data : lines).map(({ text }) => text));
    this.separator = SEPARATORS[file.separator];
    file.numbers.presumeFrom(this.separator);
    this.split = splitter(this.separator);
    this.width = mostCommon(
      data.filter(({ text }) => !text.includes('#')).map(({ text }) => this.fieldsOf(text).length),
    );
    this.hasHashtags = !(file.options.comments ?? !this.namesAreHashtags(lines));
    ({ sample: this.sample, isWhole: this.isWhole } = sampleOf(this.rows()));
    this.data = this.sample.filter((row) => !row.isComment);
    const wide = this.data.find(({ fields }) => fields.length > MOST_COLUMNS);
    if (wide)
      throw lineError(
        wide,
        `a table may have at most ${formatCount(MOST_COLUMNS)} columns, and a matrix ${formatCount(LIMITS.matrixRows)}`,
      );
  }

  /** The rows that are not empty, read anew at each call. */
  *rows(): Generator<Row> {
    const lines = this.file.lines();
    for (let next = lines.next(); !next.done; next = lines.next()) {
      const { number, text } = next.value;
      const start = text.charCodeAt(0);
      const mayBeMarked = start < 48 || (start > 57 && /^[:=_|s`]/.test(text));
      if (mayBeMarked && (this.isComment(text) || RULED.test(text))) {
        yield { number, text, fields: this.fieldsOf(text.replace(COMMENT, '')), isComment: true };
        continue;
      }
      const first = this.split(text);
      const row =
        typeof first === 'string'
          ? this.rowOver(next.value, first, lines)
          : { number, text, fields: first, isComment: false };
      if (!this.hasHashtags && row.text.includes('#')) this.dropRemark(row);
      if (row.fields.length > 0) yield row;
    }
  }

  /** The rows from this one on that are not comments. */
  *dataFrom({ number }: Row): Generator<Row> {
    for (const row of this.rows()) if (row.number >= number && !row.isComment) yield row;
  }

  /** None, if the line's quotes are broken. */
  fieldsOf(text: string): string[] {
    const fields = this.split(text);
    return typeof fields === 'string' ? [] : fields;
  }

  private isComment(text: string): boolean {
    return COMMENT.test(text) && !(this.hasHashtags && HASHTAG.test(text)) && !CELL_ERROR.test(text);
  }

  /** Whether # or % starts names here: it does so in the second column too, or in every row. */
  private namesAreHashtags(lines: Line[]): boolean {
    const rows = lines
      .filter(({ text }) => !COMMENT.test(text) || HASHTAG.test(text))
      .map(({ text }) => this.fieldsOf(text))
      .filter((fields) => fields.length > 1);
    const isEveryRow = rows.length > 2 && rows.slice(1).every((fields) => HASHTAG.test(fields[0]));
    return isEveryRow || rows.some((fields) => HASHTAG.test(fields[1]) && !CELL_ERROR.test(fields[1]));
  }

  /** Drops a comment that follows the data on its line. */
  private dropRemark({ fields, text }: Row): void {
    const isRemark = (field: string, at: number): boolean =>
      this.separator === ' ' ? field === '#' || (field[0] === '#' && at >= this.width) : /^#\s/.test(field);
    const at = fields.findIndex(
      (field, i) =>
        i >= 2 && isRemark(field, i) && !CELL_ERROR.test(field) && !(this.separator === ' ' && text.includes('"#')),
    );
    if (at >= 0) fields.length = at;
    const [last] = (fields.at(-1) ?? '').split(/\s#/);
    if (fields.length > 1 && isNumber(last.trim())) fields[fields.length - 1] = last.trim();
  }

  /** Reads on until a quoted field is closed. */
  private rowOver(line: Line, fault: 'unclosed' | 'malformed', lines: Iterator<Line>): Row {
    let { text, number } = line;
    let fields: ReturnType<Splitter> = fault;
    while (fields === 'unclosed' && number < line.number + MOST_LINES_IN_QUOTES) {
      const next = lines.next();
      if (next.done) break;
      text += '\n'.repeat(next.value.number - number) + next.value.text;
      number = next.value.number;
      fields = this.split(text);
    }
    if (typeof fields !== 'string') return { number: line.number, text, fields, isComment: false };
    if (fault === 'unclosed') throw lineError(line, 'a quotation mark is not closed');
    // As in the title "Alpine" roads, the marks are part of the text.
    const parts = line.text.trim().split(this.separator === ' ' ? /\s+/ : this.separator);
    return { ...line, fields: parts.map((field) => field.trim()), isComment: false };
  }
}
