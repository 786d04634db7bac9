// A software adapter runs threads in a tidy order, and its compare-and-swap never fails without cause. Hardware does
// neither. So here the hardware's shaders are rewritten, on their way to the device, to be as unruly as WGSL allows.
import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import * as kernels from '../../src/device/generated/kernels.js';
import { selfCheck } from '../../src/engine/self-check.js';
import { cpu, openWithHardwareShaders, outcome } from '../support/engines.js';

const UNRULY = `
var<private> luck: u32;

fn nextLuck() -> u32 {
  luck = luck * 747796405u + 2891336453u;
  return ((luck ^ (luck >> 15u)) * 277803737u) >> 16u;
}

struct Attempt { old_value: u32, exchanged: bool }

fn fickleExchange(word: ptr<storage, atomic<u32>, read_write>, expected: u32, value: u32) -> Attempt {
  if (nextLuck() % 3u == 0u) {
    return Attempt(atomicLoad(word), false);
  }
  let attempt = atomicCompareExchangeWeak(word, expected, value);
  return Attempt(attempt.old_value, attempt.exchanged);
}

// The prime is above any count of workgroups, so this is a permutation.
fn shuffled(group: u32, groups: u32) -> u32 {
  return (group * (2654435761u % groups) + nextLuck()) % groups;
}

@compute @workgroup_size(64)
fn unrulyMain(
  @builtin(workgroup_id) group: vec3u, @builtin(num_workgroups) groups: vec3u, @builtin(local_invocation_index) at: u32,
) {
  luck = itemRange.first ^ itemRange.end;
  let place = vec2u(shuffled(group.x, groups.x), shuffled(group.y, groups.y));
  luck ^= group.x;
  let lane = ((at * (nextLuck() | 1u)) ^ nextLuck()) & 63u;
  luck += 64u * place.x + lane;
  main(vec3u(64u * place.x + lane, place.y, 0u), lane);
}`;

/** Runs in the page. */
function wrapDevice(unruly, faults) {
  const { createShaderModule } = GPUDevice.prototype;
  GPUDevice.prototype.createShaderModule = function ({ label, code }) {
    for (const { kernel, right, wrong } of faults) if (kernel === label) code = code.replace(right, wrong);
    const plainMain = code.replace(
      /@compute @workgroup_size\(64\)\nfn main.*/,
      (header) => `fn main(thread: vec3u, ${header.includes('lane') ? 'lane' : 'unused'}: u32) {`,
    );
    const scrambled = plainMain.replaceAll('atomicCompareExchangeWeak', 'fickleExchange') + unruly;
    return createShaderModule.call(this, { label, code: unruly ? scrambled : code });
  };
  const { setPipeline, dispatchWorkgroups } = GPUComputePassEncoder.prototype;
  window.ran = new Set();
  Object.assign(GPUComputePassEncoder.prototype, {
    setPipeline(pipeline) {
      setPipeline.call(this, (this.pipeline = pipeline));
    },
    dispatchWorkgroups(groups, rows) {
      window.ran.add(this.pipeline.label);
      dispatchWorkgroups.call(this, groups, rows);
    },
  });
}

async function onWrappedDevice({ isScrambled, faults = [] }, use) {
  const engine = await openWithHardwareShaders();
  await engine.page.evaluate(wrapDevice, isScrambled ? UNRULY : '', faults);
  return use(engine).finally(() => engine.close());
}

/** What the self-check leaves out: trials that share workgroups, stalls, pages, lanes and a centre to choose. */
const CASES = [
  [{ n: 21, graph: 'lazy', trials: 300 }],
  [
    { n: 301, graph: 'lazy', trials: 9 },
    { roundsFactor: 0.1, keyBits: 3 },
  ],
  [{ n: 3001, depth: 4, tree: 'spliced', graph: 'lazy' }],
  [{ n: 999, depth: 5, tree: 'best', effort: 5 }, { maxBufferWords: 30_000 }],
  [{ n: 300, diameter: 6, tree: 'best', effort: 5, trials: 2 }],
];

test('every kernel equals the CPU when threads come in any order, and exchanges fail at random', () =>
  onWrappedDevice({ isScrambled: true }, async (engine) => {
    expect((await selfCheck(engine)).filter(({ failure }) => failure !== null)).toEqual([]);
    const ran = () => engine.page.evaluate(() => [...window.ran]);
    expect(await ran(), 'the self-check runs every kernel').toEqual(expect.arrayContaining(Object.keys(kernels)));
    for (const each of CASES) expect(await outcome(engine, ...each)).toEqual(await outcome(cpu, ...each));
    expect(await ran()).toContain('maxSumInLanes');
  }));

/** One trusts a weak exchange, and the other trusts the last thread to write last. Each problem meets only its own. */
const FAULTS = [
  {
    kernel: 'climb',
    right: 'held = attempt.old_value;\n      arrived = attempt.exchanged;',
    wrong: 'arrived = attempt.old_value == held; held = attempt.old_value;',
    problem: { n: 500, graph: 'lazy' },
  },
  { kernel: 'listQuads', right: 'if (isLast)', wrong: 'if (true)', problem: { n: 1500, depth: 3, graph: 'dense' } },
];

test.each([false, true])('two planted races show only if threads are scrambled: %s', (isScrambled) =>
  onWrappedDevice({ isScrambled, faults: FAULTS }, async (engine) => {
    for (const { kernel, problem } of FAULTS) {
      const found = await outcome(engine, problem).catch(({ message }) => message);
      expect(isDeepStrictEqual(found, await outcome(cpu, problem)), kernel).toBe(!isScrambled);
    }
  }),
);
