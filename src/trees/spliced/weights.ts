import type { Batch } from '../../graphs/trial-batch.js';
import { splitSeed } from '../../math/philox.js';
import type { Scale } from '../../model/laws.js';
import type { Split } from '../../model/split.js';
import type { Tree } from '../../model/tree.js';
import type { Pieces } from './slice.js';
import type { SpliceEdge } from './splice.js';

/** Where a spliced tree's two kinds of edge come from. Weights here are still draws. */
export interface SplicedWeights {
  scale: Scale;
  baseTrees(): Promise<Tree[]>;
  /** The splice edges, each with the graph's own draw. */
  splice(sliced: Pieces[], roots: number[][]): Promise<SpliceEdge[][]>;
  /** For each vertex of each base tree, the graph's own draw for the edge to its parent. */
  ownDraws(bases: Tree[]): Promise<Float64Array[]>;
}

export function splitOf({ spec, firstTrial }: Batch, slot: number): Split {
  return { seed: splitSeed(spec.seed), trial: firstTrial + slot, epsilon: spec.split ?? 0 };
}
