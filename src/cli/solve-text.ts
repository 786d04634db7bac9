// What `solve` prints for a person.
import type { SolveResult } from '../engine/solve.js';
import { counted, describeDevice, formatPercent, formatSeconds, formatShare, gapOf } from '../io/describe.js';
import { formatCount, shown } from '../model/checks.js';
import type { VertexName } from '../model/edge-table.js';
import { table } from './table.js';

const MOST_NAMED = 5;

/** Every digit of a whole number, and of any other the twelve that rounding leaves alone. */
function digits(value: number): string {
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(12)));
}

function someOf(names: VertexName[]): string {
  return names.slice(0, MOST_NAMED).map(shown).join(', ') + (names.length > MOST_NAMED ? ', …' : '');
}

function provedGap({ weight, objective = weight, lowerBound, upperBound = lowerBound }: SolveResult): string {
  return formatPercent(gapOf(objective, upperBound));
}

/** `bound` is in words. */
function heading(results: SolveResult[], bound: string): string[] {
  const [{ spec, device, roots }] = results;
  const kind = spec.prizes !== undefined ? 'prize-collecting' : spec.terminals < spec.vertices ? 'Steiner' : 'spanning';
  const name = [spec.maximise && 'heaviest', spec.directed && 'directed', kind, roots.length > 1 ? 'forest' : 'tree']
    .filter(Boolean)
    .join(' ');
  const limits = [
    bound +
      (spec.depth !== null && spec.root !== null
        ? ` from ${roots.length > 1 ? counted(roots.length, 'root') : shown(spec.root)}`
        : ''),
    spec.maxLink !== undefined && `links ≤ ${spec.maxLink}`,
    spec.gap !== undefined && `target gap ${formatShare(spec.gap)}`,
  ];
  const sizes = [
    counted(spec.edges, 'edge'),
    counted(spec.terminals, 'terminal'),
    spec.prizes !== undefined && counted(spec.prizes, 'prize'),
  ];
  const seconds = results.reduce((sum, result) => sum + result.seconds, 0);
  return [
    [name[0].toUpperCase() + name.slice(1), ...limits].filter(Boolean).join(', '),
    `${[`${formatCount(spec.vertices)} vertices`, ...sizes].filter(Boolean).join(', ')}; ${formatSeconds(seconds)}`,
    describeDevice(device),
    '',
  ];
}

export function resultText(result: SolveResult): string[] {
  const { spec, weight, objective, lowerBound, upperBound, optimal, roots, leftOut, skipped } = result;
  const bound =
    spec.depth !== null ? `depth ≤ ${spec.depth}` : spec.diameter !== null ? `diameter ≤ ${spec.diameter}` : 'no bound';
  const standing = optimal ? 'proved optimal' : 'from a heuristic, not proved optimal';
  const listing = (label: string, names?: VertexName[]): string[][] =>
    names ? [[label, formatCount(names.length), someOf(names)]] : [];
  return [
    ...heading([result], bound),
    table('lll', [
      ['weight', digits(weight), objective === undefined ? standing : ''],
      ...(objective === undefined ? [] : [['objective', digits(objective), `with the prizes left out; ${standing}`]]),
      [
        `${spec.maximise ? 'upper' : 'lower'} bound`,
        digits(upperBound ?? lowerBound),
        optimal ? '' : `proved gap ${provedGap(result)}`,
      ],
      ['edges', formatCount(result.edges.length), ''],
      ...listing('prizes left out', leftOut),
      ...listing('out of reach', skipped),
      ['true depth', String(result.depth), roots.length > 0 ? `from ${someOf(roots)}` : ''],
      ['true diameter', String(result.diameter), ''],
    ]),
  ];
}

export function rangeText(results: SolveResult[]): string[] {
  const { spec } = results[0];
  const name = spec.depth === null ? 'diameter' : 'depth';
  const columns: [string, (result: SolveResult) => string | undefined][] = [
    [`${name} ≤`, (result) => String(result.spec[name])],
    ['weight', ({ weight }) => digits(weight)],
    ['objective', ({ objective }) => (objective === undefined ? undefined : digits(objective))],
    [`${spec.maximise ? 'upper' : 'lower'} bound`, ({ lowerBound, upperBound = lowerBound }) => digits(upperBound)],
    ['proved gap', (result) => (result.optimal ? 'optimal' : provedGap(result))],
    [`true ${name}`, (result) => String(result[name])],
    ['out of reach', ({ skipped }) => skipped && formatCount(skipped.length)],
  ];
  const used = columns.filter(([, cell]) => cell(results[0]) !== undefined);
  const rows = results.map((result) => used.map(([, cell]) => cell(result) ?? ''));
  return [...heading(results, `by ${name}`), table('r'.repeat(used.length), [used.map(([title]) => title), ...rows])];
}
