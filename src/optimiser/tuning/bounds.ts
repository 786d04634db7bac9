// The numbers that steer the bounds. A poor one weakens a bound, and cannot make it false.

/** The layered bound. Sizes are in layered edges: edges × depth. */
export const BOUND = {
  /** At the usual effort the bound is then within about 0.3% of the best that the model allows. */
  stepsPerEffort: 1.5,
  /** A small problem can afford twice the steps. It may be proved outright, so it is checked on the way. */
  small: { work: 60_000, stepsPerEffort: 3 },
  /** A check costs about four steps. */
  stepsBetweenProofs: 20,
  /** From this size a run takes many seconds, so a watcher is told of two bounds on the way. */
  long: { work: 20_000_000, reports: 2 },
  /** A larger model would take minutes, or its values would not fit the 128 MiB that every device can bind. */
  mostWork: 150_000_000,
  mostValues: 1 << 25,
  deepest: 100,
  /** Deeper than this it seldom beats the bound for any depth, so it may cost only this much. */
  deep: { depth: 24, mostWork: 10_000_000 },
  /** Roughly. Laying out and proving cost as much as 8 of effort, and any problem as much as 2,000 layered edges. */
  nanosecondsPerEffort: 4,
  setupEffort: 8,
  overhead: 2000,
};

/** The ascent to good prices. These were found by trial on random graphs. */
export const ASCENT = {
  /** A terminal's first price lies this far from its lightest edge toward the tree's weight for each terminal. */
  firstPrice: 0.4,
  /** The width of max(0, ·)'s rounded corner, in that weight. A wide one converges fast, and a narrow one closely. */
  firstWidth: 0.2,
  lastWidthTimesSteps: 1.6,
  lastWidthRange: [0.004, 0.06] as const,
  /** An arc above more terminals than this moves them all, so its corner is wider, by a power of their number. */
  narrowBranch: 4,
  wideningPower: 0.5,
  centreWideningPower: 0.8,
  /** In widths. A longer stride makes the prices swing. */
  stride: 0.07,
  momentum: 0.9,
};

/** The linear program of cuts. These were found by trial on 100 to 500 points, at equal work. */
export const CUTS = {
  /** A network takes about 50 bytes an arc, and must fit WebAssembly's memory. */
  mostArcs: 4e7,
  /** The unit is a tree's mean edge, unless the cheapest arcs come so near to it that choices are finer than that. */
  slackToUnit: 3,
  /**
   * The share that an arc gains by being a unit cheaper.
   * A high rate settles the shares sooner, and a low one the bound.
   */
  rate: 4.5,
  /** An arc that is new to the program may seem very cheap, and would swamp the rest if it could rise further. */
  mostRise: 0.7,
  /** It does get this share of the rest, or prices that are far off would take hundreds of rounds to come back. */
  furtherRise: 0.1,
  /**
   * A node takes in this many arcs a round, within this many units of paying. With fewer, the bound lags far behind.
   */
  newArcs: 8,
  margin: 0.15,
  /** The sweeps then take as long as the rest of a round. */
  sweeps: 12,
  sweepsPerShare: 2,
  /** A cut that has been idle this long seldom comes back. */
  idleRounds: 2,
  /**
   * Room for a round's new cuts. If it runs out, the next round starts a golden turn further on, so none is starved.
   */
  newMembersPerNode: 64,
  goldenTurn: 0.618,
  /** The least violation that is worth a cut, and the creep that favours small cuts. Both shrink if none is found. */
  violation: 0.02,
  creep: 0.003,
  finest: 1e-4,
  /** Roughly what each step takes. */
  nanoseconds: { round: 1e5, member: 15, arc: 8, entry: 1.5, row: 40, flow: 4 },
};

export const BRANCH = {
  /**
   * A split doubles the work, so it waits until this many rounds close less than this share of the gap. A branch that
   * lags behind its known bound by a share of the gap is still spreading out, and gets several times as long.
   */
  stall: { rounds: 20, gain: 0.05, lag: 0.3, patience: 10 },
  /** A split at layer l counts as 1 / (l + 2), since a high vertex decides more. Even a sure vertex can be split. */
  topPreference: 2,
  leastDoubt: 0.001,
  /** Rounding to a tree costs about one round. */
  roundsBetweenTrees: 10,
  quenchSweeps: 20,
  /** Just under a half, so that both sides of an even choice are kept for the local search. */
  leastShareJoined: 0.4,
};
