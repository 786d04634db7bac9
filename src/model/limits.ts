/** Stated limits. Past one, a request is refused before any work starts. */
export const LIMITS = {
  /** `auto` takes `dense` up to here. Part of the stored format. */
  autoDenseN: 30_000,
  denseN: 1_000_000,
  /** A lazy greedy tree of which only the weights are wanted. */
  lazyWeightsN: 2_000_000_000,
  /** Any lazy tree whose edges are held. */
  lazyTreeN: 150_000_000,
  splicedN: 50_000_000,
  steinerN: 10_000_000,
  bestN: 1_000_000,
  effort: 100_000,
  leastWindowN: 1000,
  leastWindowTerminals: 10,
  rootShare: [1e-8, 0.1],
  /** Below the least delta, even the weight's logarithm loses its digits. */
  estimate: {
    leastN: 1000,
    leastShare: 0.01,
    delta: [-30, 20],
    cavityDelta: 32,
    members: [1024, 1 << 20],
    error: [1e-5, 0.1],
  },
  /** Of a user's graph. */
  solveEdges: 5_000_000,
  solveVertices: 5_000_000,
  solveBounds: 1000,
  solvePoints: 500_000,
  /** The largest matrix whose pairs are within `solveEdges`. */
  matrixRows: 3162,
  /** Sums of such weights, and squares of such coordinates, stay finite. */
  weight: 1e290,
  coordinate: 1e140,
  solveBytes: 250_000_000,
  /** The lazy export remembers each pair, to drop its later arrivals. */
  lazyExportEdges: 150_000_000,
  levels: 10_000,
  trials: 1_000_000,
  trialNumber: 4_294_967_295,
} as const;
