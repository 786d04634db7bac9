// Checks of single options. Callers may be untyped, so every value starts as unknown.
import { InputError } from './errors.js';

export const MORE_HEAP =
  'more memory than Node may use for its heap; allow more, as in NODE_OPTIONS=--max-old-space-size=8000';

export function formatCount(count: number): string {
  // Not toLocaleString: loading the locale data takes longer than a small run.
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function shown(value: unknown): string {
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}

export function wholeNumber(
  name: string,
  value: unknown,
  least: number,
  most: number = Number.MAX_SAFE_INTEGER,
): number {
  if (typeof value !== 'number' || !Number.isInteger(value)) {
    throw new InputError(`${name} must be a whole number, got ${shown(value)}`);
  }
  if (value < least) throw new InputError(`${name} must be at least ${formatCount(least)}, got ${value}`);
  if (value > most) throw new InputError(`${name} must be at most ${formatCount(most)}, got ${value}`);
  return value;
}

export function oneOf<Name extends string>(name: string, value: unknown, choices: readonly Name[]): Name {
  const choice = choices.find((candidate) => candidate === value);
  if (choice === undefined) throw new InputError(`${name} must be one of ${choices.join(', ')}; got ${shown(value)}`);
  return choice;
}

/** A misspelt option would otherwise give numbers for a different problem. */
export function onlyKnownOptions(options: unknown, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null) {
    throw new InputError(`expected an object of options, got ${shown(options)}`);
  }
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined)
    throw new InputError(`unknown option ${shown(unknown)}; the options are ${known.join(', ')}`);
}
