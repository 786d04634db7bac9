// Every tuning number of the search on users' graphs. Changing one changes trees, and so needs a new `revision`.
// Work is counted in arcs looked at, and is in proportion to the effort. The figures are for the usual effort.

export const SOLVE = {
  usualEffort: 100,

  /** First trees, grown under a price on depth that falls from `firstPrice` mean edges by `priceFactor` a round. */
  sketch: { rounds: 12, firstPrice: 8, priceFactor: 0.5, work: 3e6, mostCentres: 32 },

  /** Several short coolings from different centres, and a long one from the best of them. */
  race: {
    workPerVertex: 150_000,
    leastWork: 1e7,
    mostWork: 1e9,
    heats: 4,
    heatShare: 0.1,
    /** With less work than this for each vertex, a cooling starts cooler in proportion. */
    fullHeatWork: 4000,
    heatTemperature: 0.4,
    finalTemperature: 0.13,
    /** For a tree that max-sum found. */
    polishTemperature: 0.05,
  },

  steiner: {
    rounds: 12,
    /** Rounds end when they have covered this many edges. */
    roundEdges: 400_000,
    annealWorkPerEdge: 6000,
    mostAnnealWork: 1.2e7,
    /** In turn, in mean edges of the tree. */
    temperatures: [0.25, 0.15, 0.4],
    /** Trees combined in a round, and the share of the annealer's work that their union gets besides. */
    combined: 5,
    combiningShare: 0.15,
    /** Weights are multiplied by up to one more than this. */
    noise: 1,
  },

  points: {
    /** A point gets as many neighbours as this many edges allow, and twice that in each higher rank, within limits. */
    edges: 600_000,
    fewestNeighbours: 6,
    mostNeighbours: 48,
    /** Edges from a point to the rank planned for its parent and the one below that, and to each other rank. */
    plannedLinks: 6,
    otherLinks: 2,
    /** A point of one rank keeps this many near ones out of the next. */
    thinning: 3,
    /** The distance to a rank is estimated from this many points. */
    sample: 500,
    /** A Steiner tree may use this many neighbours of each terminal and branching point. */
    spareNeighbours: 4,
    /** The search for the best centre of a star gives up after this many distances. */
    mostStarDistances: 1e9,
    /** The two roots of a double star are searched from this many starts, by steps that are halved this often. */
    starStarts: 4,
    starHalvings: 12,
  },
};

export const ANNEAL = {
  /** In 256ths. The other moves give a vertex any label. Partners are among its first `neighbours`. */
  moves: { swaps: 112, besideNeighbour: 64, steps: 48, neighbours: 8 },
  /** What a move costs besides the arcs that it scans. */
  arcsPerMove: 12,
  /** A vertex looks for children up to this many times the mean edge of their level. */
  reach: 4,
  /** An exchange turns round at most this many edges. */
  longestReversal: 8,
  /** The exchanges' share of the work rises with the depth, and is `mostExchanges` from depth `deep`. */
  mostExchanges: 0.5,
  deep: 24,
  fewestStages: 16,
  stageWorkPerVertex: 1000,
  /** Temperatures are in units of the spread of a vertex's first edges, which counts up to this many mean edges. */
  widestSpread: 8,
  coldest: 0.015,
  /** Near the centre the unit is this share of the reach, if that is more. */
  upperHeat: 0.7,
};
