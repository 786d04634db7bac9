import { DeviceError, messageOf } from '../../model/errors.js';
import type { DeviceInfo } from '../../model/result.js';
import { type Backend, fieldOf, type Kernel, type LaneJob, type Readback, type Span, type Words } from '../backend.js';
import { describeAdapter, requestDevice } from './device.js';
import { ErrorWatch } from './error-watch.js';
import { LANE_JOB_WORDS, LANE_WORDS, laneSource } from './lane-source.js';
import { type BindGroups, bindGroups, type Dispatch, type Pipeline, Recording, UNIFORM_BYTES } from './recording.js';
import { shaderSource } from './shader-source.js';

interface GpuWords extends Words {
  buffer: GPUBuffer;
}

/** A binding must hold its fixed part, and at least one element of its array. */
const SMALLEST_BUFFER_WORDS = 64;
/** Staging buffers come in multiples of this, so that they can be used again. */
const STAGING_STEP_BYTES = 1 << 18;
const SPARE_STAGING_BUFFERS = 3;

function laneNumbers({ lanes, slots }: LaneJob, numbersOf: (job: object) => number[]): Uint32Array {
  const words = new Uint32Array(LANE_WORDS * lanes.length);
  lanes.forEach(({ job, items, slot }, at) => {
    words.set(numbersOf(job), LANE_WORDS * at);
    words.set([items, slot, slots], LANE_WORDS * at + LANE_JOB_WORDS);
  });
  return words;
}

/** Records kernels, and submits many at a time to a WebGPU device. */
export class GpuBackend implements Backend {
  readonly maxBufferWords: number;
  readonly weighs: boolean;
  readonly mayBeLarge: boolean;
  private readonly forSwiftShader: boolean;
  submissions = 0;
  private readonly watch: ErrorWatch;
  private readonly pipelines = new Map<string, Pipeline>();
  private readonly uniforms: GPUBuffer;
  private readonly bindGroupOf: BindGroups;
  /** Oldest first. */
  private readonly spareStaging: GPUBuffer[] = [];
  private recording = new Recording();

  private constructor(
    private readonly device: GPUDevice,
    readonly info: DeviceInfo,
    private readonly ownsDevice: boolean,
    likeHardware: boolean,
  ) {
    const { maxStorageBufferBindingSize, maxBufferSize } = device.limits;
    // Kernels number words in 32 bits, with the top one kept for flags.
    this.maxBufferWords = Math.min(2 ** 31 - 1, Math.floor(Math.min(maxStorageBufferBindingSize, maxBufferSize) / 4));
    this.forSwiftShader = !likeHardware && /swiftshader/i.test(info.adapter);
    this.weighs = !this.forSwiftShader;
    this.mayBeLarge = likeHardware || !info.software;
    this.watch = new ErrorWatch(device, ownsDevice);
    this.uniforms = this.createBuffer(UNIFORM_BYTES, GPUBufferUsage.UNIFORM);
    this.bindGroupOf = bindGroups(device, this.uniforms);
  }

  /** `hardwareShaders` gives a software adapter the hardware's shaders and widths, so that they can be tested. */
  static async open(callersDevice?: GPUDevice, hardwareShaders: boolean = false): Promise<GpuBackend> {
    const { device, info } = callersDevice
      ? { device: callersDevice, info: describeAdapter(callersDevice.adapterInfo) }
      : await requestDevice();
    return new GpuBackend(device, info, !callersDevice, hardwareShaders);
  }

  allocate(words: number): GpuWords {
    const bytes = 4 * Math.max(words, SMALLEST_BUFFER_WORDS);
    return { length: words, buffer: this.createBuffer(bytes, GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC) };
  }

  release({ buffer }: GpuWords): void {
    this.recording.destroyWhenDone(buffer);
  }

  write({ buffer }: GpuWords, data: Uint32Array, offset: number): void {
    // Deno crashes on an empty array.
    if (data.length === 0) return;
    // A write joins the queue at once, and would overtake what is only recorded.
    if (this.recording.uses(buffer)) this.submit();
    this.watch.guardWrite(() =>
      this.device.queue.writeBuffer(buffer, 4 * offset, data.buffer, data.byteOffset, data.byteLength),
    );
  }

  clear({ buffer }: GpuWords): void {
    this.recording.add((encoder) => encoder.clearBuffer(buffer), [buffer]);
  }

  copyWord({ buffer: from }: GpuWords, fromIndex: number, { buffer: to }: GpuWords, toIndex: number): void {
    this.recording.add((encoder) => encoder.copyBufferToBuffer(from, 4 * fromIndex, to, 4 * toIndex, 4), [from, to]);
  }

  isCompiled({ name }: Kernel): boolean {
    return this.pipelines.has(name);
  }

  async compile({ name, shader, hasLanes }: Kernel): Promise<void> {
    const { device } = this;
    if (!shader) throw new Error(`internal error: ${name} has no shader`);
    const source = shaderSource(shader.path, this.forSwiftShader);
    const code = hasLanes ? laneSource(source, shader) : source;
    const visibility = GPUShaderStage.COMPUTE;
    const entries = [
      ...[0, 1].map((binding): GPUBindGroupLayoutEntry => ({
        binding,
        visibility,
        buffer: { hasDynamicOffset: true },
      })),
      ...shader.buffers.map(({ binding, writable }): GPUBindGroupLayoutEntry => {
        return { binding, visibility, buffer: { type: writable ? 'storage' : 'read-only-storage' } };
      }),
    ];
    const { module, bindings } = this.watch.guard(`compile ${name}`, () => ({
      module: device.createShaderModule({ label: name, code }),
      bindings: device.createBindGroupLayout({ entries }),
    }));
    await this.finish();
    const layout = device.createPipelineLayout({ bindGroupLayouts: [bindings] });
    const pipeline = await device
      .createComputePipelineAsync({ label: name, layout, compute: { module } })
      .catch((error: unknown) => {
        throw new DeviceError(`could not compile ${name} on the GPU: ${messageOf(error)}`);
      });
    const compiled = { ...shader, pipeline, bindings };
    await this.warmUp(compiled);
    this.pipelines.set(name, compiled);
  }

  dispatch({ name, hasLanes }: Kernel, job: object, first: number, end: number): void {
    const pipeline = this.pipelines.get(name);
    if (!pipeline) throw new Error(`internal error: ${name} was not compiled`);
    const numbersOf = (one: object): number[] => pipeline.fields.map((field) => fieldOf(name, one, field) as number);
    const numbers = hasLanes ? laneNumbers(job as LaneJob, numbersOf) : numbersOf(job);
    const rows = hasLanes ? (job as LaneJob).lanes.length : 1;
    const buffers = pipeline.buffers.map((slot) => (fieldOf(name, job, slot.name) as GpuWords).buffer);
    const most = pipeline.workgroupSize * this.device.limits.maxComputeWorkgroupsPerDimension;
    for (let from = first; from < end; from += most)
      this.record({ pipeline, buffers, numbers, rows, first: from, end: Math.min(end, from + most) });
  }

  submit(): void {
    if (this.recording.empty) return;
    this.watch.guardSubmit(() => this.recording.submit(this.device, this.uniforms, this.bindGroupOf));
    this.submissions++;
    this.startRecording();
  }

  async read(spans: Required<Span>[]): Promise<Readback> {
    const starts = [0];
    for (const { words } of spans) starts.push(starts[starts.length - 1] + 4 * words);
    const bytes = Math.max(4, starts[spans.length]);
    const staging = this.takeStaging(bytes);
    spans.forEach(({ buffer: source, offset, words }, index) => {
      const { buffer } = source as GpuWords;
      const copy = (encoder: GPUCommandEncoder): void =>
        encoder.copyBufferToBuffer(buffer, 4 * offset, staging, starts[index], 4 * words);
      if (words > 0) this.recording.add(copy, [buffer]);
    });
    this.submit();
    try {
      await this.watch.settle(this.watch.guardRead(() => staging.mapAsync(GPUMapMode.READ, 0, bytes)));
    } catch (error) {
      staging.destroy();
      throw error;
    }
    const mapped = staging.getMappedRange(0, bytes);
    return {
      parts: spans.map(({ words }, index) => new Uint32Array(mapped, starts[index], words)),
      giveBack: (): void => {
        staging.unmap();
        if (this.spareStaging.push(staging) > SPARE_STAGING_BUFFERS) this.spareStaging.shift()?.destroy();
      },
    };
  }

  finish(): Promise<void> {
    this.submit();
    return this.watch.settle(this.device.queue.onSubmittedWorkDone());
  }

  reset(): void {
    this.startRecording();
    this.watch.forget();
    for (const staging of this.spareStaging.splice(0)) staging.destroy();
  }

  close(): void {
    this.reset();
    this.uniforms.destroy();
    if (this.ownsDevice) this.device.destroy();
  }

  private record(dispatch: Dispatch): void {
    if (this.recording.full) this.submit();
    this.recording.add(dispatch, dispatch.buffers);
  }

  private startRecording(): void {
    this.recording.close();
    this.recording = new Recording();
  }

  private takeStaging(bytes: number): GPUBuffer {
    const index = this.spareStaging.findIndex(({ size }) => size >= bytes);
    if (index >= 0) return this.spareStaging.splice(index, 1)[0];
    return this.createBuffer(STAGING_STEP_BYTES * Math.ceil(bytes / STAGING_STEP_BYTES), GPUBufferUsage.MAP_READ);
  }

  /** Some drivers compile on first use. An empty range makes them do it now, off the clock. */
  private async warmUp(pipeline: Pipeline): Promise<void> {
    const buffers = pipeline.buffers.map(() => this.allocate(0).buffer);
    this.record({ pipeline, buffers, numbers: pipeline.fields.map(() => 0), rows: 1, first: 0, end: 0 });
    for (const buffer of buffers) this.recording.destroyWhenDone(buffer);
    await this.finish();
  }

  private createBuffer(size: number, usage: GPUBufferUsageFlags): GPUBuffer {
    return this.watch.guardAllocation(size, () =>
      this.device.createBuffer({ size, usage: usage | GPUBufferUsage.COPY_DST }),
    );
  }
}
