// Lemma 3.2: a greedy tree over pieces. A piece offers the lightest of its vertices' offers.
import { wrongDevice } from '../../device/wrong-device.js';
import { type Batch, perTrial } from '../../graphs/trial-batch.js';
import { countFlags } from '../../math/arrays.js';
import { depthBound, greedyProblem } from '../../model/spec.js';
import { planLevels } from '../../plan/plan-levels.js';
import { lightestOf } from '../greedy/select.js';
import type { Pieces } from './slice.js';

export interface SpliceEdge {
  /** The piece's representative. */
  vertex: number;
  parent: number;
  draw: number;
}

/** An offer is three words: the vertex, the key and, on the dense graph, the parent. */
export const OFFER_WORDS = 3;

export interface SpliceLevel {
  level: number;
  /** For each trial: the level above in increasing order, and a flag for each piece that has joined. */
  parents: Uint32Array[];
  joined: Uint8Array[];
}

/** Where the pieces of a batch get their offers. */
export interface PieceOffers {
  /**
   * For each trial, the lightest offer of each open piece. With its parents' rates added up, a vertex's offer is
   * Exp(1); those above `mostTime` on that scale may be left out.
   */
  lightest(level: SpliceLevel, mostTime: number): Promise<Uint32Array[]>;
  /** Orders two offers with equal keys, by where they start. */
  tieOrder(offers: Uint32Array, a: number, b: number): number;
  edgesOf(level: SpliceLevel, slot: number, taken: Uint32Array): SpliceEdge[];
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

/** A time below which `wanted` of `open` pieces nearly always have an offer. */
function likelyTime(wanted: number, open: number, smallestPiece: number): number {
  const share = (wanted + 5 * Math.sqrt(wanted) + 5) / open;
  return (share < 1 ? -Math.log(1 - share) : Math.log(open) + 5) / smallestPiece;
}

/** Joins each trial's pieces to its `roots`, and returns the edges that do it. */
export async function splice(
  batch: Batch,
  source: PieceOffers,
  sliced: Pieces[],
  roots: number[][],
): Promise<SpliceEdge[][]> {
  const joined = sliced.map(({ count }) => new Uint8Array(count));
  roots.forEach((level, slot) => level.forEach((vertex) => (joined[slot][sliced[slot].pieceOf[vertex]] = 1)));
  const open = joined.map((flags) => flags.length - countFlags(flags));
  const sizes = roots.map((level, slot) => levelSizes(batch, level.length, open[slot]));
  const edges = perTrial(batch, (): SpliceEdge[] => []);
  const smallestPiece = Math.floor((batch.spec.slice ?? 0) / 2) + 1;

  let parents = roots.map((level) => Uint32Array.from(level));
  for (let level = 1; open.some(Boolean); level++) {
    const request = { level, parents, joined };
    const wanted = sizes.map((plan) => plan[level - 1] ?? 0);
    const choose = async (mostTime: number): Promise<Uint32Array[] | null> => {
      const chosen = (await source.lightest(request, mostTime)).map((offers, slot) =>
        lightestOf(offers, OFFER_WORDS, wanted[slot], (a, b) => source.tieOrder(offers, a, b)),
      );
      return chosen.every((offers) => offers !== null) ? chosen : null;
    };
    const likely = wanted.reduce(
      (most, count, slot) => (count > 0 ? Math.max(most, likelyTime(count, open[slot], smallestPiece)) : most),
      0,
    );
    const taken = (await choose(likely * (batch.tuning.scanFactor ?? 1))) ?? (await choose(Infinity));
    if (!taken) throw wrongDevice('a piece made no offer');

    parents = taken.map((offers, slot) => {
      const added = source.edgesOf(request, slot, offers);
      const vertices = new Uint32Array(added.length);
      added.forEach((edge, index) => {
        joined[slot][sliced[slot].pieceOf[edge.vertex]] = 1;
        vertices[index] = edge.vertex;
        edges[slot].push(edge);
      });
      open[slot] -= added.length;
      return vertices.sort();
    });
  }
  return edges;
}
