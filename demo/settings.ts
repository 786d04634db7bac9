// The page's state, as it stands in the form and in the URL.
import type { Problem, Spec } from 'hoptree';

export interface Settings {
  n: number;
  boundName: 'depth' | 'diameter';
  bound: number;
  tree: Spec['tree'];
  terminals: number | null;
  weights: 'exp' | 'uniform' | 'pareto';
  seed: number;
  trials: number;
  backend: 'auto' | 'gpu' | 'cpu';
}

export type Fields = Record<keyof Settings, string>;

export class FieldError extends Error {
  constructor(
    readonly field: keyof Settings,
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
};

const MOST_VERTICES = 2e9;
const MOST_BOUND = 1000;
const MOST_TRIALS = 10_000;

function count(fields: Fields, field: keyof Settings, name: string, least: number, most: number): number {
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
  field: keyof Settings,
  name: string,
  values: readonly Value[],
): Value {
  const value = values.find((candidate) => candidate === fields[field]);
  if (value === undefined)
    throw new FieldError(field, `${name} must be one of ${values.join(', ')}, not “${fields[field]}”.`);
  return value;
}

export function parseFields(fields: Fields): Settings {
  const n = count(fields, 'n', 'n', 2, MOST_VERTICES);
  const boundName = choice(fields, 'boundName', 'The bound', ['depth', 'diameter']);
  return {
    n,
    boundName,
    bound: count(fields, 'bound', `The ${boundName}`, boundName === 'depth' ? 1 : 2, MOST_BOUND),
    tree: choice(fields, 'tree', 'The tree', ['greedy', 'spliced', 'best', 'mst']),
    terminals: fields.terminals.trim() === '' ? null : count(fields, 'terminals', 'Terminals', 2, n),
    weights: choice(fields, 'weights', 'The weights', ['exp', 'uniform', 'pareto']),
    seed: count(fields, 'seed', 'The seed', 0, Number.MAX_SAFE_INTEGER),
    trials: count(fields, 'trials', 'Trials', 1, MOST_TRIALS),
    backend: choice(fields, 'backend', 'The backend', ['auto', 'gpu', 'cpu']),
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
  if (settings.backend !== 'auto') query.set('backend', settings.backend);
  return `?${query.toString()}`;
}

export function toCommand(settings: Settings): string {
  const options = namedValues(settings).filter(([name]) => settings.tree !== 'mst' || name !== settings.boundName);
  return ['hoptree run', ...options.map(([name, value]) => `--${name} ${value}`)].join(' ');
}

/** A URL's fields. One that makes no sense is named in `complaints`, and takes its default. */
export function fromQuery(search: string): { fields: Fields; complaints: string[] } {
  const query = new URLSearchParams(search);
  const fields = { ...DEFAULT_FIELDS };
  const complaints: string[] = [];
  if (query.has('depth') && query.has('diameter')) complaints.push('Give a depth or a diameter, not both.');
  for (const [name, value] of query) {
    if (name === 'depth' || name === 'diameter') Object.assign(fields, { boundName: name, bound: value });
    else if (Object.hasOwn(fields, name)) Object.assign(fields, { [name]: value });
    else complaints.push(`“${name}” is not a setting.`);
  }
  for (;;) {
    try {
      parseFields(fields);
      return { fields, complaints };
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
