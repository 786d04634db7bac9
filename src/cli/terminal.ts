// Notices, the progress bar and Ctrl-C. Results go to stdout; everything here goes to stderr.
import { constants } from 'node:os';
import { Presets, SingleBar } from 'cli-progress';
import type { SolveProgress } from '../engine/solve.js';
import { formatBracket } from '../io/describe.js';

const BAR_STEPS = 10_000;
/** Work that ends sooner than this shows no bar. */
const QUIET_MILLISECONDS = 1000;
const LOG_LINE_MILLISECONDS = 10_000;

/** npx and timeout pass a signal on, so that one Ctrl-C arrives twice. */
const ECHO_MILLISECONDS = 300;

let showingBar = false;

export function notice(message: string): void {
  const clearBar = showingBar && process.stderr.isTTY ? '\r\x1b[K' : '';
  process.stderr.write(`${clearBar}hoptree: ${message}\n`);
}

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** A search's best so far, in few enough digits for a progress bar. */
export function standingText({
  weight,
  lowerBound,
  upperBound,
}: Pick<SolveProgress, 'weight' | 'lowerBound' | 'upperBound'>): string {
  if (weight === null) return 'no tree yet';
  const figures = formatBracket({ weight, lowerBound, upperBound }, 7);
  return `weight ${figures.weight}, bound ${figures.bound}, gap ${figures.gap}`;
}

/** A bar on a terminal, and a line every ten seconds in a log. */
export class ProgressBar {
  private readonly bar = new SingleBar(
    {
      format: '{bar} {percentage}%  {label}  {left}',
      barsize: 20,
      stream: process.stderr,
      clearOnComplete: true,
      linewrap: true,
      noTTYOutput: true,
      notTTYSchedule: LOG_LINE_MILLISECONDS,
    },
    process.stderr.isTTY ? Presets.shades_classic : Presets.legacy,
  );
  private startedAt: number | null = null;

  update(fraction: number, label: string): void {
    const elapsed = performance.now() - (this.startedAt ??= performance.now());
    if (elapsed < (process.stderr.isTTY ? QUIET_MILLISECONDS : LOG_LINE_MILLISECONDS)) return;
    const text = { label, left: fraction > 0 ? `${duration((elapsed / 1000) * (1 / fraction - 1))} left` : '' };
    if (showingBar) this.bar.update(fraction * BAR_STEPS, text);
    else this.bar.start(BAR_STEPS, fraction * BAR_STEPS, text);
    showingBar = true;
  }

  stop(): void {
    this.bar.stop();
    showingBar = false;
  }
}

/** Aborts on Ctrl-C or a request to terminate, and sets the shell's usual exit code. A second one exits at once. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  let firstAt = Infinity;
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(name, () => {
      process.exitCode = 128 + constants.signals[name];
      if (performance.now() - firstAt > ECHO_MILLISECONDS) process.exit();
      firstAt = Math.min(firstAt, performance.now());
      controller.abort(new Error('interrupted'));
    });
  }
  return controller.signal;
}
