// The numbers that steer the searches. Where a comment gives only the trade, the value was found by trial.

/** Max-sum. */
export const SEARCH = {
  /** Messages grow with the depth, and more levels than this below the shallowest feasible tree gain little. */
  usefulDepth: 24,
  /** The local search's twin has room for this many labels, and a device for this many words. */
  deepest: 1000,
  mostMessageWords: 1 << 28,
  /** Candidate edges for each vertex: the lightest, and those that the bound rates best. Shallow trees need more. */
  lightPerVertex: 2.5,
  ratedPerVertex: (depth: number): number => Math.max(3.5, 30 / depth),
  /** With no bound to rate them, this many times as many of the lightest. A tiny graph can afford them all. */
  unratedFactor: 2,
  fewestCandidates: 400,
  /** Messages have 16 bits. A typical edge gets 8 of them, or as few as 6 if the heaviest needs the room. */
  stepsPerEdge: 256,
  heaviestEdgeSteps: 16_384,
  mostCoarsening: 4,
  /** Bits of noise on each weight: enough to break ties at first, and to go another way in later attempts. */
  noiseBits: { first: 2, later: 5 },
  /** Twice the usual sweeps gain under 0.1%, and half lose 0.2%. */
  sweepsPerEffort: 1.5,
  /** The feedback of a whole run adds up to this multiple of a vertex's preferences. Shallow trees settle sooner. */
  reinforcement: (depth: number): number => (depth <= 4 ? 0.5 : 1),
  /**
   * Each decoding is a round trip, and on a small graph also a fresh chance. Its local search ends within six rounds.
   */
  decodings: { small: 16, large: 5 },
  rounds: 6,
  /** Now and then an upper vertex has not settled by the end. That costs 0.4%, and deep windows differ by less. */
  windowOvertime: 2,
  /** A user's small graph gets several attempts, since they differ most there. In layered edges. */
  attemptWork: 50_000,
  mostAttempts: 12,
  /** The kernels take their scale from the best tree, and are too coarse if it falls by this factor. */
  rescaleGain: 2,
};

/** What the host does to the labels of max-sum. */
export const MEND = {
  /** On more arcs, mending every decoding would take longer than the kernels. */
  mostArcs: 100_000,
  /** In mean edges. Hardly any edge of a good tree is heavier, so a detour is sought round one that is. */
  heavyEdge: 4,
  /** After a gain of this share the mean has fallen, and more edges count as heavy. */
  largeGain: 0.1,
  /**
   * An edge twice as heavy as any in the first tree is a stray. Sinking its vertex may strand others, for a few passes.
   */
  strayEdge: 2,
  sinkingPasses: 3,
  /** So that a dense graph cannot make detours slow. The few paths of a few terminals share some passes over it. */
  mostDetourArcs: 4000,
  sharedDetourPasses: 10,
  exchangePasses: 5,
  /** Moves that cost nothing run out within a few sweeps. */
  sketchSweeps: 3,
  quenchSweepsPerEffort: 0.1,
  /** Annealing helps only where it can afford a hundred sweeps. Attempts take the temperatures in turn. */
  anneal: { mostArcs: 10_000, mostWorkPerEffort: 10_000, workPerArc: 10, temperatures: [0.1, 0.2] },
};

export const FIRST_TREES = {
  /** More levels than these hardly make either tree lighter. */
  greedyLevels: 8,
  scatteredLevels: 5,
  /** With more edges than this for each vertex, the shallowest tree is far too heavy to show. */
  denseDegree: 30,
  /** These take less time than sorting such a graph's edges did. */
  quenchSweeps: 30,
  /** The price on depth starts at 8 mean edges, which keeps the tree shallow, and is halved until it is negligible. */
  rounds: 12,
  firstPrice: 8,
  priceFactor: 0.5,
  /** In arcs: a few hundredths of a second. */
  work: 3e6,
  mostCentres: 32,
};

/** In the plane most near neighbours are among each other's first few, and in a random graph hardly any are. */
export const GEOMETRY = { sample: 500, neighbours: 8, leastShare: 0.3 };

export const ANNEAL = {
  /** In 256ths. The other moves give a vertex any label. Partners are among its first `neighbours`. */
  moves: { swaps: 112, besideNeighbour: 64, steps: 48, neighbours: 8, skipsWhenAbsent: 192 },
  /** Measured: what a move costs besides the arcs that it scans. */
  arcsPerMove: 12,
  /** In mean edges of the level below. Children that are further away are hardly ever gained. */
  reach: 4,
  /** An exchange that turns round more edges seldom fits the bound. */
  longestReversal: 8,
  /** Labels move a deep branch only slowly, so the exchanges' share of the work rises with the depth. */
  mostExchanges: 0.5,
  deep: 24,
  /** Exchanging a Steiner tree's paths costs some tens of passes, so it is done rarely. */
  pathExchanges: { workPerArc: 300, most: 32 },
  /** A slow start is no reason to hurry, so a cooling ignores its deadline until this share of its time is gone. */
  unhurriedShare: 0.3,
  /** A stage ends with a pass over the graph, which should be a small part of it. */
  fewestStages: 16,
  stageWorkPerVertex: 1000,
  /** Temperatures are in the spread of a vertex's first edges. An outlier's counts for at most 8 mean edges. */
  widestSpread: 8,
  /** Nothing moves below this. */
  coldest: 0.015,
  /** A path must come or go whole, so the unit grows by this times the share of vertices that are not terminals. */
  steinerHeat: 1.5,
  /** The long edges near the centre would be frozen from the start, so their unit is this share of their reach. */
  upperHeat: 0.7,
};

export const STEINER_SEARCH = {
  /** Up to this depth the unbounded tree is hardly ever shallow enough. A trial then seeks it only on a small graph. */
  shallow: { depth: 10, mostEdges: 30_000 },
  /**
   * Together about two seconds, after which the hard instances gain little.
   * Rounds end when they have covered these edges.
   */
  rounds: 12,
  roundEdges: 400_000,
  annealWorkPerEdge: 6000,
  mostAnnealWork: 1.2e7,
  /** In mean edges, and in turn, since no one of them suits all graphs. */
  temperatures: [0.25, 0.15, 0.4],
  /**
   * The union of more trees no longer reduces to a small graph. Their weights are up to doubled, so that they differ.
   */
  combined: 5,
  combiningShare: 0.15,
  noise: 1,
  /** About a second on a network of 2,700 roads. Hotter is no better. */
  rehang: { mostArcs: 1e5, workPerEffort: 1e5, workPerArc: 20, temperature: 0.3 },
};

/** Each pass of shortest paths costs about one MST. The first two give nearly all the gain. */
export const PATHS = { mostPasses: 4, smallGain: 0.002 };

/** Point sets whose pairs are too many to hold. */
export const POINTS = {
  /** The annealer's work covers about this many edges. A point gets twice the neighbours in each higher rank. */
  edges: 600_000,
  fewestNeighbours: 6,
  mostNeighbours: 48,
  /** Most points hang from the rank that was planned for them, or the one below it, so those get the most edges. */
  plannedLinks: 6,
  otherLinks: 2,
  /** Keeping three near points out of the next rank makes it a few times smaller. */
  thinning: 3,
  /** Enough for the distance to a rank, to a few percent. */
  sample: 500,
  /** Lloyd's method has converged by then. It gains only on shallow trees, and at vertices with several edges. */
  relocations: 8,
  medianSteps: 4,
  deepestRelocated: 12,
  fewestRelocatedEdges: 4,
  /**
   * A Steiner tree gains little from more points than these: near its own, and all over the set for its upper levels.
   */
  spareNeighbours: 4,
  spareHubs: 600,
  /** About ten seconds. */
  mostStarDistances: 1e9,
  /** A double star has few local optima. Its roots' steps are halved down to the spacing of a large set. */
  starStarts: 4,
  starHalvings: 12,
};
