import { type KernelLayout, MOST_LANES } from '../backend.js';
import { LANE_WORDS } from './lane-source.js';

export interface Pipeline extends KernelLayout {
  pipeline: GPUComputePipeline;
  bindings: GPUBindGroupLayout;
}

export interface Dispatch {
  pipeline: Pipeline;
  buffers: GPUBuffer[];
  numbers: ArrayLike<number>;
  /** One for each lane. */
  rows: number;
  first: number;
  end: number;
}

export type BindGroups = (dispatch: Dispatch) => GPUBindGroup;

/** A clear or a copy, which cannot go inside a compute pass. */
type Transfer = (encoder: GPUCommandEncoder) => void;

/** The offset alignment that every device accepts for a uniform binding. A dispatch has a range and a job. */
const SLOT_BYTES = 256;
const MOST_JOB_BYTES = 4 * LANE_WORDS * MOST_LANES;
/** Enough for 1,024 dispatches without lanes. */
const FULL_BYTES = 1 << 19;
export const UNIFORM_BYTES = FULL_BYTES + SLOT_BYTES + MOST_JOB_BYTES;

function bytesOf(command: Dispatch | Transfer): number {
  const words = typeof command === 'function' ? 1 : Math.max(1, command.numbers.length);
  return SLOT_BYTES * (1 + Math.ceil((4 * words) / SLOT_BYTES));
}

/** A browser takes offsets from a typed array faster than from a list. */
const SLOT_OFFSETS = new Uint32Array(UNIFORM_BYTES / SLOT_BYTES).map((_, slot) => slot * SLOT_BYTES);
const uniformWords = new Uint32Array(UNIFORM_BYTES / 4);

/** The commands of one submit, kept as data until it is made. */
export class Recording {
  private readonly commands: (Dispatch | Transfer)[] = [];
  private bytes = 0;
  private readonly used = new Set<GPUBuffer>();
  /** Released while the recording still needed them. */
  private readonly doomed: GPUBuffer[] = [];

  get empty(): boolean {
    return this.commands.length === 0;
  }

  get full(): boolean {
    return this.bytes >= FULL_BYTES;
  }

  uses(buffer: GPUBuffer): boolean {
    return this.used.has(buffer);
  }

  add(command: Dispatch | Transfer, buffers: GPUBuffer[]): void {
    this.commands.push(command);
    this.bytes += bytesOf(command);
    for (const buffer of buffers) this.used.add(buffer);
  }

  destroyWhenDone(buffer: GPUBuffer): void {
    if (this.uses(buffer)) this.doomed.push(buffer);
    else buffer.destroy();
  }

  submit(device: GPUDevice, uniforms: GPUBuffer, bindGroupOf: BindGroups): void {
    const encoder = device.createCommandEncoder();
    let pass: GPUComputePassEncoder | null = null;
    let current: Pipeline | undefined;
    let offset = 0;
    for (const command of this.commands) {
      if (typeof command === 'function') {
        pass?.end();
        pass = null;
        command(encoder);
        continue;
      }
      const { pipeline, numbers, rows, first, end } = command;
      uniformWords[offset / 4] = first;
      uniformWords[offset / 4 + 1] = end;
      uniformWords.set(numbers, (offset + SLOT_BYTES) / 4);
      if (!pass || pipeline !== current) (pass ??= encoder.beginComputePass()).setPipeline(pipeline.pipeline);
      current = pipeline;
      pass.setBindGroup(0, bindGroupOf(command), SLOT_OFFSETS, offset / SLOT_BYTES, 2);
      pass.dispatchWorkgroups(Math.max(1, Math.ceil((end - first) / pipeline.workgroupSize)), rows);
      offset += bytesOf(command);
    }
    pass?.end();
    if (offset > 0) device.queue.writeBuffer(uniforms, 0, uniformWords.buffer, 0, offset);
    device.queue.submit([encoder.finish()]);
  }

  close(): void {
    for (const buffer of this.doomed) buffer.destroy();
  }
}

/** Rounds of one kernel bind the same buffers, so they share a bind group. */
export function bindGroups(device: GPUDevice, uniforms: GPUBuffer): BindGroups {
  const latest = new Map<Pipeline, { buffers: GPUBuffer[]; group: GPUBindGroup }>();
  return ({ pipeline, buffers }) => {
    const known = latest.get(pipeline);
    if (known?.buffers.every((buffer, index) => buffer === buffers[index])) return known.group;
    const entries = [
      ...[SLOT_BYTES, MOST_JOB_BYTES].map((size, binding) => ({ binding, resource: { buffer: uniforms, size } })),
      ...pipeline.buffers.map(({ binding }, index) => ({ binding, resource: { buffer: buffers[index] } })),
    ];
    const group = device.createBindGroup({ layout: pipeline.bindings, entries });
    latest.set(pipeline, { buffers, group });
    return group;
  };
}
