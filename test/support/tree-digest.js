import { createHash } from 'node:crypto';

/** Stands for every field of every trial but its time, and for the first trial's parents and weights. */
export function digestOf({ trials, tree }) {
  const hash = createHash('sha256');
  for (const trial of trials) {
    const { weight, depth, diameter, levels, pieces, forestWeight, spliceWeight, baseWeight } = trial;
    hash.update(JSON.stringify([weight, depth, diameter, levels, pieces, forestWeight, spliceWeight, baseWeight]));
  }
  for (const array of [tree.parent, tree.weight, tree.representatives ?? new Int32Array()]) hash.update(array);
  return hash.digest('hex').slice(0, 16);
}
