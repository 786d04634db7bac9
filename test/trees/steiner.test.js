import { describe, expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { spanningForest, treeOfEdges } from '../../src/model/sparse-graph.js';
import { cutBound, CutDual } from '../../src/optimiser/bounds/unbounded.js';
import { annealed, descend, prunedTree } from '../../src/trees/steiner/heuristic.js';
import { reduced, unreduced } from '../../src/trees/steiner/reduce.js';
import { VertexAnnealer } from '../../src/trees/steiner/vertex-annealer.js';
import { dreyfusWagner, steinerOptimum } from '../support/exact-steiner.js';
import {
  expectNear,
  expectValid,
  firstNumbers,
  instanceFor,
  LAWS,
  noPause,
  randomGraph,
  ROUNDING,
  seeded,
  weigherOf,
} from '../support/own-graphs.js';

function problems(law, count) {
  return firstNumbers(count).map((seed) => {
    const random = seeded(seed);
    const [n, terminals] = [8 + (seed % 23), 2 + (seed % 6)];
    const edges = randomGraph(random, n, 2.5 + 5 * random(), LAWS[law]);
    return {
      n,
      terminals,
      edges,
      instance: instanceFor(edges, terminals),
      optimum: dreyfusWagner(n, terminals, edges),
    };
  });
}

describe.each(Object.keys(LAWS))('with weights of the kind %s', (law) => {
  const cases = problems(law, 120);

  test('reductions keep the optimum, drop most edges, and give trees back at their weight', async () => {
    let [before, after] = [0, 0];
    for (const { instance, optimum } of cases) {
      const smaller = await reduced(unreduced(instance), noPause);
      expectNear(smaller.fixedWeight + steinerOptimum(smaller), optimum);
      const tree = await descend(smaller, smaller.isTerminal, noPause);
      const { parent, weight } = treeOfEdges(instance.graph, smaller.expand(tree.edges));
      expectNear(
        weight.reduce((sum, each) => sum + each),
        smaller.fixedWeight + tree.weight,
      );
      expect(parent.filter((above, v) => v > 0 && instance.isTerminal[v] && above < 0)).toHaveLength(0);
      before += instance.graph.low.length;
      after += smaller.graph.low.length;
    }
    expect(after).toBeLessThan(0.75 * before);
  });

  test('the cut dual is below the optimum, and close to it', () => {
    const shares = cases
      .filter(({ optimum }) => optimum > 0)
      .map(({ instance, optimum }) => cutBound(instance) / optimum);
    expect(Math.max(...shares)).toBeLessThanOrEqual(1);
    expect(shares.reduce((sum, share) => sum + share) / shares.length).toBeGreaterThan(0.98);
  });

  test('the cut dual of some edges holds for all, given the least weight of the others', () => {
    for (const { terminals, edges, optimum } of cases) {
      // What is left out is as light as it may be: all but a spanning tree and the lightest few.
      const spine = edges.filter(({ v }, at) => v !== edges[at + 1]?.v);
      const cutoff = edges.map(({ weight }) => weight).sort((a, b) => a - b)[edges.length >> 3];
      const kept = instanceFor([...spine, ...edges.filter(({ weight }) => weight < cutoff)], terminals);
      expect(cutBound({ ...kept, omittedWeight: cutoff })).toBeLessThanOrEqual(optimum);
      const atEach = new Float64Array(kept.graph.n).fill(cutoff);
      expect(cutBound({ ...kept, omittedWeight: atEach })).toBe(cutBound({ ...kept, omittedWeight: cutoff }));
    }
  });

  test('the edges that surcharges rule out are not needed', async () => {
    for (const { instance, optimum } of cases) {
      const { graph, isTerminal } = instance;
      // Stopped early, the dual leaves room, so that the surcharges of useful edges are not all 0.
      const dual = new CutDual(instance, isTerminal.lastIndexOf(1));
      dual.raise(graph.n);
      const surcharges = dual.surcharges();
      const weight = graph.weight.map((w, edge) => (dual.bound + surcharges[edge] > optimum ? Infinity : w));
      expectNear(steinerOptimum({ graph: { ...graph, weight }, isTerminal }), optimum);
    }
  });

  test('solve finds the optimum, and its bound is not above it', async () => {
    for (const { terminals, edges, optimum } of cases.slice(0, 60)) {
      const result = await solve({ edges, terminals: firstNumbers(terminals) }, { backend: 'cpu' });
      expectValid(result, weigherOf(edges), { terminals });
      expectNear(result.weight, optimum);
      expect(result.lowerBound).toBeLessThanOrEqual(optimum * (1 + ROUNDING));
    }
  });
});

describe('annealing the vertices', () => {
  const instance = instanceFor(randomGraph(seeded(1), 400, 8, LAWS.whole), 60);
  const { graph, isTerminal } = instance;

  test('keeps the minimum spanning tree of its vertices, and knows its weight', () => {
    const start = prunedTree(graph, spanningForest(graph), isTerminal);
    const annealer = new VertexAnnealer(instance, treeOfEdges(graph, start.edges), 0);
    const weightOf = (members) => spanningForest(graph, members).reduce((sum, edge) => sum + graph.weight[edge], 0);
    for (let stage = 0; stage < 40; stage++) {
      for (let move = 0; move < 300; move++) annealer.move(3);
      const members = isTerminal.map((_, v) => Number(annealer.parent[v] >= -1));
      expect(weightOf(members) - weightOf(annealer.bestMembers)).toBe(annealer.weight);
    }
  });

  test('improves on paths and hubs', async () => {
    const start = await descend(instance, isTerminal, noPause);
    const tree = await annealed(instance, start, { work: 3e6, from: 0.25, seed: 0 }, noPause);
    expect(tree.weight).toBeLessThan(start.weight);
    expect(tree.weight).toBeLessThan(1.02 * cutBound(instance));
  });
});
