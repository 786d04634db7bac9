// Student's t, for intervals from a standard error that is itself estimated.
import { bisect } from './bisect.js';

export type Range = [low: number, high: number];

/** Past this a 95% interval is within 0.01% of the normal one, and the series is long. */
const MOST_DEGREES = 20_000;

const known = new Map<string, number>();

/** P[|T| < √degrees · tan(angle)], which is a finite series for whole degrees. */
function centralMass(angle: number, degrees: number): number {
  const [sine, cosine] = [Math.sin(angle), Math.cos(angle)];
  const odd = degrees % 2;
  let [term, sum] = [odd ? cosine : 1, 0];
  for (let power = odd; power < degrees - 1; power += 2) {
    sum += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  return odd ? (angle + sine * sum) / (Math.PI / 2) : sine * sum;
}

/** How many standard errors an interval reaches each way. `degrees` of freedom is a whole number, or Infinity. */
export function studentFactor(degrees: number, confidence: number = 0.95): number {
  const whole = Math.min(degrees, MOST_DEGREES);
  const key = `${whole} ${confidence}`;
  let factor = known.get(key);
  if (factor === undefined) {
    const angle = bisect((each) => centralMass(each, whole) - confidence, 0, Math.PI / 2);
    // Engines differ in the last digits of a sine.
    known.set(key, (factor = Number((Math.sqrt(whole) * Math.tan(angle)).toPrecision(7))));
  }
  return factor;
}

/** The 95% interval. Null if there is no standard error. */
export function intervalOf(mean: number, stderr: number | null, degrees: number): Range | null {
  if (stderr === null) return null;
  const reach = studentFactor(degrees) * stderr;
  return [mean - reach, mean + reach];
}
