// How much work each kind of problem gets. Changing any number in this folder changes results: raise REVISION with it.
// None depends on the device or the clock. Work is in nanoseconds of one thread of the benchmark's machine, as
// estimated from counts of steps, unless another unit is named. It is in proportion to the effort.

export const USUAL_EFFORT = 100;

export const PARTS = {
  /**
   * With no time limit, `gap` gives up after this: about ten minutes, which is as long as a person will wait unwarned.
   */
  mostAskedWork: 4e11,
  /** Waiting branches may hold this much, which a browser's tab can spare. */
  mostBytes: 5e8,
  /** Wide turns are taken this many at a time, on any device. It is as many as share a dispatch. */
  mostTogether: 32,
};

export const CENTRES = {
  /**
   * In layered edges for each unit of effort, for bounds and for searches.
   * Each is about a third of a second at the usual effort, and bounds every centre of a complete graph of 200 vertices.
   */
  boundWorkPerEffort: 30_000,
  searchWorkPerEffort: 6_000,
  /** The same again, for closer bounds where every centre has one. */
  refiningWork: 4e8,
  /** Where not all can be bounded, this many are, and half are searched. Those further down the ranking seldom win. */
  mostScreened: 32,
  mostSearched: 16,
  /** In arcs: ranking centres by quick trees takes a tenth of a second, and testing them for feasibility about one. */
  rankingWork: 8e6,
  mostRanked: 100,
  mostListingWork: 1e8,
  /** Shares of the effort. From known prices 20 steps rule out most centres; from none, 40 rank them as 150 would. */
  glance: 0.14,
  screening: 0.25,
  /** For `gap`, the effort grows fourfold, twice at most, while the last rise closed this share of what is missing. */
  effortGrowth: 4,
  mostShare: 16,
  leastGain: 0.3,
  /** Two centre edges cost no more apart than together. The lightest third of a group is as hard as all the rest. */
  fewestGrouped: 2,
  firstGroupShare: 0.33,
  /** Roughly, a search costs two bounds, and searching 50 arrivals for a lazy centre's edges costs one layered edge. */
  searchToBound: 2,
  arrivalsPerWork: 50,
};

/** The cuts' work when no gap is asked for. It goes on while any row applies whose gap and work are not reached. */
export const USUAL_CUTS = [
  // A second proves most problems of up to 100 points. Larger or deeper networks get nowhere in that time.
  { mostArcs: 3.5e6, deepest: 30, gap: 0, work: 1e9 },
  // This halves the gap at 500 points, in under five times the search's own time.
  { mostArcs: 3.5e6, deepest: 12, gap: 0.015, work: 3.5e9 },
  // Up to about 300 points, 3% is within reach.
  { mostArcs: 1.2e6, deepest: 12, gap: 0.03, work: 12e9 },
];

/** With no bound, before and after the rounds of the search. On more arcs the cuts would take longer than those. */
export const STEINER_CUTS = { mostArcs: 8000, work: 6e8 };

/**
 * With prizes or directions and no bound, the cuts are the search too. This proves the usual instances of that size.
 */
export const UNREDUCED_CUTS = { mostEdges: 50_000, work: 4e9 };

/** The annealer's work, in arcs looked at. It matches plain annealing in C++ in about the same time. */
export const RACE = {
  workPerVertex: 150_000,
  /** A sparse graph has fewer trees to choose from. */
  workPerArc: 12_000,
  /** Enough for 30 vertices. Below that it falls with the cube of their number, as the number of good trees does. */
  leastWork: 6e6,
  smallGraph: 30,
  /** About ten seconds. */
  mostWork: 1e9,
  /** The top of a tree freezes early, so four short coolings find a better one than a single long one. */
  heats: 4,
  heatShare: 0.1,
  /** With less work than this for each vertex a hot start cannot recover, so it starts cooler in proportion. */
  fullHeatWork: 4000,
  /** The first melts the top, the second only the lower levels, and the third only mends what max-sum found. */
  heatTemperature: 0.4,
  finalTemperature: 0.13,
  polishTemperature: 0.05,
  /** A longer cooling gains about this much, so it is skipped if max-sum leads by more, unless the graph is small. */
  clearLead: 0.01,
  alwaysAnnealed: 300,
};
