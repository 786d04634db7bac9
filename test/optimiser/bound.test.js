// A bound is at its weakest point when the edges that it was not shown are as light as they may be. These tests build
// that graph, and solve it exactly.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CpuBackend } from '../../src/device/cpu/backend.js';
import { Runner } from '../../src/device/kernel-runner.js';
import { Pacer } from '../../src/device/pacer.js';
import { EdgeGatherer, withArcs } from '../../src/model/sparse-graph.js';
import { Certificate } from '../../src/optimiser/bounds/layered/certificate.js';
import { layersOf } from '../../src/optimiser/bounds/layered/layers.js';
import { CentredProblem } from '../../src/optimiser/centred.js';
import { boundRounder, edgeCentre } from '../../src/optimiser/instance/instance.js';
import { optimise } from '../../src/optimiser/optimise.js';
import { exactDepth } from '../support/exact-depth.js';
import { graphOf } from '../support/reference.js';

const runner = new Runner(new CpuBackend(), new Pacer(1));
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

const ROOT = { roots: [0], edge: -1 };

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
      expectValid(await Certificate.of(layersOf(instance, rootedAt ? ROOT : null), prices, false, pause), problem);
    },
  ));

test("the ascent's prices give a valid bound, which is close", async () => {
  const shortfalls = [];
  await forAll(250, shapes, async (shape) => {
    const problem = sparse(shape);
    const optimum = problem.exact[shape.kind]();
    const centred = new CentredProblem(runner, problem.instance, problem.rootedAt ? ROOT : null);
    // A tree that is not the lightest lets the ascent go past the optimum, if it can.
    await centred.bound({ weight: 1.3 * optimum }, 40);
    expectValid(centred.certificate, problem);
    if (problem.rootedAt && shape.held === 1) shortfalls.push(1 - centred.certificate.bound / optimum);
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
    const centred = new CentredProblem(runner, instance, edgeCentre(instance.graph, edge));
    const bound = await centred.bound({ weight: 1.3 * optimum }, 40);
    expect(bound).toBeLessThanOrEqual(optimum * ROUNDING);
    expect(bound).toBeGreaterThan(0.99 * weight[edge]);
  }));

test('no arc of a tree has a surcharge above what the tree costs beyond the bound', () =>
  forAll(60, shapes, async (shape) => {
    const { instance, exact } = sparse({ ...shape, kind: 'root', held: 1 });
    const centred = new CentredProblem(runner, instance, ROOT);
    const { edges, weight } = await centred.search(centred.sketch(), 10);
    await centred.bound({ weight: 1.3 * exact.root() }, 5);
    const surcharges = new Map();
    centred.certificate.visitSurcharges((...place) => surcharges.set(String(place.slice(0, 3)), place[3]));
    const { low, high } = instance.graph;
    const reached = new Map([[0, 0]]);
    for (const [tail, depth] of reached) {
      for (const edge of edges.filter((each) => low[each] === tail || high[each] === tail)) {
        const head = low[edge] + high[edge] - tail;
        if (reached.has(head)) continue;
        reached.set(head, depth + 1);
        expect(surcharges.get(String([depth + 1, edge, head]))).toBeLessThanOrEqual(weight - centred.certificate.bound);
      }
    }
    expect(reached.size).toBe(edges.length + 1);
  }));

test('a bound is rounded up to a tree only if no lighter tree fits between them', () => {
  const rounderFor = (weights, omittedWeight = Infinity) => boundRounder({ graph: { weight: weights }, omittedWeight });
  expect([9.5, 9, 8.5, 8.02].map((bound) => rounderFor([1, 4])(bound, 10))).toEqual([10, 9, 9, 9]);
  expect([0.995, 0.99, 0.985].map((bound) => rounderFor([0.25, 0.01])(bound, 1))).toEqual([1, 0.99, 0.985]);
  expect([rounderFor([1, 4], 5)(9.5, 10), rounderFor([1, Math.PI])(9.5, 10)]).toEqual([9.5, 9.5]);
});

test('with little effort and whole weights, a tree is called optimal only if it is', async () => {
  const seen = new Set();
  await forAll(80, shapes, fc.constantFrom(1, 2, 10), async (shape, effort) => {
    const { instance, exact } = sparse({ ...shape, n: 2 * shape.n, law: 'integer', held: 1 });
    const { weight, lowerBound, centreBound } = await optimise(instance, { runner, effort });
    const optimum = exact[shape.kind]();
    expect(lowerBound).toBeLessThanOrEqual(optimum);
    expect(weight).toBeGreaterThanOrEqual(Math.max(optimum, centreBound));
    seen.add(weight > optimum ? 'heavier' : lowerBound === weight ? 'proved' : 'unproved');
  });
  expect([...seen].sort()).toEqual(['heavier', 'proved', 'unproved']);
});
