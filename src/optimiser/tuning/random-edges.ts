// Which edges of a random graph are drawn. A degree d stands for the edges up to d/n. Reaches are generous, since an
// edge that is left out weakens the bound as well as the tree.
// Each cap keeps a trial within a few gigabytes or minutes.

export const EDGES = {
  /** Up to this n the light edges are most of the graph, so all are held. Up to the second, `gap` may branch on all. */
  wholeN: 64,
  mostBranchedN: 1000,
  /** Every vertex has its edges up to this degree, plus ln(n / terminals). */
  leastDegree: 11,
  /** A level's edges are drawn up to this multiple of the greedy tree's mean edge there. */
  secondLevelReach: 12,
  lowerLevelReach: 7,
  /** And up to this multiple of the weight of a shortest path with that many edges, which few terminals take. */
  pathReach: 2,
  /** The vertices that may be at level 1: this multiple of the greedy level, and a few more. */
  firstLevel: { factor: 4, extra: 50 },
  /** A root's true edges are needed up to this multiple of that number: the bound values a few vertices that highly. */
  centreReach: 2.5,
  /** A vertex may be at a lower level if it is within this share of the reach from one that may be above it. */
  upperShare: { spanning: 0.5, steiner: 1 },
  /** When more than this share of the vertices may be at a level, choosing among them saves nothing. */
  mostUpperShare: 0.3,
  /** Caps: on a reach as an Exp(1) time, on the edges held for a level, and on those that are only gone through. */
  heaviestDraw: 4,
  mostDrawnForLevel: 20_000_000,
  mostListed: 700_000_000,
  /** Up to this many listed edges are kept in memory, and more are drawn again for each pass. */
  mostKept: 4_000_000,
  /** On the lazy graph, at most this many arrivals are searched for a centre's edges. Later ones are drawn afresh. */
  mostCentreArrivals: 2_000_000_000,
  /** Caps on the exact cases: edges for one level or a path, draws for every star, and steps for every double star. */
  mostExact: 2_100_000,
  mostStarDraws: 500_000_000,
  mostDoubleStarSteps: 15_000_000_000,
  /** On the lazy graph the last two need a table of all pairs. */
  mostTabulatedN: 6000,
  /** With more terminals than this, a tree of one level is never lighter than the edges that would be left out. */
  mostTerminalsAmongLight: 6,
};

/** The graphs on which centres are compared. Reaches are multiples of a root's greedy level 1. */
export const SHARED_EDGES = {
  /**
   * The bound for all centres at once is weak anyway. That for a few centre edges gains up to three times its reach.
   */
  sharedReach: 1.5,
  denserReach: 3,
  mostSharedWork: 6_000_000,
  /** Beyond that cap, centres are still ranked by all the edges that they would use. */
  rankedReach: 1,
  mostRankedEdges: 100_000_000,
  /** A tree of few terminals is close to separate paths, so those rank its centres better than light edges do. */
  mostTerminalsForPaths: 64,
  mostPathWork: 200_000_000,
};
