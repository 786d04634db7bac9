// A centre takes far heavier edges than any other vertex, so it gets an edge to every one.
import { LazyEdges } from '../../../graphs/lazy-edges.js';
import type { Batch } from '../../../graphs/trial-batch.js';
import { drawn, keyToUniform, philox, splitSeed, Stream } from '../../../math/philox.js';
import { log1p } from '../../../math/portable-math.js';
import { denseKey } from '../../../model/dense-graph.js';
import { keyToExponential } from '../../../model/lazy-graph.js';
import type { Spec } from '../../../model/spec.js';

/**
 * The draws of each root's edges, in a batch of one trial. The lazy graph's arrivals come in no order of vertices, so
 * only `bands` bands are searched.
 * An edge that is not found there gets a stand-in, with the law that it has given that.
 */
export async function centreDraws(batch: Batch, roots: readonly number[], bands: number): Promise<Float64Array[]> {
  const { spec, firstTrial: trial } = batch;
  const { n } = spec;
  const seed = splitSeed(spec.seed);
  const drawOf = (root: number, v: number): number => {
    if (spec.graph === 'dense') return keyToUniform(denseKey(seed, trial, root, v));
    philox(seed, trial, Math.min(root, v), Stream.unseenPart, Math.max(root, v));
    return bands / n + keyToExponential(drawn[1]);
  };
  const rows = roots.map((root) => new Float64Array(n).map((_, v) => (v === root ? Infinity : drawOf(root, v))));
  if (spec.graph === 'dense') return rows;

  const watched = Int32Array.from(roots);
  for await (const { ends, draws } of new LazyEdges(batch).arrivalsAt(bands, watched)) {
    for (let end = 0; end < ends.length; end++) {
      const row = rows[roots.indexOf(ends[end])] as Float64Array | undefined;
      if (row) row[ends[end ^ 1]] = Math.min(row[ends[end ^ 1]], draws[end >> 1]);
    }
  }
  return rows;
}

/**
 * The edges at a window's root, which are exponential with the rate of all the vertices that it stands for. They are
 * stratified: the terminals take the middles of equal slices of the law, and so do the others.
 */
export function windowRootWeights({ n, terminals }: Spec, rootShare: number): Float64Array {
  return new Float64Array(n).map((_, v) => {
    const [first, end] = v < terminals ? [1, terminals] : [terminals, n];
    return v === 0 ? Infinity : -log1p(-(v - first + 0.5) / (end - first)) / (rootShare * (n - 1));
  });
}
