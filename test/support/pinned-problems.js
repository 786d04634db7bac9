// A spread of inputs for the optimiser, made from seeds. test/fixtures/revision-2-brackets.json has what revision 2
// found on them.
import { allPairs, firstNumbers, LAWS, randomGraph, randomPoints, seeded } from './seeded-graphs.js';

const points = (n) => ({ points: randomPoints(seeded(n), n) });
const sparse = (n, degree, law) => ({ edges: randomGraph(seeded(n), n, degree, LAWS[law]) });
const some = (count) => ({ terminals: firstNumbers(count) });

function grid(side) {
  const random = seeded(side);
  const steps = (u) => [...(u % side < side - 1 ? [1] : []), ...(u + side < side * side ? [side] : [])];
  const edge = (u, step) => ({ u, v: u + step, weight: 50 + Math.floor(100 * random()) });
  return { edges: firstNumbers(side * side).flatMap((u) => steps(u).map((step) => edge(u, step))) };
}

const scattered = (count, n) => ({ terminals: firstNumbers(count).map((at) => (at * 7919) % n) });
const inHundredths = (a, b) => Math.round(100 * Math.hypot(a.x - b.x, a.y - b.y));

/** Each has the library's function, and makes its problem. */
export const PINNED = {
  '30 points, diameter 4': ['solve', () => ({ ...points(30), diameter: 4 })],
  '45 points, diameter 7': ['solve', () => ({ ...points(45), diameter: 7 })],
  '60 points, depth 3': ['solve', () => ({ ...points(60), depth: 3 })],
  '70 points in whole numbers, depth 4': [
    'solve',
    () => ({ edges: allPairs(points(70).points, inHundredths), depth: 4 }),
  ],
  '90 points, 25 terminals, diameter 6': ['solve', () => ({ ...points(90), ...some(25), diameter: 6 })],
  '120 points, diameter 40': ['solve', () => ({ ...points(120), diameter: 40 })],
  '200 points, diameter 3': ['solve', () => ({ ...points(200), diameter: 3 })],
  '1,500 points, depth 3': ['solve', () => ({ ...points(1500), depth: 3, effort: 20 })],
  '1,500 points, 60 terminals': ['solve', () => ({ ...points(1500), ...some(60), effort: 20 })],
  '2,000 points, 80 terminals, diameter 7': [
    'solve',
    () => ({ ...points(2000), ...some(80), diameter: 7, effort: 20 }),
  ],
  'complete graph of 80, depth 3': ['solve', () => ({ ...sparse(80, 82, 'real'), depth: 3 })],
  'complete graph of 60, diameter 5': ['solve', () => ({ ...sparse(60, 62, 'real'), diameter: 5 })],
  'complete graph of 300, depth 4': ['solve', () => ({ ...sparse(300, 302, 'real'), depth: 4 })],
  'complete graph of 150, diameter 6': ['solve', () => ({ ...sparse(150, 152, 'whole'), diameter: 6 })],
  'sparse graph of 1,000, depth 7': ['solve', () => ({ ...sparse(1000, 10, 'cents'), depth: 7 })],
  'sparse graph of 500, 50 terminals, depth 5': [
    'solve',
    () => ({ ...sparse(500, 8, 'whole'), ...some(50), depth: 5 }),
  ],
  'sparse graph of 400, 100 terminals': ['solve', () => ({ ...sparse(400, 12, 'ties'), ...some(100) })],
  'grid of 15, depth 28': ['solve', () => ({ ...grid(15), root: 0, depth: 28 })],
  'grid of 25, 30 terminals': ['solve', () => ({ ...grid(25), ...scattered(30, 625) })],
  'grid of 25, 30 terminals, depth 48': ['solve', () => ({ ...grid(25), ...scattered(30, 625), depth: 48 })],
  'n = 50, diameter 5': ['run', () => ({ n: 50, diameter: 5 })],
  'n = 200, diameter 6': ['run', () => ({ n: 200, diameter: 6 })],
  'n = 500, diameter 7': ['run', () => ({ n: 500, diameter: 7 })],
  'n = 1,000, depth 2': ['run', () => ({ n: 1000, depth: 2 })],
  'n = 2,000, depth 6': ['run', () => ({ n: 2000, depth: 6 })],
  'n = 2,000, diameter 12, lazy': ['run', () => ({ n: 2000, diameter: 12, graph: 'lazy' })],
  'n = 3,000, depth 4, 300 terminals': ['run', () => ({ n: 3000, depth: 4, terminals: 300 })],
  'n = 1,000, depth 14, 100 terminals': ['run', () => ({ n: 1000, depth: 14, terminals: 100 })],
  'n = 1,000, diameter 6, 10 terminals': ['run', () => ({ n: 1000, diameter: 6, terminals: 10 })],
  'a window of 4,000, depth 5': ['run', () => ({ n: 4000, depth: 5, rootShare: 0.01 })],
};

export async function bracketOf(library, name) {
  const [call, make] = PINNED[name];
  const result = await library[call]({ ...make(), ...(call === 'run' && { tree: 'best' }) }, { backend: 'cpu' });
  const { weight, lowerBound, seconds } = result.trials?.[0] ?? result;
  return { weight, lowerBound, seconds };
}
