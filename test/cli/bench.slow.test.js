import { expect, test } from 'vitest';
import { hoptreeJson } from '../support/cli.js';

test('bench measures every part', async () => {
  const report = await hoptreeJson('bench --quick');
  expect(report.device.backend).toBe('gpu');
  for (const rate of [report.philoxCallsPerSecond, ...report.rates.map((row) => row.edgesPerSecond)])
    expect(rate).toBeGreaterThan(0);
  expect(report.batching).toHaveLength(2);
  expect(report).toMatchObject({ version: expect.stringMatching(/^\d/), browser: expect.stringMatching(/Chrom/) });
  expect(report.system).toContain(process.version);
  expect(report.limits.maxStorageBufferBindingSize).toBeGreaterThanOrEqual(2 ** 27);
  expect([report.passed, report.checks.length > 8]).toEqual([true, true]);
  const mst = report.timings.find((row) => row.name === 'lazy MST');
  expect(mst.breakdown).toHaveProperty('boruvkaPick');
  expect(Object.values(mst.shares).reduce((sum, share) => sum + share)).toBeCloseTo(1);
  for (const field of ['seconds', 'cpuSeconds', 'hostSeconds', 'bytesRead', 'dispatches', 'submissions'])
    expect(mst[field], field).toBeGreaterThan(0);
});
