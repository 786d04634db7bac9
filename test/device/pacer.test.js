import { expect, test } from 'vitest';
import { Pacer } from '../../src/device/pacer.js';

test.each([1e6, 5e7, 1e11])(
  'the pacer plans no submission over 200 ms at %d units a second, even as that halves',
  (rate) => {
    let now = 0;
    const pacer = new Pacer(4, () => now);
    const durations = Array.from({ length: 200 }, (_, step) => {
      const cost = pacer.budget('denseScan');
      const seconds = cost / (step < 100 ? rate : rate / 2);
      pacer.add('denseScan', cost);
      now += seconds;
      if (pacer.full) pacer.drained();
      return seconds;
    });
    expect(Math.max(...durations)).toBeLessThan(0.2);
    expect(durations.at(-1)).toBeCloseTo(0.06, 2);
  },
);

test.each([1, 30, 1000])(
  'kernels that share submissions, one %d times slower, fill them and never overfill them',
  (ratio) => {
    let now = 0;
    const pacer = new Pacer(4, () => now);
    const rates = { fast: 2e6 * ratio, slow: 2e6 };
    const durations = Array.from({ length: 300 }, () => {
      const before = now;
      for (const [kernel, rate] of Object.entries(rates)) {
        const cost = pacer.budget(kernel) / 2;
        pacer.add(kernel, cost);
        now += cost / rate;
      }
      const seconds = now - before;
      if (pacer.full) pacer.drained();
      return seconds;
    });
    expect(durations.at(-1)).toBeGreaterThan(0.05);
    // Either kernel may later fill a submission alone.
    for (const [kernel, rate] of Object.entries(rates)) expect(pacer.budget(kernel) / rate).toBeLessThan(0.2);
    expect(Math.max(...durations)).toBeLessThan(0.2);
  },
);

test('work that the device may have skipped raises no budget', () => {
  let now = 0;
  const pacer = new Pacer(4, () => (now += 1e-4));
  const budget = pacer.budget('lazyArrivals');
  pacer.add('lazyArrivals', budget, true);
  pacer.drained();
  expect(pacer.budget('lazyArrivals')).toBe(budget);
  pacer.add('lazyArrivals', budget);
  pacer.drained();
  expect(pacer.budget('lazyArrivals')).toBeGreaterThan(budget);
});
