// Which character parts a table's fields.
import { coordinateColumns, endPairs } from '../column-names.js';
import { splitter } from '../fields.js';
import { GEOMETRY } from '../formats/wkt.js';
import { type SeparatorName, SEPARATORS } from '../graph-file.js';
import { isNumber } from '../numbers.js';
import { mostCommon } from './columns.js';

/** In the order in which they are tried. Names and numbers hold the later ones more often. */
const ORDER: SeparatorName[] = ['tab', 'semicolon', 'comma', 'bar', 'space'];

const isRecord = (fields: string[]): boolean => (fields.length > 2 ? fields.some(isNumber) : fields.every(isNumber));
const isHeader = (fields: string[]): boolean =>
  fields.length < 50 && (endPairs(fields)[0]?.sure || coordinateColumns(fields, 'points') !== null);

/** Two names that both hold this separator: Paris, TX;Reno, NV or sp|P04637 sp|Q00987. */
const WITHIN_NAMES: Partial<Record<SeparatorName, RegExp>> = {
  comma: /^[^,;|]+, [^,;|]+[;|][^,;|]+, [^,;|]+$/,
  bar: /^([a-z]+)\|\S* \1\|/i,
};

/** Whether a field outside quotes still holds what looks like another separator. */
function hasLeftovers(unquoted: string[], name: SeparatorName): boolean {
  if (name !== 'space') return unquoted.some((field) => /;|^[\d.]+( +|\|)-?[\d.]+$/.test(field));
  const isWhole = (field: string): boolean => isNumber(field) || /^[([].*[\])]$/.test(field);
  // Names such as sp|P04637 have bars, but then both ends do.
  const hasOneBar = unquoted.filter((field) => field.includes('|')).length === 1;
  return hasOneBar || unquoted.some((field) => /[,;|]$/.test(field) || (/[,;]/.test(field) && !isWhole(field)));
}

/** How many lines pass each test when they are cut at this separator. */
function tally(lines: string[], name: SeparatorName): Record<'headed' | 'clean' | 'records' | 'even', number> {
  const split = splitter(SEPARATORS[name]);
  const cuts = lines.flatMap((text) => {
    const fields = split(text);
    if (typeof fields === 'string' || fields.length < 2) return [];
    const bare = text.replace(/"[^"]*"/g, '""');
    const unquoted = bare === text ? fields : bare.split(name === 'space' ? /\s+/ : SEPARATORS[name]);
    const isClean = !hasLeftovers(unquoted, name);
    const isRuledOut = name === 'space' ? !isClean : unquoted.some((field) => field.trim().includes('\t'));
    const cutsGeometry =
      GEOMETRY.test(bare) && !unquoted.some((field) => GEOMETRY.test(field) && /[)y]$/i.test(field.trim()));
    return isRuledOut || cutsGeometry || WITHIN_NAMES[name]?.test(bare) ? [] : [{ fields, isClean }];
  });
  const width = mostCommon(cuts.map(({ fields }) => fields.length));
  const even = cuts.filter(({ fields }) => fields.length === width);
  const records = cuts.filter(({ fields }) => isRecord(fields));
  // Prose has such words too, but not as its first two.
  const isHeaded = even.slice(0, 5).some(({ fields }) => isHeader(name === 'space' ? fields.slice(0, 2) : fields));
  const clean = records.filter(({ isClean }) => isClean).length;
  const headed = isHeaded ? (name === 'space' ? lines : cuts).length : 0;
  return { headed, clean, records: records.length, even: even.length };
}

/** The first separator that passes a test on at least half the lines, by the first test that any passes. */
export function findSeparator(lines: string[]): SeparatorName {
  const stated = /^"?sep=(.)/i.exec(lines[0] ?? '')?.[1];
  const declared = ORDER.find((name) => SEPARATORS[name] === stated);
  if (declared) return declared;
  const plain = lines.map((text) => text.replace(/\bsrid=\d+;/i, ''));
  const tallies = ORDER.map((name) => tally(plain, name));
  // Titles have spaces, so those set no standard, and must pass it by more.
  const cut = Math.max(1, ...tallies.slice(0, -1).map(({ even }) => even));
  for (const test of ['headed', 'clean', 'records', 'even'] as const) {
    const most = Math.max(...tallies.map((counts) => counts[test]));
    const passed = tallies.findIndex(
      (counts, at) => 2 * counts[test] >= Math.max(most, cut + Number(ORDER[at] === 'space')),
    );
    if (passed >= 0) return ORDER[passed];
  }
  return 'tab';
}
