// Greedy trees of the dense graph. Every level is chosen on the device, and the host reads once, at the end.
import type { Words } from '../../device/backend.js';
import { TALLY_WORDS } from '../../device/generated/constants.js';
import { bucketOffers, takeOffers, weighSteps } from '../../device/generated/kernels.js';
import { DenseOffers, offerAt } from '../../graphs/dense-offers.js';
import { lawOnDevice, tallyAt, weighingCost } from '../../graphs/tallies.js';
import { type Batch, perTrial } from '../../graphs/trial-batch.js';
import { VertexSet } from '../../graphs/vertex-set.js';
import { Weigher } from '../../graphs/weigher.js';
import { ExactSum } from '../../math/exact-sum.js';
import { MAX_KEY } from '../../math/philox.js';
import { emptyTree } from '../../model/tree.js';
import type { Grown, Step } from './steps.js';

/** Null if a level did not end where it was foreseen to. */
export async function growDense(batch: Batch, plan: Step[]): Promise<Grown[] | null> {
  const { runner, spec, trials } = batch;
  const [outside, roots] = [new VertexSet(spec.n, trials), new VertexSet(spec.n, trials)];
  const { stride } = roots;
  for (let slot = 0; slot < trials; slot++) {
    roots.add(slot * stride);
    for (let v = 1; v < spec.n; v++) outside.add(slot * stride + v);
  }
  // About the square root of the offers that must be compared.
  const bucketsPerTrial = 2 + Math.ceil(Math.min(Math.sqrt(spec.n), 3 * spec.n ** 0.25));
  const dense = new DenseOffers(batch);
  const buffers = {
    open: runner.upload(outside.words),
    members: runner.upload(roots.words),
    buckets: runner.allocate(2 * bucketsPerTrial * trials),
    chain: runner.allocate(stride * trials),
    steps: runner.allocate(stride * trials),
  };
  for (const [index, { level, size, limit, open, parents, sureKey, highKey }] of plan.entries()) {
    const mostOpen = Math.min(open, limit);
    await dense.reduce({ open: buffers.open, level: buffers.members, limit, mostOpen, mostInLevel: parents, highKey });
    if (level > 0) runner.clear(buffers.members);
    runner.clear(buffers.buckets);
    const bucketWidth = Math.ceil((highKey - sureKey + 1) / (bucketsPerTrial - 1));
    const job = {
      ...buffers,
      offers: dense.offers,
      stride,
      limit,
      sureKey,
      bucketWidth,
      bucketsPerTrial,
      size: size ?? MAX_KEY,
      step: index + 1,
    };
    if (size !== null) await runner.run(bucketOffers, job, stride * trials, 2);
    await runner.run(takeOffers, job, stride * trials, 3);
  }

  const spans = [{ buffer: dense.offers }, { buffer: buffers.steps }];
  const law = lawOnDevice(batch);
  const grown = await (law === null
    ? runner.borrow(spans, ([offers, steps]) => collect(batch, plan, offers, steps), true)
    : weighOnDevice(batch, plan, { offers: dense.offers, steps: buffers.steps, stride, law }));
  dense.close();
  runner.release(...Object.values(buffers));
  return grown;
}

async function weighOnDevice(
  batch: Batch,
  plan: Step[],
  fields: Record<'offers' | 'steps', Words> & Record<'stride' | 'law', number>,
): Promise<Grown[] | null> {
  const { runner, spec, trials } = batch;
  const talliesPerTrial = plan.length + 1;
  const tallies = runner.allocate(TALLY_WORDS * talliesPerTrial * trials);
  const job = { ...fields, tallies, talliesPerTrial, terminals: spec.terminals };
  await runner.run(weighSteps, job, fields.stride * trials, weighingCost(batch));
  const words = await runner.borrow([{ buffer: tallies }], ([lent]) => lent.slice(), true);
  runner.release(tallies);
  const grown = perTrial(batch, (slot) => ({
    levels: plan.map((_, index) => tallyAt(words, slot * talliesPerTrial + index + 1)),
    tree: null,
  }));
  const isSound = ({ levels }: Grown, slot: number): boolean =>
    tallyAt(words, slot * talliesPerTrial).size === 0 &&
    levels.every(({ size }, index) => size === (plan[index].size ?? size));
  return grown.every(isSound) ? grown : null;
}

/** `steps` has the number + 1 of the step that took each vertex, and `offers` the edge by which it did. */
async function collect(batch: Batch, plan: Step[], offers: Uint32Array, steps: Uint32Array): Promise<Grown[] | null> {
  const { n, terminals } = batch.spec;
  const stride = steps.length / batch.trials;
  const weigher = new Weigher(batch, 'uniform');
  const grown = perTrial(batch, (): Grown => ({ levels: [], tree: batch.keepTrees ? emptyTree(n) : null }));
  const keys = new Uint32Array(n);
  for (const [slot, { levels, tree }] of grown.entries()) {
    const stepOf = steps.subarray(slot * stride, slot * stride + n);
    const offersOf = offers.subarray(2 * slot * stride);
    if (stepOf.subarray(1, terminals).includes(0)) return null;
    const ends = groupByStep(stepOf, offersOf, plan.length, keys);
    for (const [index, step] of plan.entries()) {
      const level = { size: ends[index + 1] - ends[index], sum: new ExactSum() };
      if (level.size !== (step.size ?? level.size)) return null;
      levels.push(level);
      await weigher.add({ of: 'dense edges', keys: keys.subarray(ends[index], ends[index + 1]) }, level.sum);
    }
    if (!tree) continue;
    for (let v = 0; v < n; v++) keys[v] = offersOf[offerAt(v)];
    await weigher.add({ of: 'dense edges', keys }, new ExactSum(), tree.weight);
    for (let v = 0; v < n; v++) if (stepOf[v] !== 0) tree.parent[v] = offersOf[offerAt(v) + 4];
  }
  await weigher.finish();
  for (const { tree } of grown) tree?.parent.forEach((parent, v) => parent < 0 && (tree.weight[v] = 0));
  return grown;
}

/** Sorts the vertices' keys by step, with those of no step first, and returns where each group ends. */
function groupByStep(stepOf: Uint32Array, offers: Uint32Array, steps: number, keys: Uint32Array): Uint32Array {
  const ends = new Uint32Array(steps + 2);
  for (let v = 0; v < stepOf.length; v++) ends[stepOf[v] + 1]++;
  for (let step = 1; step <= steps; step++) ends[step] += ends[step - 1];
  for (let v = 0; v < stepOf.length; v++) keys[ends[stepOf[v]]++] = offers[offerAt(v)];
  return ends;
}
