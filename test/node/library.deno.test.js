// hoptree as a program in Deno, with no browser. The rest of `npm run test:deno` drives Deno from Node.
import { execFile, execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { denoCommand } from '../../scripts/deno/command.js';
import { CLI, useScratchFolder } from '../support/cli.js';
import { cpu, useEngines, weightsOf } from '../support/engines.js';

const engines = useEngines();
const scratch = useScratchFolder();

function deno(words, input) {
  const [program, ...rest] = denoCommand(...words);
  return execFileSync(program, rest, { input, encoding: 'utf8', stdio: 'pipe' });
}

test('the suite is on lavapipe', () => {
  expect(engines.gpu.device).toEqual({ backend: 'gpu', adapter: expect.stringMatching(/^llvmpipe/), software: true });
});

test("doctor's checks pass on Deno's own WebGPU", () => {
  const { browser, device, checks } = JSON.parse(deno([CLI, 'doctor', '--json']));
  expect([browser, device]).toEqual([null, engines.gpu.device]);
  expect(checks.length).toBeGreaterThan(3);
  expect(checks.filter((check) => check.failure !== null)).toEqual([]);
});

test("the manual's example gives the CPU's weight", async () => {
  const [, example] = /### Deno\n.*?```js\n(.*?)```/s.exec(readFileSync('docs/devices.md', 'utf8'));
  const [weight] = await weightsOf(cpu, { n: 1e5, depth: 4 });
  expect(deno(['--ext=js', '-'], example).replace(/\p{Cc}\[\d+m/gu, '')).toBe(
    `${weight} ${engines.gpu.device.adapter}\n`,
  );
});

test('programs that all find Deno missing at once each get a whole one', async () => {
  const folder = scratch('scripts/deno');
  cpSync('scripts/deno', folder, { recursive: true, filter: (path) => !path.endsWith('node_modules') });
  const script = `
    import { execFileSync } from 'node:child_process';
    import { denoCommand } from './command.js';
    const [program, ...words] = denoCommand('-');
    execFileSync(program, words, { input: 'console.log(typeof Deno)', stdio: ['pipe', 1, 2] });`;
  const start = () => promisify(execFile)(process.execPath, ['--input-type=module', '-e', script], { cwd: folder });
  const outcomes = await Promise.all([start(), start(), start()]);
  expect(outcomes.map(({ stdout }) => stdout)).toEqual(['object\n', 'object\n', 'object\n']);
  expect(readdirSync(`${folder}/node_modules`)).toEqual(['@deno']);
});
