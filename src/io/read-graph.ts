import { InputError } from '../model/errors.js';
import type { GraphFile } from './graph-file.js';
import { readEdgeList } from './read-edge-list.js';
import { isStp, readStp } from './read-stp.js';
import { readLines } from './text.js';
import type { DecimalMark } from './weights.js';

export interface ReadOptions {
  encoding?: string;
  decimal?: DecimalMark;
}

/** Reads a graph in any of the formats. The content decides which, not the file's name. */
export function readGraph(bytes: Uint8Array, { encoding, decimal }: ReadOptions = {}): GraphFile {
  const lines = readLines(bytes, encoding);
  if (lines.length === 0) throw new InputError('the file is empty');
  return isStp(lines) ? readStp(lines, decimal) : readEdgeList(lines, decimal);
}

/** Two vertex names that differ only in letter case or character width, which is often a slip. Null if there are none. */
export function lookalikeNames({ edges }: GraphFile): [string, string] | null {
  const names = new Set<string>();
  for (const { u, v } of edges) names.add(u).add(v);
  const firstSpelling = new Map<string, string>();
  for (const name of names) {
    const folded = name.normalize('NFKC').toLowerCase();
    const first = firstSpelling.get(folded);
    if (first !== undefined) return [first, name];
    firstSpelling.set(folded, name);
  }
  return null;
}
