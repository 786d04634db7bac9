import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { bytesPerVertex } from '../../src/plan/footprint.js';
import { resolveSpec } from '../../src/plan/resolve-spec.js';

/** How far one trial raises the peak of a process's resident memory. */
function bytesUsed(problem) {
  const script = `
    const { run } = await import(${JSON.stringify(new URL('../../dist/index.js', import.meta.url))});
    const before = process.resourceUsage().maxRSS;
    await run(${JSON.stringify(problem)}, { backend: 'cpu' });
    console.log(1024 * (process.resourceUsage().maxRSS - before));`;
  return Number(execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' }));
}

// The allowance decides how many threads start, so it must be enough, and not so large that it idles them.
test.each([
  { n: 30_000, depth: 2 },
  { n: 30_000, depth: 3 },
  { n: 60_000, depth: 8 },
  { n: 30_000, depth: 24 },
  { n: 30_000, depth: 3, terminals: 30 },
  { n: 30_000, depth: 4, terminals: 300 },
  { n: 10_000, diameter: 5 },
])('the memory allowance is true: %j', (options) => {
  const problem = { ...options, tree: 'best', graph: 'lazy', effort: 2 };
  const share = bytesUsed(problem) / (problem.n * bytesPerVertex(resolveSpec(problem), false));
  expect(share).toBeLessThan(1);
  expect(share).toBeGreaterThan(problem.terminals ? 0.05 : 0.15);
});
