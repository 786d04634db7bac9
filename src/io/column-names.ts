// What the names in a header, or of an edge's attributes, say about their meaning.
import { InputError } from '../model/errors.js';
import type { GraphFile } from './graph-file.js';
import { columnsOption, type Handled, shellWord } from './hints.js';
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

const anyOf = (...patterns: RegExp[]): RegExp => new RegExp(patterns.map(({ source }) => source).join('|'));

const axis = (names: string): RegExp =>
  new RegExp(
    `^((pos|position|coord|coordinate|point|utm|gps|geo|decimal|stop) ?)?(${names})` +
      '( ?(pos|coord|coordinate|k?m|[cm]m|ft|deg|degrees|dd))?$',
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
  anyOf(
    /\b(w|wt|weights?|costs?|length|distance|dist|km|miles|met(er|re)s)\b/,
    /\b(gewicht|kosten|distanz|entfernung|länge|poids|peso)\b/,
  ),
];
const NOT_A_WEIGHT = anyOf(
  /^(unnamed.*|x|n[or])$/,
  /\b(id|fid|key|index|idx|row|year|date|month|day|timestamp)$/,
  /\b(type|class|category|kind|group|label|name|code|layer|colou?r|osmid)$/,
);
const SCORE = anyOf(
  /\b(similarity|sim|confidence|correlation|corr|probability|prob|strength|affinity)\b/,
  /\b(capacity|bandwidth|reliability|trust|rating|jaccard|pident|profit)\b/,
  /scores?\b/,
);

/** Lower is surer. −1 if the name does not speak of a weight. */
export function weightRank(name: string): number {
  const words = wordsOf(name);
  return WEIGHT_NAMES.findIndex((pattern) => pattern.test(words));
}

/** Whether the name speaks of a measure of which more is better. */
export function isScore(name: string): boolean {
  const words = wordsOf(name);
  const isDistance = /\b(distance|dist|cost|penalty|error|risk|loss|inverse|neg|negative)\b/.test(words);
  return !isDistance && SCORE.test(words);
}

export interface Attribute extends Handled {
  name: string;
  isNumeric: boolean;
}

/** Chooses the weight among what an edge has beside its ends, and says what is in doubt. Null: each edge weighs 1. */
export function chooseWeight<Choice extends Attribute>(
  file: GraphFile,
  others: Choice[],
  ends: Handled[],
): Choice | null {
  const option = (choice?: Choice): string => columnsOption(choice ? [...ends, choice] : ends);
  const named = others.filter(({ name }) => weightRank(name) >= 0);
  const [best, rival] = named.sort((a, b) => weightRank(a.name) - weightRank(b.name));
  if (best) {
    if (
      rival?.isNumeric &&
      !wordsOf(rival.name).startsWith('reverse ') &&
      (weightRank(best.name) > 1 || weightRank(rival.name) === weightRank(best.name))
    )
      file.notice(`${quoted(best.name)} is read as the weight; for ${quoted(rival.name)}, give ${option(rival)}`);
    return best;
  }
  const numeric = others.filter(({ isNumeric }) => isNumeric);
  const possible = numeric.filter(({ name }) => !NOT_A_WEIGHT.test(wordsOf(name)));
  if (possible.length > 1) {
    const likely = possible.sort((a, b) => Number(isScore(b.name)) - Number(isScore(a.name))).slice(0, 3);
    const more = possible.length > likely.length ? ` or one of ${possible.length - likely.length} more` : '';
    throw new InputError(
      `the weight could be ${likely.map(({ name }) => quoted(name)).join(' or ')}${more}; ` +
        `give ${likely.map(option).join(' or ')}`,
    );
  }
  if (possible.length === 1) {
    file.notice(`${quoted(possible[0].name)} is read as the weight; if each edge weighs 1, give ${option()}`);
    return possible[0];
  }
  if (numeric.length > 0)
    file.notice(`each edge weighs 1; if ${quoted(numeric[0].name)} is the weight, give ${option(numeric[0])}`);
  else if (others.length > 0) file.notice(`each edge weighs 1, for ${quoted(others[0].name)} does not hold numbers`);
  return null;
}

/** The same for formats whose ends are fixed, where `columns` names only the weight. */
export function chooseAttribute<Choice extends Attribute>(file: GraphFile, attributes: Choice[]): Choice | null {
  const { columns } = file.options;
  const wanted = columns && columns.length !== 2 ? String(columns.at(-1)) : null;
  const chosen = columns
    ? (attributes.find(({ name }) => name.toLowerCase() === wanted?.toLowerCase()) ?? null)
    : chooseWeight(file, attributes, [{ handle: 'source' }, { handle: 'target' }]);
  if (wanted !== null && !chosen)
    throw new InputError(
      `the edges have no ${quoted(wanted)}; ` +
        `they have ${attributes.map(({ name }) => quoted(name)).join(', ') || 'no attributes'}`,
    );
  file.columns = ['source', 'target', ...(chosen ? [chosen.name] : [])];
  return chosen;
}

/** The column that is asked for, or else called so, as the points' names. One with no repeats comes first. */
export function chooseNames<Choice extends Handled & { name: string; values: string[] }>(
  file: GraphFile,
  columns: Choice[],
): Choice | undefined {
  const wanted = file.options.nameColumn?.toLowerCase();
  if (wanted !== undefined) {
    const chosen = columns.find(({ name, handle }) => name.toLowerCase() === wanted || handle === wanted);
    if (chosen) return chosen;
    const offer = columns
      .slice(0, 12)
      .map(({ handle }) => quoted(handle))
      .join(', ');
    throw new InputError(
      `there is no column ${quoted(wanted)} to name the points; beside the coordinates there are ${offer || 'none'}`,
    );
  }
  const called = (pattern: RegExp): Choice[] =>
    columns.filter(({ name, values }) => pattern.test(wordsOf(name)) && values.some(Boolean));
  const [name] = called(/^name$/);
  const chosen =
    called(/\b(id|name|label|node|vertex|point|city|town|station|site)\b/).find(
      ({ values }) => values.every(Boolean) && new Set(values).size === values.length,
    ) ??
    name ??
    called(/^(label|city|town|station|site)$|\bname$/).at(0) ??
    called(/^id$/).at(0);
  if (name && chosen !== name)
    file.notice(
      `the points are named by ${quoted(chosen.name)}; ` +
        `for ${quoted(name.name)}, give --name-column ${shellWord(name.handle)}`,
    );
  return chosen;
}
