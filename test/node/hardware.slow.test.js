// Whole runs on stand-in GPUs, through a real browser that claims to be on one.
import { readFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { hoptree, hoptreeJson, start, useScratchFolder } from '../support/cli.js';
import {
  a100,
  brokenBrowser,
  disguisedBrowser,
  INTEL,
  SELECT_LAYER,
  standInMachine,
  startsOf,
} from '../support/stand-ins.js';

const scratch = useScratchFolder();
const A100 = 'nvidia ampere NVIDIA A100';

async function on(name, gpus, adapters, variables) {
  const browser = await disguisedBrowser(scratch(name, 'browser'), adapters);
  const env = { ...standInMachine(scratch(name), gpus, [SELECT_LAYER]), HOPTREE_BROWSER: browser, ...variables };
  return { env, starts: () => startsOf(browser).map((line) => JSON.parse(line)) };
}

describe.runIf(process.platform === 'linux')('on a stand-in GPU', () => {
  test("auto takes Slurm's GPU for a large job, and says so in one line", async () => {
    const slurm = { SLURM_JOB_ID: '7', CUDA_VISIBLE_DEVICES: '1' };
    const { env, starts } = await on('slurm', [a100('07', 0), a100('0f', 1)], [A100], slurm);
    const { child, output, ended } = start('run --n 1e6 --trials 1e5', { env });
    await vi.waitUntil(() => output.stderr, { timeout: 60_000 }).finally(() => child.kill('SIGINT'));
    expect(output.stderr).toBe(`hoptree: using WebGPU on ${A100}\n`);
    await ended;
    expect(starts()).toMatchObject([
      { DRI_PRIME: 'pci-0000_0f_00_0', flags: expect.arrayContaining(['--enable-gpu']) },
    ]);
  });

  test('after a failure, a browser is started again with fewer flags for Vulkan', async () => {
    const { env, starts } = await on('again', [a100('07', 0)], [null, A100]);
    const { device } = JSON.parse((await hoptree('run --n 100 --backend hardware --json', { env })).stdout);
    expect(device.adapter).toBe(A100);
    const flags = starts().map((each) => each.flags.join(' '));
    expect(flags.map((text) => /--enable-features=\S*Vulkan/.test(text))).toEqual([true, false]);
    expect(flags[1]).toContain('--use-angle=vulkan');
  });

  test("doctor quotes the browser's log", async () => {
    const { env } = await on('log', [a100('07', 0)], []);
    const { stdout } = await hoptree('doctor --backend hardware', { env });
    expect(stdout).toMatch(/its log: Vulkan is only pretended/);
  });

  test('a task that cannot tell says so, and runs', async () => {
    const { env } = await on('doubt', [a100('07', 0), a100('0f', 1)], [A100], { SLURM_JOB_ID: '7' });
    const { stdout, stderr } = await hoptree('run --n 100 --backend hardware --json', { env });
    expect(stderr).toMatch(/cannot tell which GPU Slurm gave this job/);
    const { device, mean } = JSON.parse(stdout);
    expect(device).toEqual({ backend: 'gpu', adapter: A100, software: false });
    expect(mean).toBe((await hoptreeJson('run --n 100 --backend cpu')).mean);
  });

  test.each(['run --n 100', 'sweep --n 100 --out out.jsonl'])('%s refuses any GPU but the one named', async (words) => {
    const name = words.split(' ')[0];
    const { env } = await on(name, [INTEL, a100('3b', 0)], [A100]);
    const { code, stderr } = await hoptree(`${words} --gpu intel`, { env, cwd: scratch(name) });
    expect(code).toBe(1);
    expect(stderr).toMatch(`it took ${A100}, not GPU 0 (intel`);
  });

  test('hardware does not go on in software after a lost device', async () => {
    const { env, starts } = await on('lost', [a100('07', 0)], [A100]);
    const out = scratch('lost/out.jsonl');
    const { ended } = start(`sweep --n 500 --trials 1e6 --backend hardware --out ${out}`, { env });
    await vi.waitUntil(() => starts().length > 0 && readFileSync(out, 'utf8'), { timeout: 60_000 });
    process.kill(-starts()[0].pid, 'SIGKILL');
    const { code, stderr } = await ended;
    expect([code, starts().length]).toEqual([1, 3]);
    expect(stderr).toMatch(/starting again.*no hardware GPU to run on: .*only a software adapter.*Vulkan driver/s);
    expect(readFileSync(out, 'utf8')).not.toMatch(/swiftshader/);
  });

  test.runIf(process.arch === 'x64')("a broken browser does not keep hoptree's own from trying", async () => {
    const broken = brokenBrowser(scratch('bin/chromium'), 'it is broken');
    const env = {
      ...standInMachine(scratch('own'), [INTEL]),
      PATH: scratch('bin'),
      HOPTREE_CACHE: scratch('cache'),
      ...Object.fromEntries(['HOPTREE_BROWSER', 'PUPPETEER_EXECUTABLE_PATH', 'CHROME_PATH'].map((name) => [name, ''])),
    };
    const { attempts, browser } = JSON.parse((await hoptree('doctor --backend hardware --json', { env })).stdout);
    expect(attempts[0]).toMatchObject({ browser: broken, reason: 'it did not start: it is broken' });
    // On a machine with a real GPU, it succeeds.
    expect(browser ?? attempts.at(-1).browser).toContain(scratch('cache'));
  });
});

test.runIf(process.platform === 'linux' && process.arch === 'x64')(
  'with no browser on the path, it unpacks its own and runs on WebGPU',
  async () => {
    const report = await hoptreeJson('doctor --browser bundled', {
      env: { PATH: '', HOPTREE_CACHE: scratch('cache') },
    });
    expect(report.browser).toContain(scratch('cache'));
    expect(report.device.backend).toBe('gpu');
    expect(report.checks.map((check) => check.failure)).toEqual(report.checks.map(() => null));
  },
);
