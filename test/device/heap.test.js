import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Heap } from '../../src/device/wasm/heap.js';
import { DeviceError } from '../../src/index.js';

test('blocks start as zeros and never overlap, in any order of taking and giving back', () => {
  const steps = fc.array(fc.record({ words: fc.nat(40_000), frees: fc.option(fc.nat(), { freq: 2 }) }), {
    size: 'medium',
  });
  const check = (plan) => {
    const heap = new Heap();
    const held = [];
    plan.forEach(({ words, frees }, mark) => {
      if (frees !== null && held.length > 0) heap.release(held.splice(frees % held.length, 1)[0].block);
      const block = heap.allocate(words);
      expect(heap.view(block, Uint32Array).some(Boolean)).toBe(false);
      heap.view(block, Uint32Array).fill(mark + 1);
      held.push({ block, mark });
    });
    for (const { block, mark } of held)
      expect(heap.view(block, Uint32Array).every((word) => word === mark + 1)).toBe(true);
  };
  fc.assert(fc.property(steps, check), { seed: 5, numRuns: 15 });
});

test('more than a heap can hold is an error', () => {
  expect(() => new Heap().allocate(2 ** 30)).toThrow(DeviceError);
});
