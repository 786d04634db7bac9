// What the names in a header, or of an edge's attributes, say about their meaning.
import { InputError } from '../model/errors.js';
import type { GraphFile } from './graph-file.js';
import { quoted } from './text.js';

/** "FromNodeId" and "from_node.id" are both "from node id". A unit in brackets is dropped. */
export function wordsOf(name: string): string {
  const bare = name.slice(0, 100).replace(/(?<=\S) ?[[(].*/, '');
  const spaced = bare.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2').toLowerCase();
  return (spaced.match(/\p{L}+|\d+/gu) ?? []).join(' ');
}

/** Words for an edge's two ends, the surest first. */
const END_WORDS = [
  ['source', 'target'],
  ['from', 'to'],
  ['u', 'v'],
  ['src', 'dst|dest|tgt|trg'],
  ['tail', 'head'],
  ['origin', 'destination|dest'],
  ['source|from|u|src|tail|origin', 'target|to|v|dst|dest|destination|head|sink'],
  ['start|begin', 'end'],
  ['start|source|from|u|src|tail|origin', 'end|target|to|v|dst|dest|destination|head'],
  ['parent', 'child'],
  ['von', 'nach'],
  ['i', 'j'],
  ['1', '2'],
  ['a', 'b'],
].map((pair) => pair.map((word) => new RegExp(`\\b(${word})\\b`)));
const SURE_PAIRS = 7;
/** "fromnodeid", once its capitals are lost. */
const RUN_TOGETHER = /^(from|to|source|target|src|dst|start|end)(?=node|vertex|id)/;
const NOT_A_VERTEX = /\b(date|time|year|weight|cost|length|distance)\b/;

export function isCoordinateName(name: string): boolean {
  return /\b(x|y|z|lat|latitude|lon|lng|long|longitude)\b/.test(wordsOf(name));
}

export interface EndPair {
  columns: [number, number];
  /** False for names such as a and b, which may well mean something else. */
  sure: boolean;
}

/** The pairs of columns that are named as two ends, the likeliest first. */
export function endPairs(names: string[]): EndPair[] {
  const words = names.map((name) => wordsOf(name).replace(RUN_TOGETHER, '$1 '));
  const found = END_WORDS.flatMap(([first, second], rank) =>
    words.flatMap((name, u) => {
      if (!first.test(name) || NOT_A_VERTEX.test(name) || isCoordinateName(name)) return [];
      const rest = name.replace(first, '');
      const v = words.findIndex((other, at) => at !== u && second.test(other) && other.replace(second, '') === rest);
      const sure = rank < SURE_PAIRS || /node|vertex/.test(rest);
      return v < 0 ? [] : [{ columns: [u, v] as [number, number], sure, order: (sure ? 0 : 2) + (rest ? 1 : 0) }];
    }),
  );
  found.sort((a, b) => a.order - b.order);
  return found.filter(
    ({ columns }, at) => found.findIndex((pair) => pair.columns.some((column) => columns.includes(column))) === at,
  );
}

const axis = (names: string): RegExp =>
  new RegExp(
    `^((pos|position|coord|coordinate|point|utm|gps|geo|decimal|stop) ?)?(${names})( ?(pos|coord|coordinate|k?m|[cm]m|ft|deg|degrees|dd))?$`,
  );
const AXES = {
  'lat-lon': [axis('lat|latitude|breite'), axis('lon|lng|long|longitude|länge')],
  points: [axis('x|easting'), axis('y|northing'), axis('z')],
};

/** The columns of the coordinates that these names offer for a format, or null. */
export function coordinateColumns(names: string[], format: keyof typeof AXES): number[] | null {
  const words = names.map(wordsOf);
  const columns = AXES[format].map((pattern) => words.findIndex((name) => pattern.test(name)));
  return columns[0] < 0 || columns[1] < 0 ? null : columns.filter((column) => column >= 0);
}

/** The surest first. */
const WEIGHT_NAMES = [
  /^(weights?|w)$/,
  /^(edge )?weights?( k?[gm])?$/,
  /^(edge )?(costs?|length|len|distance|dist)( (in )?(k?m|mi|miles|ft|met(er|re)s|eur|usd))?$/,
  /\b(w|wt|weights?|costs?|length|distance|dist|km|miles|met(er|re)s|gewicht|kosten|distanz|entfernung|länge|poids|peso)\b/,
];
const NOT_A_WEIGHT =
  /^(unnamed.*|x|n[or])$|\b(id|fid|key|index|idx|row|year|date|month|day|timestamp|type|class|category|kind|group|label|name|code|layer|colou?r|osmid)$/;

/** Lower is surer. −1 if the name does not speak of a weight. */
export function weightRank(name: string): number {
  const words = wordsOf(name);
  return WEIGHT_NAMES.findIndex((pattern) => pattern.test(words));
}

export interface Attribute {
  name: string;
  isNumeric: boolean;
}

/** Chooses the weight among what an edge has beside its ends, and says what is in doubt. Null: each edge weighs 1. */
export function chooseWeight<Choice extends Attribute>(file: GraphFile, others: Choice[], ends: string): Choice | null {
  const option = (choice?: Choice): string => `--columns ${quoted(choice ? `${ends},${choice.name}` : ends)}`;
  const named = others.filter(({ name }) => weightRank(name) >= 0);
  const [best, rival] = named.sort((a, b) => weightRank(a.name) - weightRank(b.name));
  if (best) {
    if (rival && (weightRank(best.name) > 1 || weightRank(rival.name) === weightRank(best.name)))
      file.notice(`${quoted(best.name)} is read as the weight; for ${quoted(rival.name)}, give ${option(rival)}`);
    return best;
  }
  const numeric = others.filter(({ isNumeric }) => isNumeric);
  const possible = numeric.filter(({ name }) => !NOT_A_WEIGHT.test(wordsOf(name)));
  if (possible.length > 1)
    throw new InputError(
      `the weight could be ${possible.map(({ name }) => quoted(name)).join(' or ')}; name it, as in ${option(possible[0])}`,
    );
  if (possible.length === 1) {
    file.notice(`${quoted(possible[0].name)} is read as the weight; if each edge weighs 1, give ${option()}`);
    return possible[0];
  }
  const unused = numeric.at(0) ?? others.at(0);
  if (unused) file.notice(`each edge weighs 1; if ${quoted(unused.name)} is the weight, give ${option(unused)}`);
  return null;
}

/** The same for formats whose ends are fixed, where `columns` names only the weight. */
export function chooseAttribute<Choice extends Attribute>(file: GraphFile, attributes: Choice[]): Choice | null {
  const { columns } = file.options;
  const wanted = columns && columns.length !== 2 ? String(columns.at(-1)) : null;
  const chosen = columns
    ? (attributes.find(({ name }) => name.toLowerCase() === wanted?.toLowerCase()) ?? null)
    : chooseWeight(file, attributes, 'source,target');
  if (wanted !== null && !chosen)
    throw new InputError(
      `the edges have no ${quoted(wanted)}; they have ${attributes.map(({ name }) => quoted(name)).join(', ') || 'no attributes'}`,
    );
  file.columns = ['source', 'target', ...(chosen ? [chosen.name] : [])];
  return chosen;
}
