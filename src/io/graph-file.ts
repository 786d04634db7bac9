// What a reader is given, and what it fills in.
import { formatCount, MORE_HEAP } from '../model/checks.js';
import { InputError } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import type { Metric, Point } from '../model/point-set.js';
import { isScore } from './column-names.js';
import { counted } from './describe.js';
import { unequalPair } from './directions.js';
import { HEADER } from './edge-csv.js';
import { type DecimalMark, DIGITS, Numbers } from './numbers.js';
import { type Line, lineError, type Place, quoted, type Text } from './text.js';
import { type NameKind, VertexNames } from './vertex-names.js';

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
  'geojson',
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
  /** Whether 1.0 and 1 are two vertices, or one. Default: one, if every name is such a number. */
  names?: NameKind;
  /** The column, or the GeoJSON property, that names the points. */
  nameColumn?: string;
  /** Each edge is an arc from `u` to `v`. One that the file gives as undirected becomes two. */
  directed?: boolean;
  /** The weights are to be maximised, so a column of scores is in no doubt. */
  maximise?: boolean;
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
  /** Whether `terminals` has every vertex only because the file names none. Prizes then take their place. */
  spansAll = false;
  root: string | null = null;
  /** Null unless the file gives prizes. Then `terminals` has only the vertices that must be reached. */
  prizes: Map<string, number> | null = null;
  /** Whether the file says that its edges have directions, so that an arc with no reverse is one-way. */
  declaresArcs = false;
  linesSkipped = 0;
  readonly firstSkipped: number[] = [];
  readonly notices = new Set<string>();
  readonly numbers: Numbers;
  readonly names: VertexNames;
  private infinite = 0;
  private heapUsed = 0;
  private renamed = { count: 0, by: '' };
  private hasArcs = false;
  private unequal: [string, string] | null = null;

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

  /** Whether the file starts as our own do. */
  get hasOwnHeader(): boolean {
    return this.text.start.startsWith(HEADER);
  }

  /** An edge that the file gives as undirected. */
  addEdge(u: number, v: number, weight: number): void {
    if (weight === Infinity) return void this.infinite++;
    const { table } = this.names;
    table.add(u, v, weight);
    if (this.options.directed && u !== v) table.add(v, u, weight);
  }

  /** An edge that points from u to v if directions count. */
  addArc(u: number, v: number, weight: number): void {
    this.hasArcs = true;
    if (weight === Infinity) this.infinite++;
    else this.names.table.add(u, v, weight);
  }

  /** The way from u to v differs from the way back. */
  noteDirections(u: number, v: number): void {
    const { names } = this.names.table;
    this.unequal ??= [names[u], names[v]];
  }

  /** A point whose name may be missing, or taken: two towns may well share one. With no names, points are numbered. */
  addSite(name: string | undefined, point: Point, by: 'line' | 'point', number: number): void {
    const { names, numbers } = this.names.table;
    const given = name ?? String(names.length + 1);
    const isFree = given !== '' && !numbers.has(given);
    if (!isFree) this.renamed = { count: this.renamed.count + 1, by };
    this.addPoint(isFree ? given : `${given} (${by} ${number})`.trim(), point, { number });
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
  numberedName(text: string = '', n: number, place: Place): string {
    const number = /^\d+(\.0*)?(e\+?\d+)?$/i.test(text) ? Number(text) : 0;
    if (number >= 1 && number <= n) return String(number);
    throw lineError(
      place,
      text === '' ? 'a vertex is missing' : `a vertex must be a number from 1 to ${n}, got ${quoted(text)}`,
    );
  }

  numbered(text: string | undefined, n: number, place: Place): number {
    return this.names.vertex(this.numberedName(text, n, place));
  }

  /** Adds those of the n numbered vertices that no edge has named. */
  declareVertices(n: number, first: number = 1): void {
    if (n > LIMITS.solveVertices)
      throw new InputError(
        `a graph may have at most ${formatCount(LIMITS.solveVertices)} vertices, and the file declares more`,
      );
    const { names } = this;
    for (let v = first; v < first + n && names.table.names.length < n; v++) names.vertex(String(v));
  }

  /** Makes terminals of the vertices 1 to n, in that order, so that 1 is the usual root. */
  spanAll(n: number): void {
    this.declareVertices(n);
    this.spansAll = true;
    this.terminals = Array.from({ length: n }, (_, v) => String(v + 1));
  }

  /** Compares a list with the size that a comment states, as SNAP's do. Those count a pair once, or once each way. */
  checkStatedSize(comments: Line[]): void {
    const { names, count } = this.names.table;
    for (const { number, text } of comments) {
      const [, n, m] = /\bnodes: (\d{1,12})\s+edges: (\d{1,12})/i.exec(text) ?? [];
      if (Number(n) > names.length || Number(m) > count + this.infinite)
        this.notice(
          `line ${number} declares ${n} vertices and ${m} edges, but the rows have ${names.length} and ${count}; ` +
            'the file may be cut short',
        );
    }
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
    const { renamed, format, options } = this;
    if (renamed.count > 0)
      this.notice(`the ${renamed.by} number is added to ${counted(renamed.count, 'repeated or empty name')}`);
    const isList = format === 'edges' || format === 'networkx';
    for (const notice of this.names.finish(options.names, isList, this.hasOwnHeader)) this.notice(notice);
    this.points?.forEach((point, v) => (point.name = names[v]));
    if (!this.points) this.noteWeights();
  }

  private noteWeights(): void {
    const { table } = this.names;
    const { directed, maximise } = this.options;
    const pair = this.hasArcs && !directed && unequalPair(table, this.declaresArcs);
    if (pair) this.noteDirections(...pair);
    if (this.unequal && !directed)
      this.notice(
        `the two directions differ, as between ${this.unequal.map(quoted).join(' and ')}; ` +
          'a pair is read as one edge of its lighter weight. To keep the directions, give --directed',
      );
    const weight = this.columns?.[2] ?? '';
    if (isScore(weight) && !maximise)
      this.notice(
        `${quoted(weight)} looks like a score, and it is being minimised; if higher is better, give --maximise`,
      );
    let [minusOnes, negative] = [0, 0];
    for (let edge = 0; edge < table.count; edge++) {
      if (table.weights[edge] < 0) negative++;
      if (table.weights[edge] === -1) minusOnes++;
    }
    if (minusOnes > 0 && minusOnes === negative && negative < table.count)
      this.notice(
        `-1 is read as a weight (${counted(minusOnes, 'time')}); if it stands for no edge, write inf in its place`,
      );
  }
}
