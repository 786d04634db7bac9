// A centre takes far heavier edges than any other vertex, so all of its edges are fetched.
import type { Batch } from '../graphs/trial-batch.js';
import { drawn, keyToUniform, philox, splitSeed, Stream } from '../math/philox.js';
import { denseKey } from '../model/dense-graph.js';
import { arrivalCounter, arrivalTime, drawArrival, keyToExponential } from '../model/lazy-graph.js';
import type { EdgeGatherer } from '../model/sparse-graph.js';

/** Adds the draws of every edge at `roots`. On the lazy graph, those after `bands` bands are drawn afresh. */
export async function addCentreEdges(
  { spec, runner }: Batch,
  trial: number,
  roots: number[],
  bands: number,
  edges: EdgeGatherer,
): Promise<void> {
  const { n } = spec;
  const seed = splitSeed(spec.seed);
  const lateTime = (u: number, v: number): number => {
    philox(seed, trial, Math.min(u, v), Stream.unseenPart, Math.max(u, v));
    return bands / n + keyToExponential(drawn[1]);
  };
  for (const root of roots) {
    for (let v = 0; v < n; v++)
      edges.add(root, v, spec.graph === 'dense' ? keyToUniform(denseKey(seed, trial, root, v)) : lateTime(root, v));
  }
  if (spec.graph === 'dense') return;

  const countArrivals = arrivalCounter(seed, n);
  const [first, last] = [roots[0], roots[roots.length - 1]];
  for (let band = 0; band < bands; band++) {
    for (let index = countArrivals(trial, band) - 1; index >= 0; index--) {
      drawArrival(seed, trial, band, index, n);
      if (drawn[0] === first || drawn[1] === first || drawn[0] === last || drawn[1] === last)
        edges.add(drawn[0], drawn[1], arrivalTime(band, drawn[2], n));
    }
    if (n > 1000) await runner.drain();
  }
}
