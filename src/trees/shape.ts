import type { Words } from '../device/backend.js';
import { climb, countChildren } from '../device/generated/kernels.js';
import { wrongDevice } from '../device/wrong-device.js';
import type { Batch } from '../graphs/trial-batch.js';
import type { TreeShape } from '../model/tree.js';

/** A shape's words: the far end of the root edge, the depth, the diameter, and 1 if every climber arrived. */
const SHAPE_WORDS = 4;
/** More children than a vertex of a random graph's MST has. */
export const MOST_MST_CHILDREN = 1000;

/**
 * Records the kernels that find the depth and diameter of each trial's tree, and returns the buffer for `shapesIn`.
 * `parents` has each vertex's parent + 1, numbered through the batch. With `farEnds`, depth counts from the root edge.
 */
export async function measureShapes(
  { runner, spec, trials }: Batch,
  parents: Words,
  mostChildren: number,
  farEnds: number[] = [],
): Promise<Words> {
  const vertices = spec.n * trials;
  const initial = new Uint32Array(SHAPE_WORDS * trials);
  farEnds.forEach((farEnd, slot) => (initial[SHAPE_WORDS * slot] = farEnd));
  const oneChild = 2 ** Math.clz32(Math.min(mostChildren, spec.n));
  const job = { n: spec.n, oneChild, parents, tallies: runner.allocate(vertices), shapes: runner.upload(initial) };
  await runner.run(countChildren, job, vertices, 2);
  await runner.run(climb, job, vertices, 8);
  runner.release(job.tallies);
  return job.shapes;
}

export function shapesIn(words: Uint32Array): TreeShape[] {
  return Array.from({ length: words.length / SHAPE_WORDS }, (_, slot) => {
    const at = SHAPE_WORDS * slot;
    if (words[at + 3] !== 1) throw wrongDevice("a tree's depth could not be found");
    return { depth: words[at + 1], diameter: words[at + 2] };
  });
}
