// The windows that ship with the package. scripts/store-windows.js writes them.
import { InputError } from '../model/errors.js';
import type { Estimate } from './estimate.js';
import { estimateFrom } from './from-windows.js';
import { logWeightWithNoWindow } from './lightest.js';
import stored from './stored-windows.json';
import { type EstimateProblem, windowTarget } from './target.js';
import { tablesOf, type Window, type WindowTable } from './window-table.js';

/** The sweeps that made them. */
export const STORED_COMMANDS: string[] = stored.commands;

let tables: WindowTable[] | undefined;

export function storedWindows(): Window[] {
  return stored.rows.map((row) => {
    const [n, depth, rootShare, trial, weight, lowerBound, rootWeight, controlWeight] = row;
    return {
      n,
      terminals: n,
      depth,
      rootShare,
      seed: stored.seed,
      trial,
      weight,
      lowerBound,
      rootWeight,
      controlWeight,
    };
  });
}

export function storedTables(): WindowTable[] {
  return (tables ??= tablesOf(storedWindows()));
}

/** An estimate at once, from windows that were solved beforehand. They are of spanning trees. */
export function storedEstimate(problem: EstimateProblem): Estimate {
  const target = windowTarget(problem);
  if (target.spec.share < 1 && logWeightWithNoWindow(target) === null)
    throw new InputError(
      'the stored windows are of spanning trees; ' +
        'with fewer terminals, make a fresh estimate, which the cavity method does soonest',
    );
  const estimate = estimateFrom(target, storedTables(), true, stored.revision);
  if (!estimate) throw new Error('internal error: the stored windows do not cover this bound');
  return estimate;
}
