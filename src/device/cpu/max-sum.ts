import { IMPOSSIBLE, type KernelJobs, VERTEX_WORDS } from '../backend.js';
import type { Twin } from './twin.js';

const NO_PRICE = 0xffff;
const LARGEST_HALF = 0xfffe;
const LOWEST_BASE = -0x4000000;

// The words of a summary.
const BASE = 0;
const FIRST = 1;
const SECOND = 2;
const BIAS = 3;

type Job = KernelJobs<Int32Array>['maxSum'];

/** One vertex's cost at each depth if a neighbour is ignored: before it has a parent, and with one. */
let orphaned = new Int32Array();
let attached = new Int32Array();

function parentCost(message: number): number {
  return (message & 0xffff) === NO_PRICE ? IMPOSSIBLE : (message & 0xffff) + (message >>> 16);
}

function damped(old: number, fresh: number): number {
  const mean = ((old & fresh) + (((old ^ fresh) & 0xfffefffe) >>> 1)) | 0;
  return (old & 0xffff) === NO_PRICE || (fresh & 0xffff) === NO_PRICE ? (mean & 0xffff0000) | (fresh & 0xffff) : mean;
}

function summarize({ depth, vertices, messages, summaries, labels, reinforcement }: Job, at: number): void {
  const row = 4 * vertices[at] * (depth + 1);
  let least = (summaries[row + BASE] = Math.min(IMPOSSIBLE, vertices[at + 4] + (summaries[row + BIAS] >> 8)));
  let label = depth + 1;
  for (let d = 1; d <= depth; d++) {
    let base = summaries[row + 4 * d + BIAS] >> 8;
    let first = d === 1 ? vertices[at + 3] : IMPOSSIBLE;
    let second = IMPOSSIBLE;
    for (let arc = vertices[at + 1]; arc < vertices[at + 2]; arc++) {
      const message = messages[arc * depth + d - 1];
      const cost = parentCost(message);
      base = Math.max(LOWEST_BASE, base - (message >>> 16));
      second = Math.min(second, Math.max(first, cost));
      first = Math.min(first, cost);
    }
    summaries[row + 4 * d + BASE] = base;
    summaries[row + 4 * d + FIRST] = first;
    summaries[row + 4 * d + SECOND] = second;
    if (first < IMPOSSIBLE && base + first < least) {
      least = base + first;
      label = d;
    }
  }
  labels[vertices[at]] = label;
  for (let summary = row; summary <= row + 4 * depth; summary += 4) {
    const excess = Math.max(0, Math.min(0xffff, summaries[summary + BASE] + summaries[summary + FIRST] - least));
    summaries[summary + BIAS] = Math.min(
      IMPOSSIBLE,
      summaries[summary + BIAS] + (Math.imul(excess, reinforcement) >>> 8),
    );
  }
}

function send({ depth, arcs, messages, summaries }: Job, row: number, arc: number): void {
  const weight = arcs[2 * arc + 1];
  let unlinked = summaries[row + BASE];
  for (let d = 1; d <= depth; d++) {
    const message = messages[arc * depth + d - 1];
    const summary = row + 4 * d;
    const parent = summaries[summary + (parentCost(message) === summaries[summary + FIRST] ? SECOND : FIRST)];
    orphaned[d] = summaries[summary + BASE] + (message >>> 16);
    attached[d] = parent === IMPOSSIBLE ? IMPOSSIBLE : orphaned[d] + parent;
    unlinked = Math.min(unlinked, attached[d]);
  }
  for (let d = 1, at = arcs[2 * arc] * depth; d <= depth; d++, at++) {
    const price =
      d === 1 || attached[d - 1] === IMPOSSIBLE ? NO_PRICE : Math.min(NO_PRICE, weight + attached[d - 1] - unlinked);
    const gain = d === depth ? 0 : Math.max(0, Math.min(LARGEST_HALF, unlinked - orphaned[d + 1] - weight));
    messages[at] = damped(messages[at], (gain << 16) | price);
  }
}

export const maxSum: Twin<'maxSum'> = ({ depth, firstVertex, reinforcement, ...buffers }, first, end) => {
  const signed = (name: keyof typeof buffers): Int32Array => new Int32Array(buffers[name].buffer);
  const vertices = signed('vertices');
  const job = {
    depth,
    firstVertex,
    reinforcement,
    vertices,
    arcs: signed('arcs'),
    messages: signed('messages'),
    summaries: signed('summaries'),
    labels: signed('labels'),
  };
  if (attached.length <= depth) [orphaned, attached] = [new Int32Array(depth + 1), new Int32Array(depth + 1)];
  for (let at = VERTEX_WORDS * (firstVertex + first); at < VERTEX_WORDS * (firstVertex + end); at += VERTEX_WORDS) {
    summarize(job, at);
    for (let arc = vertices[at + 1]; arc < vertices[at + 2]; arc++) send(job, 4 * vertices[at] * (depth + 1), arc);
  }
};
