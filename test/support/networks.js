// Seeded small problems with any of solve's options, and an independent statement of what each means.
import { expect } from 'vitest';
import { bothWays, leastObjective } from './every-tree.js';
import { firstNumbers, LAWS, seeded } from './seeded-graphs.js';

const KINDS = [LAWS.whole, LAWS.real, LAWS.zeros, LAWS.cents];

/** Each adds one option to a problem. */
export const OPTIONS = {
  terminals: ({ random, n }) => ({ terminals: firstNumbers(n).filter((v) => v === 2 || random() < 0.5) }),
  root: () => ({ root: 1 }),
  roots: ({ n }) => ({ roots: [1, n - 1, 3].slice(0, 2 + (n % 2)) }),
  depth: ({ random }) => ({ depth: 1 + Math.floor(3 * random()) }),
  diameter: ({ random }) => ({ diameter: 2 + Math.floor(4 * random()) }),
  maxLink: ({ random, weigh }) => ({ maxLink: weigh(0.6 + 0.3 * random()) }),
  directed: () => ({ directed: true }),
  prizes: ({ random, n, weigh }) => ({
    prizes: firstNumbers(n).flatMap((v) => (random() < 0.7 ? [[v, 2 * weigh(random())]] : [])),
  }),
  maximise: () => ({ maximise: true }),
  negative: () => ({}),
  forest: () => ({ forest: true }),
  skipUnreachable: () => ({ skipUnreachable: true }),
};

export function networkProblem(names, seed) {
  const random = seeded(seed);
  const [n, law] = [6 + (seed % 3), KINDS[seed % KINDS.length]];
  const weigh = names.includes('negative') ? (p) => law(p) - 2 : law;
  const isSplit = seed % 2 === 0 && names.some((name) => ['forest', 'skipUnreachable', 'prizes'].includes(name));
  const pairs = firstNumbers(n).flatMap((u) => firstNumbers(n).map((v) => ({ u, v, weight: weigh(random()) })));
  const edges = pairs.filter(
    ({ u, v }) => u === v || (random() < (names.includes('directed') ? 0.55 : 0.35) && !(isSplit && u < 4 !== v < 4)),
  );
  // Loops come first, so that every vertex is there and is numbered by its name.
  const problem = { edges: edges.toSorted((a, b) => (a.u !== a.v) - (b.u !== b.v)) };
  return Object.assign(problem, ...names.map((name) => OPTIONS[name]({ random, n, weigh })));
}

function hopsAlong(arcs, sources) {
  const hops = new Map(sources.map((v) => [v, 0]));
  for (const [from, count] of hops) for (const { u, v } of arcs) if (u === from && !hops.has(v)) hops.set(v, count + 1);
  return hops;
}

/** The best objective, as a cost: its sign is turned for `maximise`. Infinity if there is no tree. */
export function bestCost(problem) {
  const { edges, directed, maxLink = Infinity, depth, diameter, forest } = problem;
  const n = 1 + Math.max(...edges.map(({ u }) => u));
  const links = edges
    .filter(({ u, v, weight }) => u !== v && weight <= maxLink)
    .map((edge) => ({ ...edge, weight: problem.maximise ? -edge.weight : edge.weight }));
  const arcs = directed ? links : bothWays(links);
  const prizes = firstNumbers(n).map((v) => new Map(problem.prizes).get(v) ?? 0);
  let terminals = problem.terminals ?? (problem.prizes ? [] : firstNumbers(n));
  const given = problem.roots ?? (problem.root === undefined ? [] : [problem.root]);
  let roots = given.length > 0 ? given : terminals.slice(0, 1);
  if (forest) {
    for (const v of terminals) if (!hopsAlong(arcs, roots).has(v)) roots = [...roots, v];
    roots = roots.filter((v, at) => given.includes(v) || !hopsAlong(arcs, roots.slice(at + 1)).has(v));
  }
  const hops = hopsAlong(arcs, roots);
  if (problem.skipUnreachable) terminals = terminals.filter((v) => hops.get(v) <= (depth ?? n));

  const costWithin = (members, ownRoots) => {
    const inside = (list) => list.filter(({ u, v }) => members.includes(u) && members.includes(v));
    const anywhere = [
      ...members.map((v) => ({ roots: [v] })),
      ...inside(diameter % 2 ? links : []).map(({ u, v, weight }) => ({ roots: [u, v], weight })),
    ];
    return leastObjective(n, inside(arcs), {
      tops: diameter || ownRoots.length === 0 ? anywhere : [{ roots: ownRoots }],
      depth: diameter ? diameter >> 1 : depth,
      terminals: terminals.filter((v) => members.includes(v)),
      prizes: prizes.map((prize, v) => (members.includes(v) ? prize : 0)),
    });
  };
  if (!forest) return costWithin(firstNumbers(n), roots);
  const parts = diameter
    ? roots.map((root) => [[...hopsAlong(arcs, [root]).keys()], [root]])
    : roots.length > 0
      ? [[[...hops.keys()], roots]]
      : [];
  const loose = bothWays(links).filter(({ u, v }) => !hops.has(u) && !hops.has(v));
  for (const v of firstNumbers(n))
    if (!parts.some(([members]) => members.includes(v))) parts.push([[...hopsAlong(loose, [v]).keys()], []]);
  return parts.reduce((sum, [members, ownRoots]) => sum + costWithin(members, ownRoots), 0);
}

/** Checks that a result is a tree, or a forest, that the problem allows, and returns its cost. */
export function costOfValid(result, problem) {
  const { edges, roots, spec } = result;
  const allowed = (problem.directed ? problem.edges : bothWays(problem.edges)).filter(
    ({ weight }) => weight <= (problem.maxLink ?? Infinity),
  );
  const level = new Map(roots.map((root) => [root, 0]));
  for (const edge of edges) {
    expect(allowed).toContainEqual(edge);
    expect([level.has(edge.u), level.has(edge.v)]).toEqual([true, false]);
    level.set(edge.v, level.get(edge.u) + 1);
  }
  const diameter = Math.max(0, ...[...level.keys()].flatMap((v) => [...hopsAlong(bothWays(edges), [v]).values()]));
  expect([result.depth, result.diameter]).toEqual([Math.max(0, ...level.values()), diameter]);
  expect(result.depth <= (spec.depth ?? Infinity) && diameter <= (spec.diameter ?? Infinity)).toBe(true);
  const given = problem.roots ?? (problem.root === undefined ? [] : [problem.root]);
  if (problem.forest) expect(roots).toEqual(expect.arrayContaining(given));
  else expect(roots).toEqual(given.length > 0 ? given : [expect.anything()]);
  const terminals = problem.terminals ?? (problem.prizes ? [] : firstNumbers(spec.vertices));
  expect(terminals.filter((v) => !level.has(v))).toEqual(result.skipped ?? []);

  const lost = (problem.prizes ?? []).filter(([v, prize]) => prize > 0 && !level.has(v));
  expect(result.leftOut ?? []).toEqual(lost.map(([v]) => v));
  expect(result.weight).toBeCloseTo(
    edges.reduce((sum, { weight }) => sum + weight, 0),
    9,
  );
  expect(result.objective ?? result.weight).toBeCloseTo(
    lost.reduce((sum, [, prize]) => sum + prize, result.weight),
    9,
  );
  return problem.maximise ? -result.weight : (result.objective ?? result.weight);
}
