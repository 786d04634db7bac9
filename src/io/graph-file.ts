// What a reader is given, and what it fills in.
import { formatCount, MORE_HEAP } from '../model/checks.js';
import { InputError } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import type { Metric, Point } from '../model/point-set.js';
import { counted } from './describe.js';
import { type DecimalMark, DIGITS, Numbers } from './numbers.js';
import { type Line, lineError, type Place, quoted, type Text } from './text.js';
import { VertexNames } from './vertex-names.js';

export const FORMATS = [
  'edges',
  'points',
  'lat-lon',
  'matrix',
  'networkx',
  'graphml',
  'stp',
  'tsplib',
  'dimacs',
  'or-steiner',
  'or-points',
] as const;
export type Format = (typeof FORMATS)[number];

export const SEPARATORS = { tab: '\t', semicolon: ';', comma: ',', bar: '|', space: ' ' } as const;
export type SeparatorName = keyof typeof SEPARATORS;

/** Each option overrules what the file's content suggests. */
export interface ReadOptions {
  format?: Format;
  /** By name, or by position from 1: the ends and perhaps the weight, or the coordinates. */
  columns?: (string | number)[];
  /** How many lines stand before the header, or before the data if there is no header. */
  skip?: number;
  separator?: SeparatorName;
  decimal?: DecimalMark;
  encoding?: string;
  /** Whether a line that starts with #, % or // and looks like data is a comment. */
  comments?: boolean;
  /** What a zero off the diagonal of a matrix is. */
  zero?: 'no-edge' | 'weight';
  /** Which problem of a file that holds several, from 1. */
  instance?: number;
}

/** The heap that one vertex takes from reading to printing, and each character of its name. Edges are off the heap. */
const HEAP_BYTES = { vertex: 300, point: 250, character: 4 };
const MOST_LISTED_LINES = 10;

/** One pass over a file: the graph so far, and the account of how it was read. */
export class GraphFile {
  format: Format = 'edges';
  columns: string[] | null = null;
  separator: SeparatorName | null = null;
  points: Point[] | null = null;
  metric: Metric | null = null;
  /** Null if the file does not list them. */
  terminals: string[] | null = null;
  root: string | null = null;
  linesSkipped = 0;
  readonly firstSkipped: number[] = [];
  readonly notices = new Set<string>();
  readonly numbers: Numbers;
  readonly names: VertexNames;
  private infinite = 0;
  private heapUsed = 0;

  constructor(
    readonly text: Text,
    readonly options: ReadOptions,
    private readonly heapBytes: number,
  ) {
    this.numbers = new Numbers(options.decimal);
    this.names = new VertexNames(this.numbers, (name) =>
      this.claimHeap(HEAP_BYTES.vertex + HEAP_BYTES.character * name.length),
    );
  }

  lines(): Generator<Line> {
    return this.text.lines(this.options.skip);
  }

  skip({ number }: Place): void {
    if (this.linesSkipped++ < MOST_LISTED_LINES) this.firstSkipped.push(number);
  }

  notice(message: string): void {
    this.notices.add(message);
  }

  addEdge(u: string, v: string, weight: number): void {
    const { names } = this;
    this.join(names.vertex(u), names.vertex(v), weight);
  }

  join(u: number, v: number, weight: number): void {
    if (weight === Infinity) this.infinite++;
    else this.names.table.add(u, v, weight);
  }

  addPoint(name: string, point: Point, place: Place): void {
    const count = (this.points ??= []).push(point);
    if (count > LIMITS.solvePoints)
      throw new InputError(`a point set may have at most ${formatCount(LIMITS.solvePoints)} points`);
    this.claimHeap(HEAP_BYTES.point);
    if (this.names.vertex(name) !== count - 1) throw lineError(place, `two points have the name ${quoted(name)}`);
  }

  /** A count that the file declares. */
  count(name: string, text: string = '', place: Place, most: number): number {
    if (DIGITS.test(text) && Number(text) <= most) return Number(text);
    throw lineError(place, `${name} must be a count of at most ${formatCount(most)}, got ${quoted(text)}`);
  }

  /** The name of a vertex in a format that numbers them from 1 to n. */
  numbered(text: string = '', n: number, place: Place): string {
    const number = /^\d+(\.0*)?(e\+?\d+)?$/i.test(text) ? Number(text) : 0;
    if (number >= 1 && number <= n) return String(number);
    throw lineError(
      place,
      text === '' ? 'a vertex is missing' : `a vertex must be a number from 1 to ${n}, got ${quoted(text)}`,
    );
  }

  /** Makes terminals of the vertices 1 to n, so that one with no edge is missed. */
  spanAll(n: number): void {
    this.claimHeap(Math.max(0, n - this.names.table.names.length) * HEAP_BYTES.vertex);
    this.terminals = Array.from({ length: n }, (_, v) => String(v + 1));
  }

  /** Checks `instance` against the number of problems that the file turned out to hold. */
  holds(problems: number): void {
    const { instance } = this.options;
    if ((instance ?? 1) > problems)
      throw new InputError(`there is no instance ${instance ?? 1}: the file holds ${counted(problems, 'problem')}`);
    if (instance === undefined && problems > 1)
      this.notice(`the file holds ${problems} problems, and the first was read; --instance picks another`);
  }

  claimHeap(bytes: number): void {
    if ((this.heapUsed += bytes) > this.heapBytes) throw new InputError(`the graph needs ${MORE_HEAP}`);
  }

  finish(): void {
    const { names, count } = this.names.table;
    this.numbers.finish();
    if (names.length === 0 && this.terminals?.length === 1) this.names.vertex(this.terminals[0]);
    if (names.length !== 1 && count === 0 && !this.points)
      throw new InputError(`the file has no edges${this.infinite > 0 ? ' of finite weight' : ''}`);
    if (this.infinite > 0) this.notice(`an infinite weight is read as no edge (${counted(this.infinite, 'time')})`);
    for (const notice of this.names.finish()) this.notice(notice);
    this.points?.forEach((point, v) => (point.name = names[v]));
  }
}
