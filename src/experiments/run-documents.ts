// The JSON that `run --json` and the demo write: runs, each with a list of trials, alone or in a list, on any lines.
import { InputError } from '../model/errors.js';
import type { RunResult } from '../model/result.js';
import { cellOf } from './record.js';

/** Where an outermost object lies, and where its list of trials and each trial in it do. */
interface Span {
  start: number;
  end: number;
  list?: { start: number; end: number; bounds: number[] };
}

const [QUOTE, BACKSLASH, OPEN_OBJECT, CLOSE_OBJECT, OPEN_LIST, CLOSE_LIST] = Buffer.from('"\\{}[]');
const BETWEEN_OBJECTS = new Set(Buffer.from('[], \t\r\n\uFEFF'));

/** Tells such JSON from a line of a result file, by its first line. */
export function opensRuns(line: string): boolean {
  return /^\s*(\[|\{\s*$)/.test(line) || line.includes('"trials":');
}

/** A million trials make too long a text to parse at once, so this finds the parts to parse. */
function* outermostObjects(bytes: Buffer): Generator<Span> {
  let span: Span = { start: 0, end: 0 };
  let [depth, listsOpen, nameStart, nameEnd] = [0, 0, 0, 0];
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    const bounds = span.list?.end === 0 ? span.list.bounds : null;
    if (depth === 0 && byte !== OPEN_OBJECT) {
      if (!BETWEEN_OBJECTS.has(byte)) throw new InputError('it is not JSON that hoptree wrote');
      listsOpen += Number(byte === OPEN_LIST) - Number(byte === CLOSE_LIST);
    } else if (byte === QUOTE) {
      for (nameStart = ++at; at < bytes.length && bytes[at] !== QUOTE; at++) if (bytes[at] === BACKSLASH) at++;
      nameEnd = at;
    } else if (byte === OPEN_OBJECT || byte === OPEN_LIST) {
      if (depth === 0) span = { start: at, end: 0 };
      if (depth === 1 && byte === OPEN_LIST && bytes.toString('utf8', nameStart, nameEnd) === 'trials')
        span.list = { start: at, end: 0, bounds: [] };
      if (depth++ === 2) bounds?.push(at);
    } else if (byte === CLOSE_OBJECT || byte === CLOSE_LIST) {
      if (--depth === 2) bounds?.push(at + 1);
      if (depth === 1 && bounds && span.list) span.list.end = at + 1;
      if (depth === 0) yield { ...span, end: at + 1 };
    }
  }
  if (depth > 0 || listsOpen > 0) throw new InputError('its JSON is cut short');
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new InputError('it is not JSON');
  }
}

/** Each trial, as a line of a result file would hold it. Such lines may lie among the runs. */
export function* trialsOfRuns(bytes: Buffer): Generator<unknown> {
  const text = (start: number, end: number): string => bytes.toString('utf8', start, end);
  for (const { start, end, list } of outermostObjects(bytes)) {
    if (!list) {
      yield parseJson(text(start, end));
      continue;
    }
    const { format, spec, revision, device } = parseJson(
      `${text(start, list.start)}[]${text(list.end, end)}`,
    ) as Partial<RunResult>;
    const run = { format, spec: spec && cellOf(spec), revision, seed: spec?.seed, device };
    for (let i = 0; i < list.bounds.length; i += 2)
      yield { ...run, ...(parseJson(text(list.bounds[i], list.bounds[i + 1])) as object) };
  }
}
