export const ZETA_3 = 1.2020569031595942;
const ZETA_4 = (Math.PI * Math.PI * Math.PI * Math.PI) / 90;

/** The limit of n times the MST's variance. */
export const MST_VARIANCE_CONSTANT = 6 * ZETA_4 - 4 * ZETA_3;

export const MAX_EXACT_MST_N = 40;

/** Coefficients of powers of q, the probability that an edge is absent. */
type Polynomial = bigint[];

function binomial(n: number, k: number): bigint {
  let value = 1n;
  for (let i = 1; i <= k; i++) value = (value * BigInt(n - k + i)) / BigInt(i);
  return value;
}

/** Σ_k count(k) · P[k given vertices form a component of an n-vertex graph], for k up to `largest`. */
function sumOverComponents(
  n: number,
  largest: number,
  connected: Polynomial[],
  count: (k: number) => bigint,
): Polynomial {
  const sum = new Array<bigint>((n * (n - 1)) / 2 + 1).fill(0n);
  for (let k = 1; k <= largest; k++) {
    const ways = count(k);
    connected[k].forEach((coefficient, power) => (sum[power + k * (n - k)] += ways * coefficient));
  }
  return sum;
}

const knownMeans = new Map<string, number>();

export function exactMstMean(n: number, law: 'exp' | 'uniform'): number {
  const mean = knownMeans.get(law + n) ?? integrateComponents(n, law);
  knownMeans.set(law + n, mean);
  return mean;
}

/** The MST's weight is the integral, over thresholds, of the number of components less one. */
function integrateComponents(n: number, law: 'exp' | 'uniform'): number {
  const connected: Polynomial[] = [[]];
  for (let size = 1; size <= n; size++) {
    const broken = sumOverComponents(size, size - 1, connected, (k) => binomial(size - 1, k - 1));
    connected.push(broken.map((coefficient, power) => (power === 0 ? 1n : 0n) - coefficient));
  }
  const components = sumOverComponents(n, n, connected, (k) => binomial(n, k));
  // The terms cancel over hundreds of bits, so they are added in fixed point.
  const fractionBits = 96n;
  let total = 0n;
  for (let power = 1; power < components.length; power++) {
    total += (components[power] << fractionBits) / BigInt(law === 'exp' ? power : power + 1);
  }
  return Number(total) / Number(1n << fractionBits);
}
