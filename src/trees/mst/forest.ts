// Grows each trial's MST on the device. Many slabs are recorded at once, and the host then reads one status.
import type { Words } from '../../device/backend.js';
import { STALLED_COUNT, STALLED_SLAB, TRIAL_MARKS } from '../../device/generated/constants.js';
import { chooseAnchor, closeSlab, markSettled, rootAtZero } from '../../device/generated/kernels.js';
import { wrongDevice } from '../../device/wrong-device.js';
import { EdgeList } from '../../graphs/edge-list.js';
import type { EdgeSource, Slab } from '../../graphs/edge-source.js';
import { crossingShare } from '../../graphs/lazy-edges.js';
import type { Batch } from '../../graphs/trial-batch.js';
import { Boruvka } from './boruvka.js';
import { Kruskal } from './kruskal.js';
import type { ForestFields, Merger, RootedTrees } from './merger.js';

/** At this mean degree the giant component has 80% of the vertices, and it becomes the anchor. */
const ANCHOR_DEGREE = 2;
const ANCHOR_VOTERS = 31;

class Forest {
  private readonly list: EdgeList;
  private readonly merger: Merger;
  private readonly links: Words;
  private readonly anchors: Words;
  readonly trees: RootedTrees;
  private marks = 0;
  private anchored = false;

  constructor(private readonly batch: Batch) {
    const { runner, spec, trials } = batch;
    const vertices = spec.n * trials;
    this.trees = {
      parents: runner.allocate(vertices),
      keys: runner.allocate(vertices),
      bands: runner.allocate(Math.ceil(vertices / 4)),
    };
    this.links = runner.allocate(vertices);
    this.anchors = runner.allocate(trials);
    this.list = new EdgeList(batch);
    this.merger = runner.onGpu ? new Boruvka(batch) : new Kruskal(batch);
  }

  private get fields(): ForestFields {
    return { ...this.list.fields, ...this.trees, links: this.links, anchors: this.anchors };
  }

  /** Takes in the slabs, and returns how many trials are not yet one tree. */
  async absorb(slabs: Slab[]): Promise<number> {
    const { batch, list } = this;
    const { runner } = batch;
    for (let queue = slabs.flatMap((slab) => list.fit(slab)); ;) {
      const before: { anchored: boolean; latestMark: number }[] = [];
      for (const [index, slab] of queue.entries()) {
        before.push({ anchored: this.anchored, latestMark: list.fields.latestMark });
        await this.record(slab, index);
      }
      await runner.run(rootAtZero, { ...this.fields, n: batch.spec.n }, batch.trials, 20, true);
      const status = await runner.read(list.fields.status, list.fields.status.length);
      const stalled = status[STALLED_SLAB] - 1;
      if (stalled < 0) return status.subarray(TRIAL_MARKS).filter((mark) => mark >= list.fields.latestMark).length;
      if (stalled >= queue.length) throw wrongDevice('a loop was cut short');

      // Nothing ran after the stall. What the slab itself had merged stays merged, so it can simply run again.
      this.anchored = before[stalled].anchored;
      list.fields.latestMark = before[stalled].latestMark;
      const count = status[STALLED_COUNT];
      if (count <= list.fields.capacity) this.merger.tryHarder();
      queue = [...list.fit(queue[stalled], count), ...queue.slice(stalled + 1)];
      runner.write(list.fields.status, new Uint32Array(TRIAL_MARKS));
    }
  }

  close(): void {
    this.merger.close();
    this.batch.runner.release(this.links, this.anchors, ...this.list.buffers);
  }

  private async record(slab: Slab, index: number): Promise<void> {
    const { runner, spec, trials } = this.batch;
    const { n } = spec;
    await slab.search(this.list.fields, slab);
    const parts = runner.onGpu && !this.anchored ? cutAtAnchor(slab) : [slab];
    for (const part of parts) {
      const lastRound = await this.merger.merge(this.fields, part);
      const keepsList = Number(part !== parts.at(-1));
      await runner.run(closeSlab, { ...this.fields, slab: index, lastRound, keepsList }, 1, 1, true);
      if (this.anchored || part.degrees[1] < ANCHOR_DEGREE) continue;
      await runner.run(chooseAnchor, { ...this.fields, n, voters: Math.min(n, ANCHOR_VOTERS) }, trials, 100, true);
      this.anchored = true;
    }
    if (!this.anchored) return;
    const [degree] = slab.degrees;
    const job = { ...this.fields, n, vertices: n * trials, mark: ++this.marks };
    await runner.run(markSettled, job, job.settled.length, 0.5 + 100 * crossingShare(degree), degree >= ANCHOR_DEGREE);
    this.list.fields.latestMark = job.mark;
  }
}

/** Borůvka is quick on the heavier part of a slab once the lighter part has made a giant component. */
function cutAtAnchor(slab: Slab): Slab[] {
  const [before, after] = slab.degrees;
  const degree = ANCHOR_DEGREE + 1;
  if (before >= ANCHOR_DEGREE || after <= degree + 1) return [slab];
  const cut = slab.lowKey + Math.floor(((degree - before) / (after - before)) * (slab.highKey - slab.lowKey));
  return [
    { ...slab, highKey: cut, degrees: [before, degree] },
    { ...slab, lowKey: cut + 1, degrees: [degree, after] },
  ];
}

/** Each trial's minimum spanning tree, rooted at its vertex 0 and left on the device. */
export async function growMsts(batch: Batch, source: EdgeSource): Promise<RootedTrees> {
  const forest = new Forest(batch);
  for (let unfinished = batch.trials; unfinished > 0;) {
    const slabs = source.nextSlabs(unfinished);
    if (slabs.length === 0) throw wrongDevice('the forest never became one tree');
    unfinished = await forest.absorb(slabs);
  }
  forest.close();
  return forest.trees;
}
