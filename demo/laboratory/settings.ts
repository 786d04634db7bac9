// The laboratory's state, as it stands in the form and in the URL.
import type { Backend } from '../compute/messages.js';
import { sentence } from '../words.js';
import { InputError, type Problem, type Spec, theory } from 'hoptree';

export interface Settings {
  n: number;
  boundName: 'depth' | 'diameter';
  bound: number;
  tree: Spec['tree'];
  /** Null for all. */
  terminals: number | null;
  /** The share of n, such as `10%`, if the terminals were given as one. */
  share: string | null;
  weights: 'exp' | 'uniform' | 'pareto';
  seed: number;
  trials: number;
  backend: Backend;
  /** Whether `best` is compared with a chosen tree of another kind. */
  best: 'auto' | 'always' | 'never';
}

export type Fields = Record<Exclude<keyof Settings, 'share'>, string>;

export interface Link {
  fields: Fields;
  hasSettings: boolean;
  complaints: string[];
}

export class FieldError extends Error {
  constructor(
    readonly field: keyof Fields,
    message: string,
  ) {
    super(message);
  }
}

export const DEFAULT_FIELDS: Fields = {
  n: '2000',
  boundName: 'depth',
  bound: '4',
  tree: 'greedy',
  terminals: '',
  weights: 'exp',
  seed: '1',
  trials: '30',
  backend: 'auto',
  best: 'auto',
};

const MOST_VERTICES = 2e9;
const MOST_BOUND = 1000;
const MOST_TRIALS = 10_000;
/** Options of `hoptree run` that would change the numbers, so a link must not seem to have set them. */
const COMMAND_ONLY = ['levels', 'slice', 'split', 'effort', 'gap', 'graph', 'first-trial'];

function count(fields: Fields, field: keyof Fields, name: string, least: number, most: number): number {
  // Commas are taken only as thousands separators, so that "1,5" is not read as 15.
  const text = fields[field].trim().replace(/[,_ ](?=\d{3}(\D|$))/g, '');
  const value = /^\d+(\.\d*)?(e\+?\d+)?$/i.test(text) ? Number(text) : NaN;
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new FieldError(
    field,
    `${name} must be a whole number from ${least} to ${most.toLocaleString('en-US')}, not “${fields[field]}”.`,
  );
}

function choice<Value extends string>(
  fields: Fields,
  field: keyof Fields,
  name: string,
  values: readonly Value[],
): Value {
  const value = values.find((candidate) => candidate === fields[field]);
  if (value === undefined)
    throw new FieldError(field, `${name} must be one of ${values.join(', ')}, not “${fields[field]}”.`);
  return value;
}

function terminalsOf(fields: Fields, n: number): Pick<Settings, 'terminals' | 'share'> {
  const text = fields.terminals.trim().toLowerCase();
  if (text === '' || text === 'all') return { terminals: null, share: null };
  if (!text.endsWith('%')) return { terminals: count(fields, 'terminals', 'Terminals', 2, n), share: null };
  const share = text.replace(/\s+%$/, '%');
  try {
    return { terminals: Number(theory({ n, terminals: share }).spec.terminals), share };
  } catch (error) {
    throw error instanceof InputError ? new FieldError('terminals', sentence(error.message)) : error;
  }
}

export function parseFields(fields: Fields): Settings {
  const n = count(fields, 'n', 'n', 2, MOST_VERTICES);
  const boundName = choice(fields, 'boundName', 'The bound', ['depth', 'diameter']);
  return {
    n,
    boundName,
    bound: count(fields, 'bound', `The ${boundName}`, boundName === 'depth' ? 1 : 2, MOST_BOUND),
    tree: choice(fields, 'tree', 'The tree', ['greedy', 'spliced', 'best', 'mst']),
    ...terminalsOf(fields, n),
    weights: choice(fields, 'weights', 'The weights', ['exp', 'uniform', 'pareto']),
    seed: count(fields, 'seed', 'The seed', 0, Number.MAX_SAFE_INTEGER),
    trials: count(fields, 'trials', 'Trials', 1, MOST_TRIALS),
    backend: choice(fields, 'backend', 'The backend', ['auto', 'gpu', 'cpu']),
    best: choice(fields, 'best', '“best”', ['auto', 'always', 'never']),
  };
}

/** The URL and the command line use the same names. */
function namedValues({ n, boundName, bound, tree, terminals, weights, seed, trials }: Settings): [string, string][] {
  return Object.entries({ n, [boundName]: bound, terminals, tree, weights, seed, trials }).flatMap(([name, value]) =>
    value === null ? [] : [[name, String(value)]],
  );
}

export function toQuery(settings: Settings): string {
  const query = new URLSearchParams(namedValues(settings));
  if (settings.share) query.set('terminals', settings.share);
  for (const name of ['backend', 'best'] as const) if (settings[name] !== 'auto') query.set(name, settings[name]);
  return `?${query.toString()}`;
}

export function toCommand(settings: Settings): string {
  const options = namedValues(settings).filter(([name]) => settings.tree !== 'mst' || name !== settings.boundName);
  return ['hoptree run', ...options.map(([name, value]) => `--${name} ${value}`)].join(' ');
}

/** A setting that makes no sense is named in `complaints`, and takes its default. Others' parameters are ignored. */
export function fromQuery(search: string): Link {
  const query = new URLSearchParams(search);
  const fields = { ...DEFAULT_FIELDS };
  const complaints: string[] = [];
  let hasSettings = false;
  if (query.has('depth') && query.has('diameter')) complaints.push('Give a depth or a diameter, not both.');
  for (const [name, value] of query) {
    if (name === 'depth' || name === 'diameter') Object.assign(fields, { boundName: name, bound: value });
    else if (Object.hasOwn(fields, name)) Object.assign(fields, { [name]: value });
    else if (COMMAND_ONLY.includes(name)) complaints.push(`Only the command line takes “${name}”.`);
    else continue;
    hasSettings = true;
  }
  for (;;) {
    try {
      parseFields(fields);
      return { fields, hasSettings, complaints };
    } catch (error) {
      if (!(error instanceof FieldError)) throw error;
      complaints.push(error.message);
      fields[error.field] = DEFAULT_FIELDS[error.field];
    }
  }
}

export function toProblem(
  { n, boundName, terminals, weights, seed }: Settings,
  tree: Spec['tree'],
  bound: number,
): Problem {
  return { n, terminals, tree, weights, seed, ...(tree !== 'mst' && { [boundName]: bound }) };
}
