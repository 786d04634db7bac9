// Each option of solve, and each pair of them, against brute force.
import { expect, test } from 'vitest';
import { InputError, solve } from '../../src/index.js';
import { bestCost, costOfValid, networkProblem, OPTIONS } from '../support/networks.js';

const onCpu = { backend: 'cpu' };
const NAMES = Object.keys(OPTIONS);
const REFUSED = {
  'root roots': /a root or roots/,
  'root diameter': /diameter bound has no root/,
  'roots diameter': /diameter bound has no roots/,
  'depth diameter': /a depth or a diameter/,
  'diameter directed': /directed tree has no diameter/,
  'prizes maximise': /maximise .* prizes/,
};
/** These are refused unless every vertex that can be reached happens to be a terminal. */
const SPANNING_ONLY = ['terminals maximise', 'terminals negative', 'prizes negative'];
const PAIRS = NAMES.flatMap((one, at) => [one, ...NAMES.slice(at + 1).map((other) => `${one} ${other}`)]);
const TRIPLES = [
  'depth directed prizes',
  'roots depth maxLink',
  'depth prizes forest',
  'directed prizes forest',
  'root depth prizes',
  'depth maximise skipUnreachable',
  'terminals depth directed',
  'terminals diameter prizes',
];

/** True if there was a tree. With effort 1 the search may miss the optimum, and must then not claim it. */
async function check(names, seed) {
  const problem = networkProblem(names.split(' '), seed);
  const [optimum, exact] = [bestCost(problem), seed % 3 > 0];
  const result = await solve({ ...problem, effort: 1 }, { ...onCpu, exact }).catch((error) => error);
  if (
    result instanceof Error &&
    SPANNING_ONLY.includes(names) &&
    /spanning tree|must be a number from 0/.test(result.message)
  )
    return true;
  if (optimum === Infinity) {
    expect(result).toBeInstanceOf(InputError);
    expect(result.message).toMatch(/out of reach|is impossible/);
    return false;
  }
  if (result instanceof Error) throw result;
  const cost = costOfValid(result, problem);
  expect(problem.maximise ? -result.upperBound : result.lowerBound).toBeLessThanOrEqual(optimum + 1e-9);
  expect(cost).toBeGreaterThanOrEqual(optimum - 1e-9);
  if (exact) expect(result.optimal).toBe(true);
  if (result.optimal) expect(cost).toBeCloseTo(optimum, 8);
  return true;
}

test.each([...PAIRS.filter((names) => !REFUSED[names]), ...TRIPLES])('%s', async (names) => {
  let solved = 0;
  for (let seed = 0; seed < Number(process.env.SEEDS ?? 12); seed++)
    solved += await check(names, seed).catch((error) =>
      Promise.reject(Object.assign(error, { message: `seed ${seed}: ${error.message}` })),
    );
  expect(solved).toBeGreaterThan(1);
});

test.each(Object.entries(REFUSED))('%s is refused by name', (names, message) =>
  expect(solve(networkProblem(names.split(' '), 1), onCpu)).rejects.toThrow(message),
);

test.each(['depth', 'diameter'])('a range of %ss gives the optimum of each that can be met', async (name) => {
  for (let seed = 0; seed < 8; seed++) {
    const problem = networkProblem(name === 'depth' && seed % 2 ? ['directed', 'prizes'] : ['skipUnreachable'], seed);
    const bounds = [5, 1, 2, 3, 7];
    const { results, impossible } = await solve({ ...problem, [name]: bounds, effort: 1 }, { ...onCpu, exact: true });
    const optima = bounds.toSorted().map((bound) => [bound, bestCost({ ...problem, [name]: bound })]);
    expect(impossible).toEqual(optima.filter(([, cost]) => cost === Infinity).map(([bound]) => bound));
    expect(results.map((result) => [result.spec[name], costOfValid(result, problem)])).toEqual(
      optima.slice(impossible.length).map(([bound, cost]) => [bound, expect.closeTo(cost, 8)]),
    );
  }
});
