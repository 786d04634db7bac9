// The layered bound: kernels find prices, and the host proves a bound from them.
import { type Access, withDevice } from '../../device.js';
import { type Instance, isPlain, layeredEdges } from '../../instance/instance.js';
import { BOUND } from '../../tuning/bounds.js';
import { Ascent } from './ascent.js';
import { Certificate } from './certificate.js';
import { layersOf } from './layers.js';

export interface BoundRequest {
  effort: number;
  /** Of a tree that is not too heavy. It sets the scale. */
  weight: number;
  /** It may stop once the bound is this high. */
  target: number;
  /** See `layersOf`. */
  partners?: Int32Array;
  /** Prices to start from. */
  start?: Float64Array;
  /** Prepares the certificate for rating edges. */
  rates?: boolean;
  /** Told of bounds on the way through a long run. */
  onBound?: (bound: number) => void;
}

/** False where the layered model is too large or too deep to be worth trying, or cannot state the problem. */
export function canBound(instance: Instance): boolean {
  const { graph, depth } = instance;
  const mostWork = depth > BOUND.deep.depth ? BOUND.deep.mostWork : BOUND.mostWork;
  const fits =
    depth <= BOUND.deepest && layeredEdges(instance) <= mostWork && graph.n * (depth + 1) <= BOUND.mostValues;
  return fits && isPlain(instance);
}

/** The most nanoseconds that a bound takes on one thread. */
export function boundWork(instance: Instance, effort: number): number {
  return BOUND.nanosecondsPerEffort * (effort + BOUND.setupEffort) * (layeredEdges(instance) + BOUND.overhead);
}

/** For the trees that have these roots, where `canBound`. */
export async function layeredBound(
  access: Access,
  instance: Instance,
  roots: number[],
  { effort, weight, target, partners, start, rates = false, onBound }: BoundRequest,
): Promise<Certificate> {
  const layers = layersOf(instance, roots, partners);
  const prove = (prices: Float64Array, rated: boolean): Promise<Certificate> =>
    Certificate.of(layers, prices, rated, access.pause);
  // With one level, the best price is the weight of entering.
  if (layers.levels < 2)
    return prove(
      layers.rootWeight.map((each) => (each < Infinity && layers.centreSize === 0 ? each : 0)),
      rates,
    );

  const work = layeredEdges(instance);
  const small = work <= BOUND.small.work;
  const steps = Math.ceil(effort * (small ? BOUND.small.stepsPerEffort : BOUND.stepsPerEffort));
  const stopsEarly = small || start !== undefined;
  const reports = onBound && work >= BOUND.long.work ? BOUND.long.reports : 0;
  const between = stopsEarly ? BOUND.stepsBetweenProofs : Math.ceil(steps / (reports + 1));
  return withDevice(access, `bound ${layers.levels}`, instance, async (device) => {
    const ascent = new Ascent(device, layers, weight, steps, start);
    let highest: Certificate | undefined;
    for (let until = between; !highest || (highest.bound < target && until < steps + between); until += between) {
      const certificate = await prove(await ascent.advance(Math.min(until, steps)), rates && until >= steps);
      onBound?.(certificate.bound);
      // Whether anyone watches must not change the result.
      if (stopsEarly ? !highest || certificate.bound > highest.bound : until >= steps) highest = certificate;
    }
    ascent.close();
    return rates && !highest.isRated ? prove(highest.prices, true) : highest;
  });
}
