// Solves the windows that an estimate needs: small ones find the root share, and large ones give the weight.
import type { Estimate } from '../estimate/estimate.js';
import { estimateFrom } from '../estimate/from-windows.js';
import { lightest } from '../estimate/lightest.js';
import { planWindows, roundedShare, SHARE_STEP } from '../estimate/plan-windows.js';
import type { Target } from '../estimate/target.js';
import { tablesOf, toWindow, type Window } from '../estimate/window-table.js';
import { clamp } from '../graphs/trial-batch.js';
import { formatCount, wholeNumber } from '../model/checks.js';
import { InputError } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import type { Problem, Spec } from '../model/spec.js';
import type { Platform, SimulatorOptions } from './backend-choice.js';
import { admit, openSimulator, type Simulator } from './simulator.js';

export interface WindowOptions extends Pick<Problem, 'seed' | 'effort'> {
  /** The vertices of a window. Default: 30,000, and up to twice that with fewer terminals. */
  window?: number | null;
  /**
   * The graphs at each root share, or the fewest populations. At least 2. Default: 4 graphs, or 8 to 12 populations.
   */
  trials?: number | null;
  signal?: AbortSignal;
  /** `fraction` runs from 0 to 1. */
  onProgress?: (progress: { fraction: number }) => void;
}

const WINDOW = { spanning: 30_000, most: 60_000 };
const TRIALS = 4;
/** The estimate is made again from windows this many times smaller, to see how much it moves. */
const SIZE_RATIO = 4;

class WindowSearch {
  readonly windows: Window[] = [];
  private spent = 0;
  private planned: number;
  private fraction = 0;

  constructor(
    private readonly simulator: Simulator,
    private readonly target: Target,
    private readonly options: WindowOptions,
    sizes: Spec[],
  ) {
    this.planned = sizes.reduce((sum, { n }) => sum + 2 * n, 0);
  }

  /** Adds root shares until the best lies among them, and returns those on either side of it. */
  async bracket(size: Spec, first: number[]): Promise<number[]> {
    const own: Window[] = [];
    for (let shares = first; ; this.planned += size.n) {
      for (const rootShare of shares) own.push(...(await this.solve({ ...size, rootShare })));
      const cut = lightest(this.target, tablesOf(own)[0])?.cut;
      if (!cut) throw new Error("internal error: the windows miss the centre's root share");
      const ends = [...new Set(cut.span.windows.map(({ rootShare }) => rootShare))];
      if (cut.leans === 0) return (this.windows.push(...own), ends);
      shares = [roundedShare(cut.leans < 0 ? ends[0] / SHARE_STEP : ends[ends.length - 1] * SHARE_STEP)];
    }
  }

  private async solve(spec: Spec): Promise<Window[]> {
    const { signal, onProgress } = this.options;
    const { trials } = await this.simulator.run(spec, {
      signal,
      onProgress: ({ fraction }) => {
        this.fraction = clamp((this.spent + fraction * spec.n) / this.planned, this.fraction, 1);
        onProgress?.({ fraction: this.fraction });
      },
    });
    this.spent += spec.n;
    return trials.map((trial) => toWindow(spec, trial));
  }
}

export async function windowEstimate(
  platform: Platform,
  target: Target,
  options: SimulatorOptions & WindowOptions,
): Promise<Estimate> {
  const { share } = target.spec;
  const least = Math.ceil(SIZE_RATIO * Math.max(LIMITS.leastWindowN, LIMITS.leastWindowTerminals / share));
  const usual = Math.min(WINDOW.most, 1000 * Math.round(WINDOW.spanning / Math.sqrt(share) / 1000));
  const window = wholeNumber('window', options.window ?? usual, 1, LIMITS.bestN);
  if (window < least)
    throw new InputError(
      `window must be at least ${formatCount(least)}, got ${formatCount(window)}: ` +
        'windows of a quarter the size are solved too',
    );
  const trials = wholeNumber('trials', options.trials ?? TRIALS, 2, LIMITS.trials);
  const withNoWindow = estimateFrom(target, [], false);
  const { depth, rootShares } = withNoWindow ? { depth: 2, rootShares: [1e-3] } : planWindows(target);
  // Bad options are refused even where no window is needed.
  const sizes = [Math.ceil(window / SIZE_RATIO), window].map((n) => {
    const { seed, effort } = options;
    const terminals = Math.round(share * n);
    return admit(
      platform,
      { n, terminals, depth, rootShare: rootShares[0], seed, effort, trials },
      { signal: options.signal },
    );
  });
  if (withNoWindow) return withNoWindow;

  const simulator = await openSimulator(platform, options, [...sizes, ...sizes]);
  try {
    const search = new WindowSearch(simulator, target, options, sizes);
    await search.bracket(sizes[1], await search.bracket(sizes[0], rootShares));
    const estimate = estimateFrom(target, tablesOf(search.windows), false);
    if (!estimate) throw new Error('internal error: the windows do not cover this bound');
    options.onProgress?.({ fraction: 1 });
    return { ...estimate, device: simulator.device };
  } finally {
    await simulator.close();
  }
}
