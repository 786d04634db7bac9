import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { hoptree, hoptreeJson, useScratchFolder } from '../support/cli.js';

const scratch = useScratchFolder();

test("a sweep extends its file, and its trials are run's", async () => {
  const options = (trials) => `--n 80 --depth 3 --trials ${trials} --backend cpu`;
  for (const trials of [2, 5]) {
    const { code, stderr } = await hoptree(`sweep ${options(trials)} --out out.jsonl`, { cwd: scratch() });
    expect(code, stderr).toBe(0);
  }
  const lines = readFileSync(scratch('out.jsonl'), 'utf8').trim().split('\n');
  const { trials } = await hoptreeJson(`run ${options(5)}`);
  expect(lines.map((line) => JSON.parse(line).weight)).toEqual(trials.map((trial) => trial.weight));
});
