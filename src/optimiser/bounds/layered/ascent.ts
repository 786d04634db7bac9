// Finds good prices for the certificate, by momentum ascent on a smoothed copy of the bound. A step climbs the levels
// to find the profits, walks down the profitable arcs, and raises the prices of the vertices that too few walks reach.
import type { Words } from '../../../device/backend.js';
import { PRICE_BITS } from '../../../device/generated/constants.js';
import {
  dualCover,
  dualEnter,
  dualFlows,
  dualProfits,
  dualShares,
  dualStep,
  dualTop,
} from '../../../device/generated/kernels.js';
import { withScratch } from '../../../device/wasm/scratch.js';
import { clamp } from '../../../graphs/trial-batch.js';
import { exp, ln } from '../../../math/portable-math.js';
import type { Device } from '../../device.js';
import { commonWeight, rootFields, terminalCount } from '../../instance/instance.js';
import { ASCENT } from '../../tuning/bounds.js';
import type { Layers } from './layers.js';

type Page = { count: number } & Record<'edges' | 'carried' | 'slopes', Words>;
/** The rows of the even levels, and of the odd ones. */
type ByParity = [Words, Words];

// The fixed-point numbers of shaders/optimiser/lib/dual.wgsl.
/** The integer that stands for the tree's weight for each terminal. */
const UNIT = 1 << 12;
const PRICE_FRACTION = 1 << PRICE_BITS;
const WIDEST_CORNER = 1 << 20;
/** A terminal adds at most 2^21 to a total of 32 bits. */
const TERMINAL_BITS_UNSHIFTED = 11;
const ALL_ONES = 0xffffffff;

/**
 * For each level from depth 1, about how many terminals lie under one of its vertices. The level sizes of a light tree
 * first grow doubly exponentially and then double, as in the paper's equation 9.
 */
function branchSizes(terminalsPerRoot: number, depth: number): number[] {
  const whole = ln(Math.max(1, terminalsPerRoot));
  const doubling = Math.min(Math.LN2, whole / depth);
  const power = (levels: number): number => exp(levels * Math.LN2) - 1;
  return Array.from({ length: depth }, (_, level) => {
    const below = depth - 1 - level;
    return exp(below * doubling + ((whole - depth * doubling) * power(below)) / power(depth));
  });
}

export class Ascent {
  private readonly n: number;
  private readonly terminals: number;
  private readonly common: number;
  /** The weight that the integer 1 stands for. */
  private readonly quantum: number;
  private readonly widening: number[];
  private readonly pages: Page[] = [];
  private readonly buffers: Record<'vertices' | 'prices' | 'coverage' | 'totals', Words>;
  private readonly values: ByParity;
  private readonly flows: ByParity;
  private done = 0;

  /** `treeWeight`, of any tree that is not too heavy, sets the scale. There must be at least two levels. */
  constructor(
    private readonly device: Device,
    private readonly layers: Layers,
    treeWeight: number,
    readonly steps: number,
    /** Prices of a problem like this one. */
    private readonly start?: Float64Array,
  ) {
    const { instance } = layers;
    const n = (this.n = instance.graph.n);
    this.terminals = terminalCount(instance);
    this.common = commonWeight(instance);
    this.quantum = Math.max(Number.MIN_VALUE, (treeWeight - this.common * (n - 1)) / this.terminals / UNIT);
    this.uploadEdges();
    this.values = this.allocateLevels();
    const { lightAtRoot, ...buffers } = this.uploadVertices();
    this.flows = this.allocateLevels();
    const [coverage, totals] = [n, 3 * steps].map((words) => device.runner.allocate(words));
    this.buffers = { ...buffers, coverage, totals };
    this.widening = this.levelWidening(layers.centreSize === 0 ? lightAtRoot : 1);
  }

  /** Goes on until `until` steps are done, and returns the prices. */
  async advance(until: number): Promise<Float64Array> {
    for (; this.done < until; this.done++) {
      await this.step(this.done);
      await this.device.onStep((this.done + 1) / this.steps);
    }
    const words = await this.device.runner.read(this.buffers.prices, 2 * this.n);
    return new Float64Array(this.n).map((_, v) => this.common + ((words[2 * v] | 0) / PRICE_FRACTION) * this.quantum);
  }

  close(): void {
    const pages = this.pages.flatMap(({ edges, carried, slopes }) => [edges, carried, slopes]);
    this.device.runner.release(...Object.values(this.buffers), ...this.values, ...this.flows, ...pages);
  }

  private allocateLevels(): ByParity {
    const { runner } = this.device;
    const half = this.layers.levels / 2;
    return [runner.allocate(Math.ceil(half) * this.n), runner.allocate(Math.floor(half) * this.n)];
  }

  /** A root with many light edges stands for a whole level. */
  private levelWidening(lightAtRoot: number): number[] {
    const { instance, centreSize } = this.layers;
    const widen = (size: number, power: number): number => exp(power * ln(Math.max(1, size / ASCENT.narrowBranch)));
    return [
      ...(centreSize === 0 ? [] : [widen(this.terminals, ASCENT.centreWideningPower)]),
      ...branchSizes(this.terminals / (instance.rootRate ?? Math.max(1, lightAtRoot / 2)), instance.depth).map((size) =>
        widen(size, ASCENT.wideningPower),
      ),
    ];
  }

  /** The edges that touch no root, in pages that fit the device's buffers. */
  private uploadEdges(): void {
    const { runner, maxBufferWords } = this.device;
    const { instance, roots, levels } = this.layers;
    const { low, high, weight } = instance.graph;
    const { common, quantum } = this;
    const pageEdges = Math.floor(maxBufferWords / Math.max(3, levels - 1));
    withScratch((heap) => {
      const rows = heap.copiesOf({ low, high, weight });
      const total = heap.call('innerDualEdges', { ...rootFields(roots), common, quantum, ...rows }, low.length);
      for (let first = 0; first < total; first += pageEdges) {
        const count = Math.min(pageEdges, total - first);
        const [edges, carried, slopes] = [3, 2, levels - 1].map((words) => runner.allocate(words * count));
        [rows.low, rows.high, rows.weight].forEach((row, index) =>
          runner.write(edges, heap.view(row, Uint32Array).subarray(first, first + count), index * count),
        );
        this.pages.push({ count, edges, carried, slopes });
      }
    });
  }

  private uploadVertices(): Record<'vertices' | 'prices', Words> & { lightAtRoot: number } {
    const { instance, roots, levels, lightest, rootWeight, omittedWeight } = this.layers;
    const { n, terminals, common, quantum } = this;
    const { runner } = this.device;
    const priced = instance.isTerminal.slice();
    for (const root of roots) priced[root] = 0;
    const largestPrice = instance.listed?.largestPrice ?? Infinity;
    return withScratch((heap) => {
      const [vertices, prices, values] = [3, 2, 1].map((words) => heap.allocate(words * n));
      const lightAtRoot = heap.call('firstDualState', {
        ...{ n, terminals, unit: UNIT, firstShare: this.start ? 0 : ASCENT.firstPrice, largestPrice, common, quantum },
        ...{
          ...heap.copiesOf({ priced, lightest: this.start ?? lightest, rootWeight, omittedWeight }),
          vertices,
          prices,
          values,
        },
      });
      for (let level = 0; level < levels; level++)
        runner.write(this.values[level & 1], heap.view(values, Uint32Array), (level >> 1) * n);
      return {
        vertices: runner.upload(heap.view(vertices, Uint32Array)),
        prices: runner.upload(heap.view(prices, Uint32Array)),
        lightAtRoot,
      };
    });
  }

  private async step(step: number): Promise<void> {
    const { n, terminals, pages, steps } = this;
    const { vertices, prices, coverage, totals } = this.buffers;
    const [[evenValues, oddValues], [evenFlows, oddFlows]] = [this.values, this.flows];
    const { runner } = this.device;
    const { levels, centreSize } = this.layers;
    const lastWidth = clamp(ASCENT.lastWidthTimesSteps / steps, ...ASCENT.lastWidthRange);
    const { firstWidth } = ASCENT;
    const narrowest = UNIT * firstWidth * exp((ln(lastWidth / firstWidth) * (step + 1)) / steps);
    const widths = this.widening.map((factor) => Math.min(WIDEST_CORNER, 2 * Math.round((narrowest * factor) / 2)));
    const inverses = widths.map((width) => Math.floor(2 ** 31 / width));

    for (let level = levels - 1; level >= 1; level--) {
      const [width, inverse, carryMask] = [widths[level], inverses[level], level < levels - 1 ? ALL_ONES : 0];
      const [values, valuesAbove] = [this.values[level & 1], this.values[(level - 1) & 1]];
      for (const { count, edges, carried, slopes } of pages) {
        const job = { n, count, level, carryMask, width, inverse, edges, carried, slopes, values, valuesAbove };
        await runner.run(dualProfits, job, count, 1);
      }
    }
    const corners = { width: widths[0], inverse: inverses[0], secondWidth: widths[1], secondInverse: inverses[1] };
    const entering = { step, centreSize, vertices, evenValues, oddValues, evenFlows, oddFlows, totals, ...corners };
    for (const kernel of centreSize > 0 ? [dualTop, dualShares, dualEnter] : [dualEnter])
      await runner.run<typeof entering>(kernel, entering, n, 1);
    for (let level = 1; level < levels; level++) {
      const carryMask = level > 1 ? ALL_ONES : 0;
      const [flows, flowsAbove] = [this.flows[level & 1], this.flows[(level - 1) & 1]];
      for (const { count, edges, carried, slopes } of pages)
        await runner.run(
          dualFlows,
          { n, count, level, carryMask, edges, carried, slopes, flows, flowsAbove },
          count,
          1,
        );
    }
    const shift = Math.max(0, 32 - Math.clz32(terminals) - TERMINAL_BITS_UNSHIFTED);
    await runner.run(
      dualCover,
      { n, levels, step, shift, vertices, evenFlows, oddFlows, coverage, totals },
      n,
      levels / 4,
    );
    const [stride, momentum] = [ASCENT.stride * narrowest * PRICE_FRACTION, 256 * ASCENT.momentum].map(Math.round);
    const job = { n, levels, step, shift, terminals, stride, momentum, vertices, coverage, totals, prices };
    await runner.run(dualStep, { ...job, evenValues, oddValues }, n, levels / 4);
  }
}
