import { describe, expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { hoptreeJson } from '../support/cli.js';
import { expectValid, randomPoints, seeded } from '../support/own-graphs.js';
import { dataPath, dataRows, noSharedData } from '../support/shared-data.js';

async function excessesOver(rows) {
  const excesses = [];
  for (const [file, known, ...flags] of rows) {
    const { weight, lowerBound } = await hoptreeJson(['solve', dataPath(file), ...flags, '--backend', 'cpu']);
    expect(lowerBound, file).toBeLessThanOrEqual(Number(known));
    excesses.push(weight / known - 1);
  }
  return { mean: excesses.reduce((sum, excess) => sum + excess) / rows.length, worst: Math.max(...excesses) };
}

describe.skipIf(noSharedData)('against the best known trees (needs ../shared/data)', () => {
  test('geometric instances are within 1 percent on average and 2.5 at worst', async () => {
    const { mean, worst } = await excessesOver(
      dataRows('geometric/best.txt').map(([file, kind, bound, root, known]) => [
        `geometric/${file}`,
        known,
        `--${kind}`,
        bound,
        ...(kind === 'depth' ? ['--root', root] : []),
      ]),
    );
    expect(mean).toBeLessThan(0.01);
    expect(worst).toBeLessThan(0.025);
  });

  test('hard Steiner instances are within 1 percent on average', async () => {
    const rows = dataRows('steiner-hard/optima.txt').map(([file, known]) => [`steiner-hard/${file}`, known]);
    expect((await excessesOver(rows)).mean).toBeLessThan(0.01);
  });
});

test('100,000 points get a light tree under a tight bound', async () => {
  const points = randomPoints(seeded(1), 100_000);
  const result = await solve({ points, diameter: 21, effort: 5 }, { backend: 'cpu' });
  const between = (u, v) => Math.hypot(points[u].x - points[v].x, points[u].y - points[v].y);
  expectValid(result, between, { terminals: points.length, diameter: 21 });
  expect(result.weight).toBeLessThan(1.45 * result.lowerBound);
});
