// Edges as CSV. Numbers print with the digits that read back exactly.
import { csvFormatRow } from 'd3-dsv';
import type { Edges } from '../model/sparse-graph.js';
import type { Tree } from '../model/tree.js';
import { isFormatted, isFormula, isGuarded, WHOLE } from './spellings.js';

export const HEADER = 'u,v,weight\n';
const VERTICES_PER_CHUNK = 1 << 13;

export function* graphCsv(chunks: Iterable<Edges>): Generator<string> {
  yield HEADER;
  for (const { u, v, weight } of chunks) {
    let text = '';
    for (let i = 0; i < u.length; i++) text += `${u[i]},${v[i]},${weight[i]}\n`;
    yield text;
  }
}

function* treeEdges({ parent, weight }: Tree): Generator<Edges> {
  for (let first = 0; first < parent.length; first += VERTICES_PER_CHUNK) {
    const edges: Edges = { u: [], v: [], weight: [] };
    for (let v = first; v < Math.min(parent.length, first + VERTICES_PER_CHUNK); v++) {
      if (parent[v] < 0) continue;
      edges.u.push(parent[v]);
      edges.v.push(v);
      edges.weight.push(weight[v]);
    }
    yield edges;
  }
}

/** In each row, u is v's parent. */
export function treeCsv(tree: Tree): Generator<string> {
  return graphCsv(treeEdges(tree));
}

/** A spreadsheet would run text that starts like a formula. An apostrophe before it keeps it text. */
export function inert(text: string): string {
  return isFormula(text) || isGuarded(text) ? `'${text}` : text;
}

/** The names read back as they are. */
export function* namedEdgeCsv(
  edges: readonly { u: string | number; v: string | number; weight: number }[],
): Generator<string> {
  const isNumber = (name: string | number): boolean => WHOLE.test(String(name)) || isFormatted(String(name), 'point');
  // Among numbers alone, 1.0 would be read as 1.
  const areNumbers = edges.every(({ u, v }) => isNumber(u) && isNumber(v));
  const field = (name: string): string => {
    const text = csvFormatRow([areNumbers && !WHOLE.test(name) ? `'${name}` : inert(name)]);
    // These would start a comment or a ruled line.
    return /^([#%`]|\/\/)/.test(text) ? `"${text}"` : text;
  };
  yield HEADER;
  for (const { u, v, weight } of edges) yield `${field(String(u))},${field(String(v))},${weight}\n`;
}
