// Every tuning number of the Steiner heuristic. Changing one changes trees, and so needs a new `revision`.
export const STEINER = {
  /** A round of reductions that drops less than this share of the edges is the last. */
  smallReduction: 0.3,
  /** The nearest-vertex test looks along this many edges for a way to another terminal. */
  onwardArcs: 16,

  mostPasses: 5,
  /** A pass that gains less than this share of the weight is the last. */
  smallGain: 1e-3,
  /** A new branching vertex joins at most this many centres. */
  mostSpokes: 5,

  /** Restarts are for small graphs: their number times the edges stays below this. */
  restartEdges: 50_000,
  mostRestarts: 6,

  /** Work is counted in arcs and parents looked at. Temperatures are in mean edges of the tree. */
  anneal: {
    workPerMove: 8,
    /** A vertex of higher degree is never removed. At most 31. */
    mostPieces: 12,
    coldest: 0.04,
    movesPerStage: 200,
    /** The last step of every tree, which takes only moves that cost nothing. */
    quenchWorkPerEdge: 30,
  },
};
