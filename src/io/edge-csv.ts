// Edges as CSV. Fields are numbers, which need no quoting, and print with the digits that read back exactly.
import type { Edges } from '../model/graph-edges.js';
import type { Tree } from '../model/tree.js';

const HEADER = 'u,v,weight\n';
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
