// Finding and choosing GPUs, on stand-in machines.
import { delimiter } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { listGpus } from '../../src/node/gpus/list.js';
import { planHardware } from '../../src/node/gpus/steer.js';
import { hoptree, useScratchFolder } from '../support/cli.js';
import { a100, brokenBrowser, INTEL, put, SELECT_LAYER, standInMachine, startsOf } from '../support/stand-ins.js';

const scratch = useScratchFolder();
const { platform } = process;
const pretend = (value) => Object.defineProperty(process, 'platform', { value });
afterEach(() => {
  pretend(platform);
  vi.unstubAllEnvs();
});

let machines = 0;
function machine(gpus, files, variables) {
  const env = { ...standInMachine(scratch(`machine${machines++}`), gpus, files), ...variables };
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  pretend('linux');
}

/** The device minors are not in the bus's order, as on many real nodes. */
const FOUR = [a100('07', 2), a100('0f', 3), a100('47', 0), a100('4e', 1)];
const addressOf = (plan) => plan.steerings[0].env?.DRI_PRIME;

describe('on Linux', () => {
  test('each GPU is listed once, and a management console not at all', () => {
    machine([a100('3b', 0, { render: 129 }), INTEL, { bus: '03', ids: ['1a03', '2000'] }], ['dev/dri/renderD130']);
    put(`${process.env.HOPTREE_SYSTEM_ROOT}/usr/share/misc/pci.ids`, '8086  Intel\n\t0001  Other\n\t46a6  Iris Xe\n');
    expect(listGpus().map(({ index, name, fault }) => [index, name, fault])).toEqual([
      [0, 'intel Iris Xe', undefined],
      [1, 'NVIDIA A100', undefined],
      [2, '/dev/dri/renderD130', undefined],
    ]);
  });

  test.each([
    [[], /no GPU device node/],
    [[{ bus: '01', ids: ['10de', '2684'] }], /GPU 0 \(nvidia 10de:2684\): it has no device node$/],
    [[a100('07', 2, { node: false })], /no device node \/dev\/nvidia2/],
  ])('a GPU out of reach has a reason and a remedy: %j', (gpus, reason) => {
    machine(gpus);
    expect(planHardware()).toEqual([
      { reason: expect.stringMatching(reason), remedy: expect.stringMatching(/driver/) },
    ]);
  });

  test.each([
    [[a100('07', 0)], ['usr/share/vulkan/icd.d/intel_icd.json'], /NVIDIA's Vulkan driver is missing/],
    [[a100('07', 0)], ['etc/vulkan/icd.d/nvidia_icd.json'], /vulkaninfo/],
    [[INTEL], ['usr/share/vulkan/icd.d/lvp_icd.json'], /install mesa-vulkan-drivers/],
    [[], ['dev/dxg'], /WSL/],
  ])('the remedy for an unseen GPU depends on the drivers: %j %j', (gpus, files, remedy) => {
    machine(gpus, files);
    expect(planHardware().remedy).toMatch(remedy);
  });

  test.each([1, '1', 'a100', 'NVIDIA', '3b:00.0', 'GPU-3bab'])('gpu %j steers Vulkan, and is checked', (wanted) => {
    machine([INTEL, a100('3b', 0)]);
    const plan = planHardware(wanted);
    expect(plan.steerings[0].env).toMatchObject({
      DRI_PRIME: 'pci-0000_3b_00_0',
      VK_LOADER_DEVICE_SELECT: '0x10de:0x20b0',
    });
    expect(['nvidia ampere', 'intel gen-12lp'].map(plan.accepts)).toEqual([true, false]);
  });

  test('a GPU that is absent, ambiguous or not to be told from its twin is refused', () => {
    machine(FOUR);
    for (const wanted of [4, -1, '', 'radeon']) expect(() => planHardware(wanted)).toThrow(/not here: there is GPU 0/);
    expect(() => planHardware('a100')).toThrow(/give an index/);
    expect(planHardware(2)).toEqual([
      { reason: expect.stringMatching(/cannot tell GPU 2/), remedy: expect.stringMatching(/device-select layer/) },
    ]);
  });
});

describe('under Slurm', () => {
  const task = (gpus, files, variables) => {
    machine(gpus, files, { SLURM_JOB_ID: '7', CUDA_VISIBLE_DEVICES: '', ...variables });
    return planHardware();
  };

  test.each([
    [{ CUDA_VISIBLE_DEVICES: '0' }, '07'],
    [{ CUDA_VISIBLE_DEVICES: '2,3' }, '47'],
    [{ CUDA_VISIBLE_DEVICES: 'GPU-4eab-cd' }, '4e'],
    [{ SLURM_JOB_GPUS: '1' }, '0f'],
  ])('a task takes its own GPU: %j', (variables, bus) => {
    const plan = task([INTEL, ...FOUR], [SELECT_LAYER], variables);
    expect([addressOf(plan), plan.doubt]).toEqual([`pci-0000_${bus}_00_0`, undefined]);
  });

  test('where the other GPUs are closed to it, it needs no layer', () => {
    const gpus = FOUR.map((gpu) => ({ ...gpu, node: gpu.bus === '47' }));
    const plan = task(gpus, [], { CUDA_VISIBLE_DEVICES: '0', SLURM_JOB_GPUS: '2' });
    expect([plan.gpu.index, plan.doubt]).toEqual([2, undefined]);
  });

  test.each([
    [[], { CUDA_VISIBLE_DEVICES: '1' }, /device-select layer/],
    [[SELECT_LAYER], {}, /named none/],
    [[SELECT_LAYER], { CUDA_VISIBLE_DEVICES: '9' }, /CUDA_VISIBLE_DEVICES=9 fits no GPU/],
    [[SELECT_LAYER], { CUDA_VISIBLE_DEVICES: 'MIG-12' }, /fits no GPU/],
  ])('or says that it cannot tell: %j %j', (files, variables, why) => {
    const plan = task(FOUR, files, variables);
    expect(plan.doubt).toMatch(/^cannot tell which GPU Slurm gave/);
    expect(plan.doubt).toMatch(why);
    expect(addressOf(plan)).toBeUndefined();
  });
});

describe.runIf(platform !== 'win32')('with a stand-in for the system that lists GPUs', () => {
  function system(name, program, answer) {
    put(scratch(name, program), `#!/bin/sh\ncat <<'END'\n${JSON.stringify(answer)}\nEND\n`, 0o755);
    vi.stubEnv('PATH', scratch(name) + delimiter + process.env.PATH).stubEnv('SLURM_JOB_ID', '');
    pretend(name);
  }
  const controller = (Name, vendor) => ({ Name, PNPDeviceID: `PCI\\VEN_${vendor}&DEV_0001` });

  test('Windows asks for its discrete GPU, and for the other only by name', () => {
    system('win32', 'powershell.exe', [
      controller('Intel(R) UHD Graphics', '8086'),
      controller('NVIDIA GeForce RTX 4060', '10DE'),
      controller('NVIDIA GeForce RTX 4060 Ti', '10DE'),
      { Name: 'Microsoft Remote Display Adapter', PNPDeviceID: null },
    ]);
    expect(listGpus().map(({ vendor }) => vendor)).toEqual(['intel', 'nvidia', 'nvidia']);
    expect(planHardware().steerings).toEqual([{ flags: expect.arrayContaining(['--force-high-performance-gpu']) }]);
    expect(planHardware('intel').steerings.at(-1).flags).toContain('--force_low_power_gpu');
    const adapters = ['nvidia lovelace NVIDIA GeForce RTX 4060', 'nvidia lovelace NVIDIA GeForce RTX 4060 Ti', 'intel'];
    expect(adapters.map(planHardware(1).accepts)).toEqual([true, false, false]);
  });

  test('a lone GPU is listed on Windows and on macOS', () => {
    system('win32', 'powershell.exe', controller('AMD Radeon RX 7600', '1002'));
    expect(planHardware('7600').gpu.name).toBe('AMD Radeon RX 7600');
    system('darwin', 'system_profiler', { SPDisplaysDataType: [{ sppci_model: 'Apple M2' }] });
    expect(listGpus()).toEqual([{ index: 0, name: 'Apple M2', vendor: 'apple' }]);
  });
});

describe.runIf(platform === 'linux')('the command line', () => {
  function on(name, gpus) {
    const browser = brokenBrowser(scratch(name, 'browser'), 'error while loading shared libraries: libnss3.so');
    const env = { ...standInMachine(scratch(name, 'root'), gpus), HOPTREE_BROWSER: browser };
    return { run: (words) => hoptree(words, { env, cwd: scratch(name) }), starts: () => startsOf(browser).length };
  }

  test.each([
    ['no GPU', [], /there is no GPU to use/],
    ['a GPU', [INTEL], /a GPU would not finish this sooner/],
  ])('auto starts no browser for small jobs on a machine with %s', async (name, gpus, reason) => {
    const { run, starts } = on(name, gpus);
    put(scratch(name, 'graph.csv'), 'u,v,weight\na,b,1\nb,c,1\nc,d,1\na,c,3\nb,d,3\nd,e,1\nb,e,4\n');
    const commands = ['run --n 100', 'sweep --n 50,60 --out out.jsonl', 'solve graph.csv --depth 3'];
    for (const { code, stderr } of await Promise.all(commands.map(run))) {
      expect(code, stderr).toBe(0);
      expect(stderr).toMatch(/^hoptree: using the CPU, because .*; --backend gpu asks for WebGPU\n/);
      expect(stderr).toMatch(reason);
    }
    expect(starts()).toBe(0);
  });

  test('hardware fails at once where there is no GPU', async () => {
    const { run, starts } = on('bare', []);
    const { code, stdout, stderr } = await run('run --n 100 --backend hardware');
    expect([code, stdout, starts()]).toEqual([1, '', 0]);
    expect(stderr).toMatch(/^hoptree: there is no hardware GPU to run on: .*\n$/);
  });

  test("doctor lists the GPUs, and gives a dead browser's own words", async () => {
    const { code, stdout } = await on('doctor', [INTEL, a100('3b', 0, { node: false })]).run(
      'doctor --backend hardware',
    );
    expect(code).toBe(1);
    expect(stdout).toMatch(/0 +intel 8086:46a6 at 0000:00:00.0 *\n +1 +NVIDIA A100 at 0000:3b:00.0: it has no device/);
    expect(stdout).toMatch(/No hardware adapter in .*browser\n +why: it did not start: .*libnss3.so\n +what to do: /);
  });

  test('a browser that cannot even be executed is an error like any other', async () => {
    const browser = put(scratch('orphan'), '#!/no/such/interpreter\n', 0o755);
    const { code, stderr } = await hoptree(['run', '--n', '9', '--backend', 'gpu', '--browser', browser]);
    expect(code).toBe(1);
    expect(stderr).toMatch(/orphan: it did not start: .*ENOENT.*\n$/);
  });
});
