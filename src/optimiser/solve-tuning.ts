// Every tuning number of the search on users' graphs. Changing one changes trees, and so needs a new `revision`.
// Work is counted in arcs looked at, and is in proportion to the effort. The figures are for the usual effort.

export const SOLVE = {
  usualEffort: 100,

  /** A graph has geometry if this share of near neighbours are among each other's first few, beyond chance. */
  geometry: { sample: 500, neighbours: 8, leastShare: 0.3 },
  /** Annealing stops if max-sum is this much ahead of its first cooling, on more vertices than this. */
  clearLead: 0.01,
  alwaysAnnealed: 300,
  /** Centres go to max-sum in the order of their quick trees. This many arcs are spent on those. */
  rankingWork: 8e6,
  mostRanked: 100,
  /** The most runs of max-sum at one centre of a small graph. */
  attempts: 12,
  /** Other centres are bounded if the bound at the tree's own closes this share of the gap. */
  worthwhileBound: 1 / 3,
  /** Where the steps end on the scale of progress. */
  progress: { geometric: 0.8, heat: 0.1, maxSum: 0.7 },

  /** First trees, grown under a price on depth that falls from `firstPrice` mean edges by `priceFactor` a round. */
  sketch: { rounds: 12, firstPrice: 8, priceFactor: 0.5, work: 3e6, mostCentres: 32 },

  /** Several short coolings from different centres, and a long one from the best of them. */
  race: {
    workPerVertex: 150_000,
    /** A sparse graph has fewer trees to choose from. */
    workPerArc: 12_000,
    /** Below `smallGraph` vertices this falls with the cube of their number. */
    leastWork: 6e6,
    smallGraph: 30,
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

  /** Before HiGHS: the effort of the layered bound, of a first look at each centre, and rounds of the cut dual. */
  proof: { effort: 300, screeningEffort: 30, narrowings: 10 },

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
    /** Rounds of Lloyd's method, on trees up to this deep, for vertices with at least this many edges. */
    relocations: 8,
    deepestRelocated: 12,
    fewestRelocatedEdges: 4,
    medianSteps: 4,
    /** A Steiner tree may use this many neighbours of each terminal and branching point. */
    spareNeighbours: 4,
    /** And under a bound, about this many other points. */
    spareHubs: 600,
    /** The search for the best centre of a star gives up after this many distances. */
    mostStarDistances: 1e9,
    /** The two roots of a double star are searched from this many starts, by steps that are halved this often. */
    starStarts: 4,
    starHalvings: 12,
  },
};

export const ANNEAL = {
  /** In 256ths. The other moves give a vertex any label. Partners are among its first `neighbours`. */
  moves: { swaps: 112, besideNeighbour: 64, steps: 48, neighbours: 8, skipsWhenAbsent: 192 },
  /** What a move costs besides the arcs that it scans. */
  arcsPerMove: 12,
  /** A vertex looks for children up to this many times the mean edge of their level. */
  reach: 4,
  /** An exchange turns round at most this many edges. */
  longestReversal: 8,
  /** The exchanges' share of the work rises with the depth, and is `mostExchanges` from depth `deep`. */
  mostExchanges: 0.5,
  deep: 24,
  /** A cooling of a Steiner tree also exchanges its paths, once for this much work for each arc. */
  pathExchanges: { workPerArc: 300, most: 32 },
  /** Until this share of its time is gone, a cooling ignores its deadline. */
  unhurriedShare: 0.3,
  fewestStages: 16,
  stageWorkPerVertex: 1000,
  /** Temperatures are in units of the spread of a vertex's first edges, which counts up to this many mean edges. */
  widestSpread: 8,
  coldest: 0.015,
  /** A path must come or go whole, so the unit grows by this times the share of vertices that are not terminals. */
  steinerHeat: 1.5,
  /** Near the centre the unit is this share of the reach, if that is more. */
  upperHeat: 0.7,
};
