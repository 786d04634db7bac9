// The caller's options, checked and turned into a first task.
import { ln, twoTo } from '../../math/portable-math.js';
import { formatCount, shown, wholeNumber } from '../../model/checks.js';
import { InputError } from '../../model/errors.js';
import { LIMITS } from '../../model/limits.js';
import type { Target } from '../target.js';
import { isControlled } from './control.js';
import { firstCell, firstCutoffs } from './first-guess.js';
import type { CavityTask, Cell } from './task.js';

export interface CavityOptions {
  seed?: number | null;
  trials?: number | null;
  /**
   * Of a population: a power of two. Default: 16,384, and up to four times that for a shallow tree or few terminals.
   */
  members?: number | null;
  /**
   * The cavity method works until the standard error is this share of the weight, such as 0.001 or `0.1%`, the default.
   */
  error?: number | string | null;
}

/** A deep window is slow to settle, and has little noise left after its control. */
const POPULATIONS = { usual: 12, controlled: 8 };
const MOST_POPULATIONS = 10_000;
const MEMBERS_EXPONENT = 14;
const ERROR = 1e-3;
/** Of one renewed member of a spanning tree, as a share of the weight. */
const NOISE = 1.9;
const SWEEPS = { least: 32, most: 4000 };
const SETTLING = { least: 16, perLevel: 6, unbounded: 64 };
const CENSUS_SWEEPS = 8;
const DRIFT_SWEEPS = 12;

function membersOf(given: CavityOptions['members'], { share, depth }: Cell): number {
  const [least, most] = LIMITS.estimate.members;
  // The bias of a population falls as one over the members of its heavy levels.
  const doublings = Math.max(Math.floor(-ln(share) / Math.LN2 / 3), Number(depth !== null && depth <= 3));
  const usual = twoTo(MEMBERS_EXPONENT + doublings);
  const members = wholeNumber('members', given ?? usual, least, most);
  if (members & (members - 1)) throw new InputError(`members must be a power of two, got ${formatCount(members)}`);
  return members;
}

function errorOf(given: CavityOptions['error']): number {
  const error = typeof given === 'string' && given.endsWith('%') ? Number(given.slice(0, -1)) / 100 : (given ?? ERROR);
  const [least, most] = LIMITS.estimate.error;
  if (typeof error === 'number' && error >= least && error <= most) return error;
  throw new InputError(`error must be a share from ${100 * least}% to ${100 * most}%, got ${shown(given)}`);
}

export function planCavity(target: Target, options: CavityOptions): { task: CavityTask; error: number } {
  const cell = firstCell(target);
  const [members, error] = [membersOf(options.members, cell), errorOf(options.error)];
  const populations = wholeNumber(
    'trials',
    options.trials ?? POPULATIONS[isControlled(cell) ? 'controlled' : 'usual'],
    2,
    MOST_POPULATIONS,
  );
  const noise = (isControlled(cell) ? NOISE / 2 : NOISE) / Math.sqrt(cell.share) / error;
  const needed = Math.ceil((noise * noise) / (populations * members));
  const memory = cell.depth ?? 1;
  const sweeps = Math.min(SWEEPS.most, Math.max(SWEEPS.least, 2 * memory, needed));
  const settling = cell.depth === null ? SETTLING.unbounded : SETTLING.least + SETTLING.perLevel * cell.depth;
  const seed = wholeNumber('seed', options.seed ?? 1, 0);
  const task = {
    cell,
    cutoffs: firstCutoffs(target, cell),
    seed,
    firstPopulation: 0,
    populations,
    members,
    memory,
    settling,
    sweeps,
  };
  return { task: { ...task, censusSweeps: CENSUS_SWEEPS, driftSweeps: DRIFT_SWEEPS }, error };
}
