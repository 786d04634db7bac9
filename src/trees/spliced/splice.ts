// Lemma 3.2: a greedy tree over pieces. A piece offers the lightest of its vertices' offers.
import {
  concatenate,
  type OfferRequest,
  type Offers,
  type OfferSource,
  type Parents,
  runningTotals,
} from '../../graphs/offers.js';
import { type Batch, perTrial } from '../../graphs/trial-batch.js';
import { VertexSet } from '../../graphs/vertex-set.js';
import { KEY_COUNT, MAX_KEY } from '../../math/philox.js';
import { DeviceError } from '../../model/errors.js';
import { depthBound, greedyProblem } from '../../model/spec.js';
import { planLevels } from '../../plan/plan-levels.js';
import { selectLightest } from '../greedy/select.js';
import { PieceOffers } from './piece-offers.js';
import type { Pieces } from './slice.js';

export interface SpliceEdge {
  /** The piece's representative. */
  vertex: number;
  parent: number;
  draw: number;
}

/** Plans are reused, because trials have much the same numbers of pieces. */
const plans = new Map<string, number[]>();
const MOST_PLANS = 5000;

/** The sizes of every level, the last included. */
function levelSizes({ spec }: Batch, roots: number, openPieces: number): number[] {
  if (openPieces === 0) return [];
  const depth = (depthBound(spec) ?? 0) - (spec.slice ?? 0);
  const rule = spec.levels === 'paper' ? 'paper' : 'optimal';
  const name = `${rule} ${roots} ${openPieces} ${depth}`;
  const n = roots + openPieces;
  const sizes = plans.get(name) ?? planLevels({ ...greedyProblem(spec), n, terminals: n }, depth, rule);
  if (plans.size === MOST_PLANS) plans.clear();
  plans.set(name, sizes);
  return [...sizes, sizes.reduce((left, size) => left - size, openPieces)].filter((size) => size > 0);
}

function toParents(levels: number[][]): Parents {
  return {
    starts: runningTotals(levels.map((level) => level.length)),
    members: concatenate(levels.map((level) => Uint32Array.from(level).sort())),
  };
}

/** A uniform key below which `wanted` of `open` pieces nearly always have an offer. */
function likelyKey(wanted: number, open: number, smallestPiece: number): number {
  const share = (wanted + 5 * Math.sqrt(wanted) + 5) / open;
  const rate = share < 1 ? -Math.log(1 - share) : Math.log(open) + 5;
  return Math.min(MAX_KEY, Math.floor((1 - Math.exp(-rate / smallestPiece)) * KEY_COUNT));
}

/** Joins each trial's pieces to its `roots`, and returns the edges that do it. */
export async function splice(
  batch: Batch,
  source: OfferSource,
  sliced: Pieces[],
  roots: number[][],
): Promise<SpliceEdge[][]> {
  const open = new VertexSet(batch.spec.n, batch.trials);
  const pieces = new PieceOffers(sliced, open, source.tiesByEnds);
  roots.forEach((level, slot) => level.forEach((vertex) => pieces.join(slot, vertex)));
  const sizes = roots.map((level, slot) => levelSizes(batch, level.length, pieces.openCounts[slot]));
  const edges = perTrial(batch, (): SpliceEdge[] => []);
  const smallestPiece = Math.floor((batch.spec.slice ?? 0) / 2) + 1;

  const lightest = async (request: OfferRequest, wanted: Int32Array): Promise<Offers | null> =>
    selectLightest(await pieces.lightestOfEach(source.offers(request)), wanted, open.stride, source.tiesByEnds);

  for (let level = 1, previous = roots; pieces.openCounts.some(Boolean); level++) {
    const wanted = Int32Array.from(sizes, (plan) => plan[level - 1] ?? 0);
    const openPerTrial = pieces.closeJoined() / batch.trials;
    const request = { level, open, openPerTrial, parents: toParents(previous), highKey: MAX_KEY };
    const keys = wanted.reduce(
      (most, count, slot) =>
        count > 0 ? Math.max(most, likelyKey(count, pieces.openCounts[slot], smallestPiece)) : most,
      0,
    );
    const highKey = Math.min(MAX_KEY, Math.floor(keys * (batch.tuning.scanFactor ?? 1)));
    const taken =
      (source.uniformKeys ? await lightest({ ...request, highKey }, wanted) : null) ??
      (await lightest(request, wanted));
    if (!taken) throw new DeviceError('a piece made no offer: this device computes wrongly (try `hoptree doctor`)');

    const next = perTrial(batch, (): number[] => []);
    source.accept(request, taken).forEach((draw, offer) => {
      const slot = Math.floor(taken.records[3 * offer] / open.stride);
      const vertex = taken.records[3 * offer] - slot * open.stride;
      pieces.join(slot, vertex);
      next[slot].push(vertex);
      edges[slot].push({ vertex, parent: taken.records[3 * offer + 2], draw });
    });
    previous = next;
  }
  return edges;
}
