// A bound is at its weakest point when the edges that it was not shown are as light as they may be. These tests build
// that graph, and solve it exactly.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EdgeGatherer, withArcs } from '../../src/model/sparse-graph.js';
import { Certificate } from '../../src/optimiser/bounds/layered/certificate.js';
import { layersOf } from '../../src/optimiser/bounds/layered/layers.js';
import { layeredBound } from '../../src/optimiser/bounds/layered/bound.js';
import { Rounding } from '../../src/optimiser/rounding.js';
import { Search } from '../../src/optimiser/search.js';
import { optimise } from '../../src/optimiser/optimise.js';
import { exactDepth } from '../support/exact-depth.js';
import { runner } from '../support/own-graphs.js';
import { graphOf } from '../support/reference.js';

const pause = async () => {};
const forAll = (numRuns, ...rest) => fc.assert(fc.asyncProperty(...rest), { seed: 13, numRuns, endOnFailure: true });
const ROUNDING = 1 + 1e-12;
const LAWS = { exp: 'exp', onePlus: (p) => 1 + p, steep: (p) => p ** 3, integer: (p) => Math.ceil(30 * p) };

function instanceOf(n, edges, terminals, rest) {
  const gatherer = new EdgeGatherer(n);
  for (const { u, v, weight } of edges) gatherer.add(u, v, weight);
  const isTerminal = new Uint8Array(n).fill(1, 0, terminals);
  return { graph: withArcs(gatherer.sorted()), isTerminal, omittedWeight: Infinity, ...rest };
}

const shapes = fc.record({
  n: fc.integer({ min: 5, max: 10 }),
  terminals: fc.integer({ min: 3, max: 7 }),
  depth: fc.integer({ min: 1, max: 4 }),
  kind: fc.constantFrom('root', 'vertex', 'edge'),
  law: fc.constantFrom(...Object.keys(LAWS)),
  seed: fc.nat(),
  /** The shares of the edges that are held, and that are held or listed. */
  held: fc.constantFrom(0.15, 0.3, 0.6, 1),
  listed: fc.constantFrom(0, 0, 0.8),
  allAtRoot: fc.boolean(),
});

function sparse({ n, depth, kind, law, seed, held, listed, allAtRoot, ...shape }) {
  const terminals = Math.min(n, shape.terminals);
  const all = graphOf({ n, seed, weights: LAWS[law] }).sort((a, b) => a.weight - b.weight);
  const weightAt = (share) => all[Math.floor(share * all.length)]?.weight ?? Infinity;
  const rooted = kind === 'root' && (allAtRoot || listed > held);
  const lists = rooted && listed > held;
  const [omittedWeight, limit] = [weightAt(held), weightAt(lists ? listed : held)];
  const isHeld = ({ u, weight }) => weight < omittedWeight || (rooted && u === 0);
  const unheld = all.filter((edge) => !isHeld(edge) && edge.weight < limit);
  const chunk = {
    ends: Uint32Array.from(unheld.flatMap(({ u, v }) => [u, v])),
    weights: Float64Array.from(unheld, ({ weight }) => weight),
  };
  const instance = instanceOf(n, all.filter(isHeld), terminals, {
    depth,
    centre: kind,
    omittedWeight,
    omittedAtCentre: rooted ? Infinity : undefined,
    listed: lists ? { limit, largestPrice: limit, below: () => [chunk] } : undefined,
  });
  const worst = all.map((edge) => (isHeld(edge) ? edge : { ...edge, weight: Math.min(limit, edge.weight) }));
  return { instance, worst, exact: exactDepth(n, worst, terminals, depth), rootedAt: kind === 'root' };
}

function expectValid(certificate, { instance, worst, exact, rootedAt }) {
  expect(certificate.bound).toBeLessThanOrEqual(exact[instance.centre]() * ROUNDING);
  if (rootedAt) return;
  for (const edge of worst) {
    const { u, v, weight } = edge;
    if (instance.centre === 'vertex') expect(certificate.boundAt([v], 0)).toBeLessThanOrEqual(exact.roundVertex(v));
    else expect(certificate.boundAt([u, v], weight)).toBeLessThanOrEqual(exact.roundEdge(edge));
    if (instance.centre === 'edge' && weight >= instance.omittedWeight)
      expect(certificate.boundAtEdgesFrom(instance.omittedWeight)).toBeLessThanOrEqual(exact.roundEdge(edge));
  }
}

/** A tree that is not the lightest lets the ascent go past the optimum, if it can. */
function certify(instance, roots, optimum, partners) {
  const request = { effort: 40, weight: 1.3 * optimum, target: Infinity, partners };
  return layeredBound(new Search(instance, { runner }).access, instance, roots, request);
}

test('any prices at all give a valid bound', () =>
  forAll(
    500,
    shapes,
    fc.array(fc.integer({ min: -2, max: 12 }), { minLength: 10, maxLength: 10 }),
    async (shape, picks) => {
      const problem = sparse(shape);
      const { instance, exact, rootedAt } = problem;
      const step = exact[instance.centre]() / shape.terminals / 5;
      const prices = Float64Array.from(instance.isTerminal, (_, v) => step * picks[v]);
      expectValid(await Certificate.of(layersOf(instance, rootedAt ? [0] : []), prices, false, pause), problem);
    },
  ));

test("the ascent's prices give a valid bound, which is close", async () => {
  const shortfalls = [];
  await forAll(250, shapes, async (shape) => {
    const problem = sparse(shape);
    const optimum = problem.exact[shape.kind]();
    const certificate = await certify(problem.instance, problem.rootedAt ? [0] : [], optimum);
    expectValid(certificate, problem);
    if (problem.rootedAt && shape.held === 1) shortfalls.push(1 - certificate.bound / optimum);
  });
  expect(shortfalls.length).toBeGreaterThan(10);
  expect(shortfalls.reduce((sum, share) => sum + share) / shortfalls.length).toBeLessThan(0.01);
});

test('a centre edge has its own valid bound', () =>
  forAll(60, shapes, fc.nat(), async (shape, pick) => {
    const { instance, exact } = sparse({ ...shape, kind: 'edge', held: Math.max(0.6, shape.held) });
    const { low, high, weight } = instance.graph;
    const edge = pick % low.length;
    const optimum = exact.roundEdge({ u: low[edge], v: high[edge], weight: weight[edge] });
    const { bound } = await certify(instance, [low[edge], high[edge]], optimum);
    expect(bound).toBeLessThanOrEqual(optimum * ROUNDING);
    expect(bound).toBeGreaterThan(0.99 * weight[edge]);
  }));

test('some centre edges at one vertex have a valid bound together, held or not', () =>
  forAll(150, shapes, fc.nat(), fc.nat(), async (shape, pick, mask) => {
    const { instance, exact, worst } = sparse({ ...shape, kind: 'edge' });
    const root = pick % shape.n;
    const edges = worst.filter(({ u, v }, at) => (u === root || v === root) && (mask >> (at % 20)) & 1);
    const partners = Int32Array.from(edges, ({ u, v }) => u + v - root);
    const certificate = await certify(instance, [root], exact.edge(), partners);
    edges.forEach((edge, at) =>
      expect(certificate.boundWith(partners[at])).toBeLessThanOrEqual(exact.roundEdge(edge) * ROUNDING),
    );
  }));

test('a bound is rounded up to a tree only if no lighter tree fits between them', () => {
  const reported = (weights, weight, bounds, { omittedWeight = Infinity, tolerant = false } = {}) => {
    const rounding = new Rounding({ graph: { weight: Float64Array.from(weights) }, omittedWeight }, tolerant);
    return bounds.map((bound) => rounding.reported(bound, weight));
  };
  expect(reported([1, 4], 10, [9.5, 9, 8.5, 8.02])).toEqual([10, 9, 9, 9]);
  expect(reported([0.01, 0.25], 1, [0.995, 0.99, 0.985])).toEqual([1, 0.99, 0.985]);
  expect(reported([1, 4], 10, [9.5], { omittedWeight: 5 })).toEqual([9.5]);
  expect(reported([1, Math.PI], 10, [9.5, 10 - 1e-9])).toEqual([9.5, 10 - 1e-9]);
  expect(reported([1, Math.PI], 10, [10 - 1e-7, 10 - 1e-9], { tolerant: true })).toEqual([10 - 1e-7, 10]);
  for (const weight of [6e12, 2 ** 50, 2 ** 53 - 1])
    expect(reported([1, 2 ** 40], weight, [weight - 1, weight], { tolerant: true })).toEqual([weight - 1, weight]);
  // From here two trees that differ can have the same sum.
  expect(reported([1, 2 ** 52], 2 ** 53, [2 ** 53])[0]).toBeLessThan(2 ** 53);
});

test('with little effort and whole weights, a tree is called optimal only if it is', async () => {
  const seen = new Set();
  await forAll(80, shapes, fc.constantFrom(1, 2, 10), async (shape, effort) => {
    const { instance, exact } = sparse({ ...shape, n: 2 * shape.n, law: 'integer', held: 1 });
    const { weight, lowerBound } = (await optimise(instance, { runner, effort, isTrial: true })).best;
    const optimum = exact[shape.kind]();
    expect(lowerBound).toBeLessThanOrEqual(optimum);
    expect(weight).toBeGreaterThanOrEqual(optimum);
    seen.add(weight > optimum ? 'heavier' : lowerBound === weight ? 'proved' : 'unproved');
  });
  expect([...seen].sort()).toEqual(['heavier', 'proved', 'unproved']);
});
