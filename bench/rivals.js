// The commands of those programs in rivals/ that must be handed their input.
import { readFileSync } from 'node:fs';
import { graphEdges } from '../dist/node.js';
import { firstNumbers } from '../test/support/seeded-graphs.js';
import { native, written } from './measure.js';

const LIGHT_DEGREE = 16;

/** Max-sum gets the light edges and the root's. Returns the function from a number of sweeps to its command. */
export function maxSumRival(n, depth) {
  const [rootEdges] = graphEdges({ n });
  const chunks = [...graphEdges({ n, below: LIGHT_DEGREE / n }), rootEdges];
  const lines = chunks.flatMap(({ u, v, weight }) => weight.map((w, i) => `${u[i]} ${v[i]} ${w}`));
  const [rival, file] = [native('max-sum'), written(`light${n}.txt`, lines)];
  return (sweeps) => rival(file, n, depth, sweeps);
}

/** A file of id,x,y or of u,v,weight, numbered from 1. */
function matrixOf(file) {
  const [header, ...lines] = readFileSync(file, 'utf8').trim().split('\n');
  const rows = lines.map((line) => line.split(',').map(Number));
  if (header.startsWith('id'))
    return rows.map(([, x, y]) => rows.map((other) => Math.hypot(x - other[1], y - other[2])));
  const n = Math.max(...rows.map(([, v]) => v));
  const matrix = firstNumbers(n).map(() => Array(n).fill(0));
  for (const [u, v, weight] of rows) matrix[u - 1][v - 1] = matrix[v - 1][u - 1] = weight;
  return matrix;
}

let annealer;

/** Plain annealing, with 12,000 moves a vertex and at least 2 million. */
export function annealRival(file, kind, bound, root = 1) {
  const matrix = matrixOf(file);
  const input = written('matrix.txt', [matrix.length, ...matrix.map((row) => row.join(' '))]);
  annealer ??= native('anneal');
  return annealer(input, kind, bound, root - 1, Math.max(2e6, 12_000 * matrix.length));
}
