// Finds good prices for the certificate, by momentum ascent on a smoothed copy of the bound. A step climbs the levels
// to find the profits, walks down the profitable arcs, and raises the prices of the vertices that too few walks reach.
import { kernel, type Words } from '../../device/backend.js';
import { clamp } from '../../graphs/trial-batch.js';
import { exp, ln } from '../../math/portable-math.js';
import type { Device } from '../device.js';
import { commonWeight, terminalCount } from '../instance.js';
import { BOUND } from '../tuning.js';
import type { Layers } from './layers.js';

type Job<Numbers extends string, Buffers extends string> = Record<Numbers, number> & Record<Buffers, Words>;
type Page = Job<'count', 'edges' | 'carried' | 'slopes'>;
type Corner = Record<'width' | 'inverse', number>;

const dualProfits = kernel<Page & Corner & Job<'n' | 'level' | 'carryMask', 'values'>>('optimiser/dual-profits');
const dualEnter = kernel<
  Corner &
    Job<
      'n' | 'step' | 'phase' | 'centreSize' | 'secondWidth' | 'secondInverse',
      'vertices' | 'values' | 'flows' | 'totals'
    >
>('optimiser/dual-enter');
const dualFlows = kernel<Page & Job<'n' | 'level' | 'carryMask', 'flows'>>('optimiser/dual-flows');
const dualCover =
  kernel<Job<'n' | 'levels' | 'step' | 'shift', 'vertices' | 'flows' | 'coverage' | 'totals'>>('optimiser/dual-cover');
const dualStep =
  kernel<
    Job<
      'n' | 'levels' | 'step' | 'shift' | 'terminals' | 'stride' | 'momentum',
      'vertices' | 'coverage' | 'totals' | 'prices' | 'values'
    >
  >('optimiser/dual-step');

// The fixed-point numbers of shaders/optimiser/lib/dual.wgsl.
/** The integer that stands for the tree's weight for each terminal. */
const UNIT = 1 << 12;
const PRICE_FRACTION = 1 << 6;
const VALUE_OFFSET = 1 << 24;
const LARGEST_PRICE = 1 << 23;
const LARGEST_WEIGHT = 1 << 30;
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
  private readonly buffers: Record<'vertices' | 'prices' | 'values' | 'flows' | 'coverage' | 'totals', Words>;
  private done = 0;

  /** `treeWeight`, of any tree that is not too heavy, sets the scale. There must be at least two levels. */
  constructor(
    private readonly device: Device,
    private readonly layers: Layers,
    treeWeight: number,
    readonly steps: number,
  ) {
    const { instance, levels } = layers;
    const { runner } = device;
    const n = (this.n = instance.graph.n);
    this.terminals = terminalCount(instance);
    this.common = commonWeight(instance);
    this.quantum = Math.max(Number.MIN_VALUE, (treeWeight - this.common * (n - 1)) / this.terminals / UNIT);
    this.widening = this.levelWidening();
    this.uploadEdges();
    const { vertices, prices, values } = this.firstState();
    this.buffers = {
      vertices: runner.upload(vertices),
      prices: runner.upload(prices),
      values: runner.allocate(levels * n),
      flows: runner.allocate(levels * n),
      coverage: runner.allocate(n),
      totals: runner.allocate(3 * steps),
    };
    for (let level = 0; level < levels; level++) runner.write(this.buffers.values, values, level * n);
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
    this.device.runner.release(...Object.values(this.buffers), ...pages);
  }

  private integer(weight: number): number {
    return Math.max(0, Math.min(LARGEST_WEIGHT, Math.round((weight - this.common) / this.quantum)));
  }

  private levelWidening(): number[] {
    const { instance, centre, rootWeight } = this.layers;
    // A root with many light edges stands for a whole level.
    const lightAtRoot = centre ? rootWeight.filter((weight) => this.integer(weight) < UNIT).length : 1;
    const widen = (size: number, power: number): number => exp(power * ln(Math.max(1, size / BOUND.narrowBranch)));
    return [
      ...(centre ? [] : [widen(this.terminals, BOUND.centreWideningPower)]),
      ...branchSizes(this.terminals / (instance.rootRate ?? Math.max(1, lightAtRoot / 2)), instance.depth).map((size) =>
        widen(size, BOUND.wideningPower),
      ),
    ];
  }

  /** The edges that touch no root, in pages that fit the device's buffers. */
  private uploadEdges(): void {
    const { runner, maxBufferWords } = this.device;
    const { instance, centre, levels } = this.layers;
    const { low, high, weight } = instance.graph;
    const [one = -1, other = -1] = centre?.roots ?? [];
    const inner = new Int32Array(low.length);
    let total = 0;
    for (let edge = 0; edge < low.length; edge++)
      if (low[edge] !== one && low[edge] !== other && high[edge] !== one && high[edge] !== other) inner[total++] = edge;
    const pageEdges = Math.floor(maxBufferWords / Math.max(3, levels - 1));
    for (let first = 0; first < total; first += pageEdges) {
      const count = Math.min(pageEdges, total - first);
      const words = new Uint32Array(3 * count);
      for (let at = 0; at < count; at++) {
        words[at] = low[inner[first + at]];
        words[count + at] = high[inner[first + at]];
        words[2 * count + at] = this.integer(weight[inner[first + at]]);
      }
      const [carried, slopes] = [runner.allocate(2 * count), runner.allocate((levels - 1) * count)];
      this.pages.push({ count, edges: runner.upload(words), carried, slopes });
    }
  }

  private firstState(): Record<'vertices' | 'prices' | 'values', Uint32Array> {
    const { instance, centre, lightest, rootWeight, omittedWeight } = this.layers;
    const { n, terminals } = this;
    const priced = instance.isTerminal.slice();
    for (const root of centre?.roots ?? []) priced[root] = 0;
    let meanLightest = 0;
    for (let v = 0; v < n; v++) meanLightest += (priced[v] * this.integer(lightest[v])) / terminals;
    const raise = Math.round(BOUND.firstPrice * Math.max(0, UNIT - meanLightest));
    const largest = clamp(this.integer(instance.listed?.largestPrice ?? Infinity), 1, LARGEST_PRICE);
    const [vertices, prices, values] = [3, 2, 1].map((words) => new Uint32Array(words * n));
    for (let v = 0; v < n; v++) {
      const price = priced[v] * Math.min(largest, this.integer(lightest[v]) + raise);
      vertices[3 * v] = this.integer(rootWeight[v]);
      vertices[3 * v + 1] = this.integer(omittedWeight[v]);
      vertices[3 * v + 2] = priced[v] * largest;
      prices[2 * v] = price * PRICE_FRACTION;
      values[v] = price + VALUE_OFFSET;
    }
    return { vertices, prices, values };
  }

  private async step(step: number): Promise<void> {
    const { n, terminals, pages, steps } = this;
    const { vertices, prices, values, flows, coverage, totals } = this.buffers;
    const { runner } = this.device;
    const { levels, centreSize } = this.layers;
    const lastWidth = clamp(BOUND.lastWidthTimesSteps / steps, ...BOUND.lastWidthRange);
    const narrowest = UNIT * BOUND.firstWidth * exp((ln(lastWidth / BOUND.firstWidth) * (step + 1)) / steps);
    const widths = this.widening.map((factor) => Math.min(WIDEST_CORNER, 2 * Math.round((narrowest * factor) / 2)));
    const inverses = widths.map((width) => Math.floor(2 ** 31 / width));

    for (let level = levels - 1; level >= 1; level--) {
      const [width, inverse, carryMask] = [widths[level], inverses[level], level < levels - 1 ? ALL_ONES : 0];
      for (const { count, edges, carried, slopes } of pages) {
        const job = { n, count, level, carryMask, width, inverse, edges, carried, slopes, values };
        await runner.run(dualProfits, job, count, 1);
      }
    }
    const corners = { width: widths[0], inverse: inverses[0], secondWidth: widths[1], secondInverse: inverses[1] };
    for (let phase = centreSize > 0 ? 0 : 2; phase <= 2; phase++)
      await runner.run(dualEnter, { n, step, phase, centreSize, vertices, values, flows, totals, ...corners }, n, 1);
    for (let level = 1; level < levels; level++) {
      const carryMask = level > 1 ? ALL_ONES : 0;
      for (const { count, edges, carried, slopes } of pages)
        await runner.run(dualFlows, { n, count, level, carryMask, edges, carried, slopes, flows }, count, 1);
    }
    const shift = Math.max(0, 32 - Math.clz32(terminals) - TERMINAL_BITS_UNSHIFTED);
    await runner.run(dualCover, { n, levels, step, shift, vertices, flows, coverage, totals }, n, levels / 4);
    const [stride, momentum] = [BOUND.stride * narrowest * PRICE_FRACTION, 256 * BOUND.momentum].map(Math.round);
    const job = { n, levels, step, shift, terminals, stride, momentum, vertices, coverage, totals, prices, values };
    await runner.run(dualStep, job, n, levels / 4);
  }
}
