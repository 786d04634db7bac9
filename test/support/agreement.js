import { expect } from 'vitest';
import { outcome } from './engines.js';

/** Both backends give the same fields, parents and weights, bit for bit. */
export async function expectAgreement(engines, problem, tuning) {
  const [gpu, cpu] = [await outcome(engines.gpu, problem, tuning), await outcome(engines.cpu, problem, tuning)];
  expect(gpu.trials).toEqual(cpu.trials);
  const bytes = (trees) =>
    Buffer.concat(trees.flatMap(({ parent, weight }) => [Buffer.from(parent.buffer), Buffer.from(weight.buffer)]));
  expect(bytes(gpu.trees).equals(bytes(cpu.trees))).toBe(true);
}
