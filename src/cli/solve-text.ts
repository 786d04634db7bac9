// What `solve` prints for a person.
import type { SolveResult } from '../engine/solve.js';
import { counted, describeDevice, formatBracket, formatSeconds, formatShare } from '../io/describe.js';
import { formatCount, shown } from '../model/checks.js';
import type { VertexName } from '../model/edge-table.js';
import { table } from './table.js';

const MOST_NAMED = 5;

function someOf(names: VertexName[]): string {
  return names.slice(0, MOST_NAMED).map(shown).join(', ') + (names.length > MOST_NAMED ? ', …' : '');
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
  const { spec, objective, optimal, roots, leftOut, skipped } = result;
  const figures = formatBracket(result);
  const bound =
    spec.depth !== null ? `depth ≤ ${spec.depth}` : spec.diameter !== null ? `diameter ≤ ${spec.diameter}` : 'no bound';
  const standing = optimal ? 'proved optimal' : 'from a heuristic, not proved optimal';
  const listing = (label: string, names?: VertexName[]): string[][] =>
    names ? [[label, formatCount(names.length), someOf(names)]] : [];
  return [
    ...heading([result], bound),
    table('lll', [
      ['weight', figures.weight, objective === undefined ? standing : ''],
      ...(objective === undefined ? [] : [['objective', figures.objective, `with the prizes left out; ${standing}`]]),
      [`${spec.maximise ? 'upper' : 'lower'} bound`, figures.bound, optimal ? '' : `proved gap ${figures.gap}`],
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
    ['weight', (result) => formatBracket(result).weight],
    ['objective', (result) => (result.objective === undefined ? undefined : formatBracket(result).objective)],
    [`${spec.maximise ? 'upper' : 'lower'} bound`, (result) => formatBracket(result).bound],
    ['proved gap', (result) => (result.optimal ? 'optimal' : formatBracket(result).gap)],
    [`true ${name}`, (result) => String(result[name])],
    ['out of reach', ({ skipped }) => skipped && formatCount(skipped.length)],
  ];
  const used = columns.filter(([, cell]) => cell(results[0]) !== undefined);
  const rows = results.map((result) => used.map(([, cell]) => cell(result) ?? ''));
  return [...heading(results, `by ${name}`), table('r'.repeat(used.length), [used.map(([title]) => title), ...rows])];
}
