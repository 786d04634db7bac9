// Cuts, fixing and branching against an independent exact solver. The best tree is only just too heavy, and no
// heuristic helps, so the optimum is found only if it survives every bound, every fixing and every split.
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Relaxation } from '../../src/optimiser/bounds/cuts/relaxation.js';
import { ROOT } from '../../src/optimiser/instance/instance.js';
import { branchOn } from '../../src/optimiser/parts/branch.js';
import { Search } from '../../src/optimiser/search.js';
import { SteinerSearch } from '../../src/optimiser/searches/steiner.js';
import { BRANCH } from '../../src/optimiser/tuning/bounds.js';
import { spanningForest } from '../../src/model/sparse-graph.js';
import { lightestByLevels } from '../support/every-tree.js';
import { dreyfusWagner, steinerOptimum } from '../support/exact-steiner.js';
import { expectNear, instanceFor, LAWS, randomGraph, ROUNDING, runner, seeded } from '../support/own-graphs.js';

const plant = vi.hoisted(() => ({ leaves: new WeakSet(), splits: 0, losesLayer: false }));

vi.mock('../../src/optimiser/bounds/cuts/split.js', async (load) => {
  const real = await load();
  const onlyPlaces = (...values) => {
    const shares = real.onlyPlaces(...values);
    plant.leaves.add(shares);
    return shares;
  };
  const onSide = (shape, state, split, isUpper) => {
    plant.splits++;
    return real.onSide(shape, state, { ...split, layer: split.layer + Number(plant.losesLayer && !isUpper) }, isUpper);
  };
  return { ...real, onlyPlaces, onSide };
});

vi.mock('../../src/optimiser/searches/rounded.js', async (load) => {
  const { roundedTree } = await load();
  return { roundedTree: (...values) => (plant.leaves.has(values[3]) ? roundedTree(...values) : null) };
});

const KINDS = {
  ...LAWS,
  huge: (p) => 2 ** 40 + Math.floor(30 * p),
  mixed: (p) => (p > 0.8 ? 1e12 : Math.ceil(30 * p)),
};
const BOUNDS = [{ depth: 2 }, { depth: 3 }, { depth: 4 }, { diameter: 4 }, { diameter: 5 }, { diameter: 6 }, {}];
const usualStall = { ...BRANCH.stall };
const prove = Relaxation.prototype.prove;

afterEach(() => {
  Object.assign(BRANCH.stall, usualStall);
  Relaxation.prototype.prove = prove;
  plant.losesLayer = false;
});

/** True if branching alone finds the optimum and proves it. Null if no tree meets the bound. */
async function solves(kind, seed) {
  const [n, bound] = [7 + (seed % 3), BOUNDS[seed % BOUNDS.length]];
  const terminals = seed % 4 === 0 || !Object.keys(bound).length ? 4 + (seed % 2) : n;
  const edges = randomGraph(seeded(seed), n, seed % 5 ? 5 : n + 2, KINDS[kind]);
  const optimum = lightestByLevels(n, edges, { terminals, ...bound });
  if (optimum === Infinity) return null;
  // Short patience makes even these small problems split.
  Object.assign(BRANCH.stall, seed % 2 ? usualStall : { rounds: 1 + (seed % 5), gain: 10, patience: 1 });
  const instance = instanceFor(edges, terminals, bound);
  const search = new Search(instance, { runner, effort: 100, gap: 0 });
  const lastPlace = { real: optimum * 1e-6, '1 + p': optimum * 1e-6, cents: 0.01 }[kind] ?? 1;
  search.best.tree = { weight: optimum + lastPlace, edges: new Int32Array(terminals - 1) };
  const frame = { instance, centre: instance.centre === 'root' ? ROOT : null };
  search.parts.cover([branchOn(search, () => frame, 0)], []);
  await search.parts.close(true, () => {});
  const { weight, lowerBound } = search.best;
  return Math.abs(weight - optimum) <= (lastPlace < 1 ? ROUNDING * optimum : 0) && lowerBound === weight;
}

async function failuresAmong(kind, count) {
  const outcomes = [];
  for (let seed = 0; seed < count; seed++) outcomes.push(await solves(kind, seed));
  expect(outcomes.filter((outcome) => outcome !== null).length).toBeGreaterThan(0.8 * count);
  return [...outcomes.keys()].filter((seed) => outcomes[seed] === false);
}

test.each(Object.keys(KINDS))('the optimum is found and proved, with weights of the kind %s', async (kind) => {
  plant.splits = 0;
  expect(await failuresAmong(kind, 150)).toEqual([]);
  expect(plant.splits).toBeGreaterThan(50);
});

describe('a planted fault is caught', () => {
  const expectCaught = async () => expect((await failuresAmong('whole', 60)).length).toBeGreaterThan(0);

  test('in the bound', () => {
    Relaxation.prototype.prove = function (ceiling) {
      return 1.03 * prove.call(this, ceiling);
    };
    return expectCaught();
  });

  test('in fixing', () => {
    Relaxation.prototype.prove = function (ceiling) {
      return prove.call(this, 0.97 * ceiling);
    };
    return expectCaught();
  });

  test('in branching', () => {
    plant.losesLayer = true;
    return expectCaught();
  });
});

test.each(['real', '1 + p', 'whole', 'cents'])(
  "Wong's dual rules out no edge of a lighter Steiner tree: %s",
  async (law) => {
    let narrowed = 0;
    for (let seed = 0; seed < 40; seed++) {
      // Terminals that only other vertices join, as in a covering problem, leave the dual a gap.
      const edges = randomGraph(seeded(seed), 22, 8, LAWS[law]).map((edge) => ({
        ...edge,
        weight: edge.weight + (edge.v < 8 ? 100 : 3) * Math.round(LAWS[law](0.9)),
      }));
      const optimum = dreyfusWagner(22, 8, edges);
      const search = new Search(instanceFor(edges, 8), { runner, effort: 100 });
      const { best } = search;
      // As if a tree were known that is one last place too heavy.
      best.offer = () => {};
      best.tree = { weight: optimum + { whole: 1, cents: 0.01 }[law] || optimum * (1 + 1e-6) };
      const steiner = new SteinerSearch(search);
      steiner.consider = () => {};
      steiner.tree = { edges: spanningForest(search.instance.graph), centres: search.instance.isTerminal };
      await steiner.narrow(0);
      expect(best.lowerBound).toBeLessThanOrEqual(optimum * (1 + ROUNDING));
      expectNear(steiner.problem.fixedWeight + steinerOptimum(steiner.problem), optimum);
      narrowed += steiner.problem.graph.low.length < edges.length / 2;
    }
    expect(narrowed).toBeGreaterThan(20);
  },
);
