import { TALLY_WORDS } from '../../src/device/generated/constants.js';
import { drawAt } from '../../src/graphs/draws.js';
import { LAW_NUMBERS, tallyAt } from '../../src/graphs/tallies.js';
import { drawn, philox } from '../../src/math/philox.js';
import { weightFunction } from '../../src/model/laws.js';

const KEYS = 2 ** 32;

/** A million keys in all. */
export const SUM_CASES = [
  { isLazy: false, n: 1000, count: 500_000 },
  { isLazy: true, n: 37, count: 148_000 },
  { isLazy: true, n: 100_001, count: 400_004 },
];

/** The keys round each place where a logarithm changes its power of two, and then seeded ones. */
function awkwardKeys(count) {
  const keys = new Uint32Array(count).map((_, at) => (philox({ seedLow: 1, seedHigh: 2 }, 0, 0, 0, at), drawn[0]));
  const places = [0];
  for (let power = 0; power < 32; power++) places.push(2 ** power, Math.round(Math.SQRT2 * 2 ** power));
  const near = places.flatMap((place) => Array.from({ length: 200 }, (_, step) => place + step - 100));
  keys.set([...near, ...near.map((key) => KEYS - 1 - key)], 1);
  return keys;
}

/** How many groups of n − 1 keys have an exact sum that is not the host's. `talliesOf` runs the kernel `weighTree`. */
export async function wrongSums(talliesOf, { law, isLazy, n, count }) {
  const keys = awkwardKeys(count);
  const bands = new Uint8Array(count).map((_, at) => (at % 3 === 0 ? 0 : keys[count - 1 - at] & 255));
  if (isLazy) {
    // Times round each odd multiple of ln 2 / 2, where expm1 changes its power of two.
    for (let at = 0; at < 20 * 200; at++) {
      const place = n * (Math.floor(at / 200) + 0.5) * Math.LN2 + ((at % 200) - 100) / KEYS;
      if (place < 256) [bands[count - 1 - at], keys[count - 1 - at]] = [place, (place % 1) * KEYS];
    }
  }
  const job = { n, law: LAW_NUMBERS[law], isLazy: Number(isLazy) };
  const words = await talliesOf(job, keys, bands, (TALLY_WORDS * count) / n);
  const source = isLazy ? { of: 'arrivals', keys, bands, n } : { of: 'dense edges', keys };
  const weightOf = weightFunction(law, isLazy ? 'exponential' : 'uniform');
  let wrong = 0;
  for (let group = 0; group < count / n; group++) {
    const { size, sum } = tallyAt(words, group);
    for (let at = group * n + 1; at < (group + 1) * n; at++) sum.add(-weightOf(drawAt(source, at)));
    wrong += Number(sum.value !== 0 || size !== n - 1);
  }
  return wrong;
}
