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
  /** The draw by which the base tree chose an edge, if its own draw has taken that one's place. */
  baseDraw?(slot: number, u: number, v: number): number;
  /** The splice edges, each with the graph's own draw. */
  splice(sliced: Pieces[], roots: number[][]): Promise<SpliceEdge[][]>;
  /** Gives the base trees' edges the graph's own draws, if they were chosen by others. */
  takeOwnDraws?(bases: Tree[]): Promise<void>;
}

export function splitOf({ spec, firstTrial }: Batch, slot: number): Split {
  return { seed: splitSeed(spec.seed), trial: firstTrial + slot, epsilon: spec.split ?? 0 };
}
