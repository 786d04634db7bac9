const BISECTIONS = 50;

/** Where an increasing function is 0. */
export function bisect(rising: (x: number) => number, low: number, high: number, steps: number = BISECTIONS): number {
  for (let step = 0; step < steps && low < high; step++) {
    if (rising((low + high) / 2) < 0) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return (low + high) / 2;
}
