// Every number that tunes the bound and the search at a centre. Changing one changes results: raise REVISION with it.
// None depends on the device. Work is counted in layered edges: edges × depth.

export const USUAL_EFFORT = 100;
export const PARTS = { mostAskedWork: 4e11, mostBytes: 5e8, mostTogether: 32 };

export const BOUND = {
  nanosecondsPerEffort: 4,
  nanosecondsPerEdgeDrawn: 100,
  overhead: 2000,
  stepsBetweenProofs: 20,
  setupEffort: 8,
  stepsPerEffort: 1.5,
  /** Up to this much work a problem gets more steps, and is proved every few of them so that it can stop early. */
  small: { work: 60_000, stepsPerEffort: 3, stepsBetweenProofs: 20 },
  /** From this much work, a watcher is told of this many bounds on the way. */
  long: { work: 20_000_000, reports: 2 },
  /** Past these the layered model is not tried. Its values must fit the 128 MiB that every device can bind. */
  mostWork: 150_000_000,
  mostValues: 1 << 25,
  deepest: 100,
  /** Deeper than this it seldom beats the bound for any depth, so it may cost only this much work. */
  deep: { depth: 24, mostWork: 10_000_000 },

  /** A terminal's first price lies this far from its lightest edge toward the tree's weight for each terminal. */
  firstPrice: 0.4,
  /** The width of max(0, ·)'s rounded corner, in the tree's weight for each terminal. It falls geometrically. */
  firstWidth: 0.2,
  /** The last width is this divided by the steps, within the range. */
  lastWidthTimesSteps: 1.6,
  lastWidthRange: [0.004, 0.06],
  /** An arc above more terminals than this moves them all, so its corner is wider, by this power of their number. */
  narrowBranch: 4,
  wideningPower: 0.5,
  /** The same for the choice among centres. */
  centreWideningPower: 0.8,
  /** In widths. */
  stride: 0.07,
  momentum: 0.9,
} as const;

export const SEARCH = {
  rehang: { mostArcs: 1e5, workPerEffort: 1e5, workPerArc: 20, temperature: 0.3 },
  scatteredLevels: 5,
  quenchSweepsPerEffort: 0.1,
  mostAttempts: 12,
  anneal: { mostArcs: 10_000, mostWorkPerEffort: 10_000, workPerArc: 10, temperatures: [0.1, 0.2] },
  /** Max-sum looks no deeper than this much below the shallowest feasible tree. */
  usefulDepth: 24,
  /** The local search's twin has room for this many labels. */
  deepest: 1000,
  mostMessageWords: 1 << 28,
  /** Candidate edges for each vertex: the lightest, and those that the bound rates best. Shallow trees need more. */
  lightPerVertex: 2.5,
  ratedPerVertex: (depth: number): number => Math.max(3.5, 30 / depth),
  /** With no bound to rate them, this many times as many of the lightest. */
  unratedFactor: 2,
  fewestCandidates: 400,

  /** The kernels' integers divide a typical edge into this many steps. */
  stepsPerEdge: 256,
  /** Messages have 16 bits, so steps grow with the tree's heaviest edge, up to this many times. */
  heaviestEdgeSteps: 16_384,
  mostCoarsening: 4,
  /** Bits of noise on each weight: enough to break ties at first, and to go another way in later attempts. */
  noiseBits: { first: 2, later: 5 },
  sweepsPerEffort: 1.5,
  /** The feedback of a whole run adds up to this multiple of a vertex's preferences. Shallow trees settle sooner. */
  reinforcement: (depth: number): number => (depth <= 4 ? 0.5 : 1),

  /** Labels are decoded this many times, evenly over the last two thirds of the sweeps. */
  decodings: { small: 16, large: 5 },
  /**
   * A window goes on for this many more decodings. Now and then an upper vertex has not yet settled on a parent, which
   * costs 0.4%, and deep windows differ by less than that.
   */
  windowOvertime: 2,
  /** Rounds of local search after each. */
  rounds: 6,
  /** Up to this many arcs the host mends every decoding. On a larger graph it mends the lightest. */
  mostArcsMended: 100_000,
  /** In mean edges of the tree: a detour is sought round an edge heavier than this. */
  heavyEdge: 4,
  /** An edge this many times heavier than any in the first tree is a stray, and its vertex is sunk. */
  strayEdge: 2,
  sinkingPasses: 3,
  /** After a gain of this share the mean has fallen, and more edges count as heavy. */
  largeGain: 0.1,
  /** A search for a detour gives up after this many arcs, so that a dense graph cannot make it slow. */
  mostDetourArcs: 4000,
  /** With few terminals there are few bare paths, and their searches share this many passes over the graph. */
  sharedDetourPasses: 10,
  exchangePasses: 5,
  /** More levels than this hardly make the greedy tree lighter. */
  greedyLevels: 8,

  /** Small graphs get annealing on the host, of about this many arcs for each unit of effort. */
  annealArcsPerEffort: 10_000,
  mostAnnealSweepsPerEffort: 10,
  /** A small graph gets more attempts, up to this much work, if its caller allows them. */
  attemptWork: 50_000,
  /** A centre is bounded and searched again if the search made the best tree this many times lighter. */
  rescaleGain: 2,
  /** Up to this depth the unbounded Steiner tree and its bound are of no use, and sought only among this many edges. */
  steiner: { depth: 10, mostEdges: 30_000 },
  /** Up to this many arcs, the first tree is the best of several. */
  mostArcsSketched: 100_000,
  sketchSweeps: 3,
} as const;

/** Which edges of a random graph are drawn. A degree d stands for the edges up to d/n. */
export const EDGES = {
  mostBranchedN: 1000,
  /** Up to this n the whole graph is held. */
  wholeN: 64,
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
  /** When more than this share of the vertices may be at a level, all of them get its edges. */
  mostUpperShare: 0.3,
  /** Caps: on a reach as an Exp(1) time, on the edges held for a level, and on those that are only gone through. */
  heaviestDraw: 4,
  mostDrawnForLevel: 20_000_000,
  mostListed: 700_000_000,
  /** Up to this many listed edges are kept in memory, and more are drawn again for each pass. */
  mostKept: 4_000_000,
  /** On the lazy graph, at most this many arrivals are searched for a centre's edges. Later ones are drawn afresh. */
  mostCentreArrivals: 2_000_000_000,
  /** A tree of one level, or a path, is solved exactly if that needs no more edges than this. */
  mostExact: 2_100_000,
  /** Every star is weighed if that takes no more draws than this. */
  mostStarDraws: 500_000_000,
  /** And every double star, in this many steps. */
  mostDoubleStarSteps: 15_000_000_000,
  /** On the lazy graph those two need a table of all pairs. */
  mostTabulatedN: 6000,
  /** With more terminals than this, a tree of one level is never lighter than the edges that would be left out. */
  mostTerminalsAmongLight: 6,
} as const;

/** The choice of a centre in a random graph, under a diameter bound. */
export const CENTRES = {
  mostRanked: 100,
  rankingWork: 8e6,
  searchToBound: 2,
  effortGrowth: 4,
  mostShare: 16,
  leastGain: 0.3,
  glance: 0.14,
  fewestGrouped: 2,
  firstGroupShare: 0.33,
  denserReach: 3,
  refiningWork: 4e8,
  /** The bound for all centres at once sees the edges up to this multiple of a root's greedy level 1, within the cap. */
  sharedReach: 1.5,
  mostSharedWork: 6_000_000,
  /** Beyond that cap, centres are ranked by the edges up to this multiple, within a cap of their own. */
  rankedReach: 1,
  mostRankedEdges: 100_000_000,
  /** With up to this many terminals, centres are ranked by their paths to them. With more, by their light edges. */
  mostTerminalsForPaths: 64,
  mostPathWork: 200_000_000,
  /** Work for each unit of effort. A centre's own bound costs its layered edges, and an overhead. */
  boundWorkPerEffort: 30_000,
  searchWorkPerEffort: 6_000,
  overhead: 2_000,
  /** On the lazy graph, searching this many arrivals for a centre's edges costs one unit more. */
  arrivalsPerWork: 50,
  /** Centres are listed for up to this many arcs, since each may take a pass over the graph. */
  mostListingWork: 100_000_000,
  /** The first bound of each centre has this share of the effort. */
  screening: 0.25,
  /** Where not every centre can be bounded, at most this many are. */
  mostScreened: 32,
  mostSearched: 16,
} as const;

export const CUTS = {
  slackToUnit: 3,
  leastDoubt: 0.001,
  topPreference: 2,
  firstTreeRound: 8,
  treeRoundGrowth: 1.5,
  mostRoundsBetweenTrees: 10,
  stall: { rounds: 20, patience: 10, lag: 0.3, gain: 0.05 },
  mostArcs: 4e7,
  leastShareJoined: 0.4,
  quenchSweeps: 20,
  steiner: { mostArcs: 8000, work: 6e8 },
  usual: [
    { mostArcs: 3.5e6, gap: 0, work: 1e9 },
    { mostArcs: 3.5e6, gap: 0.03, work: 4e9 },
    { mostArcs: 1.2e6, gap: 0.03, work: 12e9 },
  ],
  mostRise: 0.7,
  rate: 8,
  newArcs: 8,
  margin: 0.15,
  idleRounds: 2,
  sweeps: 10,
  sweepsPerShare: 2,
  newMembersPerNode: 64,
  goldenTurn: 0.618,
  violation: 0.02,
  creep: 0.001,
  finest: 1e-4,
  nanoseconds: { round: 1e5, member: 15, arc: 8, entry: 1.5, row: 40, flow: 4 },
};

export const SOLVE = {
  denseDegree: 30,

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
