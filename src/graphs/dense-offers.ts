import type { Words } from '../device/backend.js';
import { NO_PARENT } from '../device/generated/constants.js';
import { denseGather, denseReduce, listQuads } from '../device/generated/kernels.js';
import { KEY_COUNT } from '../math/philox.js';
import { THREAD_COST, tilesPerThread } from './dense-edges.js';
import { type Batch, clamp, drawFields } from './trial-batch.js';
import { wordsFor } from './vertex-set.js';

/** The parent of a vertex that has no offer. */
export { NO_PARENT };
const QUAD_WORDS = 8;
/** One thread combines a quad's lanes. */
const MOST_LANES = 4096;

/** Where a vertex's key is in `offers` and in `floors`. Its parent is four words on. */
export function offerAt(id: number): number {
  return 2 * id - (id & 3);
}

export interface Reduction {
  /** Two `VertexSet`s on the device: who makes offers, and to whom. */
  open: Words;
  level: Words;
  /** Only open vertices below this take part. */
  limit: number;
  /** At least the number of those, and of the level's vertices, in any trial. */
  mostOpen: number;
  mostInLevel: number;
  /** A vertex with no edge up to this key has no offer. */
  highKey: number;
  /** Laid out like `offers`. A vertex offers its lightest edge after the one here. */
  floors?: Words;
}

/** Each open vertex's lightest edge to a level of the dense graph, found and kept on the device. */
export class DenseOffers {
  readonly offers: Words;
  private readonly wordsPerTrial: number;
  private readonly rowQuads: Words;
  private readonly columns: Words;
  private best: Words;

  constructor(private readonly batch: Batch) {
    const { runner, spec, trials } = batch;
    this.wordsPerTrial = wordsFor(spec.n);
    this.offers = runner.allocate(trials * this.wordsPerTrial * 8 * QUAD_WORDS);
    this.rowQuads = runner.allocate(trials * (8 * this.wordsPerTrial + 2));
    this.columns = runner.allocate(this.rowQuads.length);
    this.best = runner.allocate(0);
  }

  async reduce({ open, level, limit, mostOpen, mostInLevel, highKey, floors }: Reduction): Promise<void> {
    const { batch, wordsPerTrial, rowQuads, columns, offers } = this;
    const { runner, trials } = batch;
    const { n } = batch.spec;
    const listCost = runner.onGpu ? 2 + wordsPerTrial / 16 : 2;
    await runner.run(
      listQuads,
      { wordsPerTrial, limit, vertices: open, quads: rowQuads },
      trials * wordsPerTrial,
      listCost,
    );
    await runner.run(
      listQuads,
      { wordsPerTrial, limit: n, vertices: level, quads: columns },
      trials * wordsPerTrial,
      listCost,
    );

    const mostRows = Math.min(mostOpen, Math.ceil(limit / 4));
    const [rowCount, columnCount] = [likelyQuads(mostOpen, limit), likelyQuads(mostInLevel, n)];
    const lanes = runner.onGpu
      ? clamp(Math.ceil(runner.width / (trials * rowCount)), 1, Math.min(MOST_LANES, mostInLevel))
      : 1;
    // About one edge in 256 needs a second call, and at first all those up to the high key.
    const secondCalls = Math.min(1 / 256 + highKey / KEY_COUNT, (3 * lanes) / mostInLevel + 1 / 256);
    const tileCost = 1 + 16 * Math.min(1, secondCalls);
    const span = tilesPerThread(runner, denseReduce, Infinity, tileCost);
    const passes = Math.ceil(columnCount / lanes / span);
    const items = trials * lanes * mostRows;
    if (this.best.length < QUAD_WORDS * items) {
      runner.release(this.best);
      this.best = runner.allocate(QUAD_WORDS * Math.ceil(1.25 * items));
    }
    const shared = { wordsPerTrial, mostRows, lanes, rowQuads, best: this.best };
    const job = {
      ...drawFields(batch),
      ...shared,
      columns,
      highKey,
      passes,
      hasFloors: floors ? 1 : 0,
      floors: floors ?? offers,
    };
    const itemCost = (rowCount / mostRows) * (THREAD_COST + (tileCost * columnCount) / (lanes * passes));
    for (let passNumber = 0; passNumber < passes; passNumber++)
      await runner.run(denseReduce, { ...job, passNumber }, items, itemCost);
    await runner.run(denseGather, { ...shared, offers }, trials * mostRows, 2 + lanes);
  }

  close(): void {
    this.batch.runner.release(this.offers, this.rowQuads, this.columns, this.best);
  }
}

/** How many groups of four hold one of `count` vertices, scattered among `among`. */
function likelyQuads(count: number, among: number): number {
  return Math.ceil(among / 4) * (1 - (1 - Math.min(1, count / among)) ** 4);
}
