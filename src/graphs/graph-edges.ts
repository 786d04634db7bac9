// A graph's edges straight from the definitions, with no kernel involved.
import { PairSet } from '../math/pair-set.js';
import { drawn, KEY_COUNT, keyToUniform, type Seeded, splitSeed } from '../math/philox.js';
import { formatCount, onlyKnownOptions, shown, wholeNumber } from '../model/checks.js';
import { drawTile, refineKey, tileByte } from '../model/dense-graph.js';
import { InputError } from '../model/errors.js';
import { weightFunction } from '../model/laws.js';
import { arrivalCounter, arrivalTime, drawArrival } from '../model/lazy-graph.js';
import { LIMITS } from '../model/limits.js';
import type { Edges } from '../model/sparse-graph.js';
import type { Problem } from '../model/spec.js';
import { checkSize } from '../plan/footprint.js';
import { resolveLaw, resolveSpec } from '../plan/resolve-spec.js';

export interface GraphOptions extends Pick<Problem, 'n' | 'seed' | 'graph' | 'weights'> {
  /** Default: 0. */
  trial?: number | null;
  /** Only edges lighter than this. Default: all. */
  below?: number | null;
}

interface Export {
  n: number;
  seed: Seeded;
  trial: number;
  below: number;
  weightOf: (draw: number) => number;
}

const EDGES_PER_CHUNK = 1 << 14;

function noEdges(): Edges {
  return { u: [], v: [], weight: [] };
}

function push(edges: Edges, u: number, v: number, weight: number): void {
  edges.u.push(u);
  edges.v.push(v);
  edges.weight.push(weight);
}

/** How many keys have a weight below the bound. */
function keysBelow(below: number, weightOfUniform: (uniform: number) => number): number {
  let count = 0;
  for (let step = KEY_COUNT; step >= 1; step /= 2) {
    if (count + step <= KEY_COUNT && weightOfUniform(keyToUniform(count + step - 1)) < below) count += step;
  }
  return count;
}

/** In order of (u, v). */
function* denseEdges({ n, seed, trial, below, weightOf }: Export, lightKeys: number): Generator<Edges> {
  const tile = new Uint32Array(4);
  const highByte = Math.floor(lightKeys / (KEY_COUNT / 256));
  for (let rowTile = 0; 4 * rowTile < n; rowTile++) {
    const rows = [noEdges(), noEdges(), noEdges(), noEdges()];
    for (let columnTile = rowTile; 4 * columnTile < n; columnTile++) {
      drawTile(seed, trial, rowTile, columnTile);
      tile.set(drawn);
      for (let cell = 0; cell < 16; cell++) {
        const u = 4 * rowTile + (cell >> 2);
        const v = 4 * columnTile + (cell & 3);
        const topByte = tileByte(tile, u, v);
        if (topByte > highByte || u >= v || v >= n) continue;
        const weight = weightOf(keyToUniform(refineKey(seed, trial, u, v, topByte)));
        if (weight < below) push(rows[u & 3], u, v, weight);
      }
    }
    yield* rows.filter((row) => row.u.length > 0);
  }
}

/** Lightest first. */
function* lazyEdges({ n, seed, trial, below, weightOf }: Export, expected: number): Generator<Edges> {
  const countArrivals = arrivalCounter(seed, n);
  const seen = new PairSet(expected);
  for (let band = 0; seen.size < (n * (n - 1)) / 2 && weightOf(arrivalTime(band, 0, n)) < below; band++) {
    // Sorting (key, index) as one 64-bit number keeps memory at 8 bytes an arrival.
    const order = new BigUint64Array(countArrivals(trial, band));
    const halves = new Uint32Array(order.buffer);
    for (let index = 0; index < order.length; index++) {
      drawArrival(seed, trial, band, index, n);
      halves[2 * index] = index;
      halves[2 * index + 1] = drawn[2];
    }
    order.sort();
    for (let first = 0; first < order.length; first += EDGES_PER_CHUNK) {
      const edges = noEdges();
      for (let rank = first; rank < Math.min(order.length, first + EDGES_PER_CHUNK); rank++) {
        drawArrival(seed, trial, band, halves[2 * rank], n);
        const u = Math.min(drawn[0], drawn[1]);
        const v = Math.max(drawn[0], drawn[1]);
        const weight = weightOf(arrivalTime(band, drawn[2], n));
        if (weight < below && u !== v && seen.add(u, v)) push(edges, u, v, weight);
      }
      if (edges.u.length > 0) yield edges;
    }
  }
}

/** The edges of one trial's graph, in chunks. Bad options throw here, not on the first chunk. */
export function graphEdges(options: GraphOptions): Iterable<Edges> {
  onlyKnownOptions(options, ['n', 'seed', 'graph', 'weights', 'trial', 'below']);
  const { n, seed, graph, weights } = options;
  const spec = resolveSpec({ n, seed, graph, weights });
  checkSize(spec, false);
  const below: unknown = options.below ?? Infinity;
  if (typeof below !== 'number' || !(below > 0))
    throw new InputError(`below must be a positive number, got ${shown(below)}`);
  const law = resolveLaw(weights);
  const common = {
    n,
    seed: splitSeed(spec.seed),
    trial: wholeNumber('trial', options.trial ?? 0, 0, LIMITS.trialNumber),
    below,
  };
  const lightKeys = keysBelow(below, weightFunction(law, 'uniform'));
  if (spec.graph === 'dense') return denseEdges({ ...common, weightOf: weightFunction(law, 'uniform') }, lightKeys);

  const expected = (((n * (n - 1)) / 2) * lightKeys) / KEY_COUNT;
  if (expected > LIMITS.lazyExportEdges) {
    throw new InputError(
      `that is about ${formatCount(expected)} edges, and a lazy graph exports at most ` +
        `${formatCount(LIMITS.lazyExportEdges)}: give a smaller value for below`,
    );
  }
  return lazyEdges({ ...common, weightOf: weightFunction(law, 'exponential') }, expected);
}
