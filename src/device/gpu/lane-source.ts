// Rewrites a kernel so that one dispatch runs a job for each of several lanes. See device/lanes.ts.
import { type KernelLayout, MOST_LANES } from '../backend.js';

/** A lane has its job's numbers, and then its items, its slot and the number of slots. */
export const LANE_WORDS = 16;
export const LANE_JOB_WORDS = 12;

/** Adds the start of the lane's slice to every index into a buffer. */
function withinSlice(source: string, name: string): string {
  const opening = new RegExp(`(?<![.\\w])${name}\\[`).exec(source);
  if (!opening) return source;
  const start = opening.index + opening[0].length;
  let end = start;
  for (let depth = 1; (depth += Number(source[end] === '[') - Number(source[end] === ']')) > 0;) end++;
  const index = withinSlice(source.slice(start, end), name);
  return `${source.slice(0, start)}${name}Start + u32(${index})${withinSlice(source.slice(end), name)}`;
}

/** For a kernel whose entry point is that of lib/entry. */
export function laneSource(source: string, { buffers, workgroupSize }: KernelLayout): string {
  const names = buffers.map(({ name }) => name);
  const body = source
    .replaceAll(/\/\/.*/g, '')
    .replace(/@compute[^]*?\n}/, '')
    .replace(/@group\(0\) @binding\(1\) var<uniform> job/, 'var<private> job');
  return `${names.reduce(withinSlice, body)}
struct Lane { @align(16) @size(${4 * LANE_JOB_WORDS}) job: Job, items: u32, slot: u32, slots: u32 }
@group(0) @binding(1) var<uniform> lanes: array<Lane, ${MOST_LANES}>;
${names.map((name) => `var<private> ${name}Start: u32;`).join('\n')}

@compute @workgroup_size(${workgroupSize})
fn main(@builtin(global_invocation_id) thread: vec3u) {
  let lane = lanes[thread.y];
  job = lane.job;
  ${names.map((name) => `${name}Start = arrayLength(&${name}) / lane.slots * lane.slot;`).join('\n  ')}
  let item = itemRange.first + thread.x;
  if (item < min(itemRange.end, lane.items)) {
    run(item);
  }
}`;
}
