import { Scratch } from '../../math/scratch.js';
import { DeviceError, messageOf } from '../../model/errors.js';
import type { DeviceInfo } from '../../model/result.js';
import type { Backend, KernelJobs, KernelName, Words } from '../backend.js';
import { describeAdapter, requestDevice } from './device.js';
import { ErrorWatch } from './error-watch.js';
import { kernelSource } from './kernels.js';
import { type KernelLayout, reflect } from './reflect.js';

interface GpuWords extends Words {
  buffer: GPUBuffer;
}

interface Kernel extends KernelLayout {
  pipeline: GPUComputePipeline;
}

/** The offset alignment that every device accepts for a uniform binding. */
const UNIFORM_SLOT_BYTES = 256;
/** A binding must hold at least one element of its array. */
const SMALLEST_BUFFER_WORDS = 8;
const STAGING_WORDS = 1 << 21;

export class GpuBackend implements Backend {
  readonly maxBufferWords: number;
  private readonly watch: ErrorWatch;
  private readonly kernels = new Map<KernelName, Kernel>();
  /** The item range in the first slot, the job's numbers in the second. */
  private readonly uniforms: GPUBuffer;
  private readonly staging: GPUBuffer;
  private readonly readResult = new Scratch<Uint32Array>(Uint32Array);

  private constructor(
    private readonly device: GPUDevice,
    readonly info: DeviceInfo,
    private readonly ownsDevice: boolean,
    private readonly forSwiftShader: boolean,
  ) {
    this.maxBufferWords = Math.floor(
      Math.min(device.limits.maxStorageBufferBindingSize, device.limits.maxBufferSize) / 4,
    );
    this.watch = new ErrorWatch(device);
    this.uniforms = this.createBuffer(2 * UNIFORM_SLOT_BYTES, GPUBufferUsage.UNIFORM);
    this.staging = this.createBuffer(4 * STAGING_WORDS, GPUBufferUsage.MAP_READ);
  }

  /** `hardwareShaders` gives SwiftShader the shaders that every other adapter gets, so that they can be tested. */
  static async open(callersDevice?: GPUDevice, hardwareShaders: boolean = false): Promise<GpuBackend> {
    const { device, info } = callersDevice
      ? { device: callersDevice, info: describeAdapter(callersDevice.adapterInfo) }
      : await requestDevice();
    return new GpuBackend(device, info, !callersDevice, !hardwareShaders && /swiftshader/i.test(info.adapter));
  }

  allocate(words: number): GpuWords {
    const bytes = 4 * Math.max(words, SMALLEST_BUFFER_WORDS);
    return { length: words, buffer: this.createBuffer(bytes, GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC) };
  }

  release({ buffer }: GpuWords): void {
    buffer.destroy();
  }

  write({ buffer }: GpuWords, data: Uint32Array): void {
    this.watch.guard('write a buffer', () =>
      this.device.queue.writeBuffer(buffer, 0, data.buffer, data.byteOffset, data.byteLength),
    );
  }

  async read({ buffer }: GpuWords, words: number, offset: number = 0): Promise<Uint32Array> {
    const data = this.readResult.take(words);
    for (let done = 0; done < words; done += STAGING_WORDS) {
      const bytes = 4 * Math.min(STAGING_WORDS, words - done);
      const mapped = this.watch.guard('read a buffer', () => {
        this.submit((encoder) => encoder.copyBufferToBuffer(buffer, 4 * (offset + done), this.staging, 0, bytes));
        return this.staging.mapAsync(GPUMapMode.READ, 0, bytes);
      });
      try {
        await this.watch.settle(mapped);
        data.set(new Uint32Array(this.staging.getMappedRange(0, bytes)), done);
      } finally {
        this.staging.unmap();
      }
    }
    return data;
  }

  async compile(name: KernelName): Promise<void> {
    if (this.kernels.has(name)) return;
    const code = kernelSource(name, this.forSwiftShader);
    const module = this.watch.guard(`compile ${name}`, () => this.device.createShaderModule({ label: name, code }));
    await this.finish();
    const pipeline = await this.device
      .createComputePipelineAsync({ label: name, layout: 'auto', compute: { module } })
      .catch((error: unknown) => {
        throw new DeviceError(`could not compile ${name} on the GPU: ${messageOf(error)}`);
      });
    const kernel = { ...reflect(code), pipeline };
    await this.warmUp(name, kernel);
    this.kernels.set(name, kernel);
  }

  dispatch<Name extends KernelName>(name: Name, job: KernelJobs<Words>[Name], first: number, end: number): void {
    const kernel = this.kernels.get(name);
    if (!kernel) throw new Error(`internal error: ${name} was not compiled`);
    const most = kernel.workgroupSize * this.device.limits.maxComputeWorkgroupsPerDimension;
    for (let from = first; from < end; from += most) this.launch(name, kernel, job, from, Math.min(end, from + most));
  }

  finish(): Promise<void> {
    return this.watch.settle(this.device.queue.onSubmittedWorkDone());
  }

  close(): void {
    this.uniforms.destroy();
    this.staging.destroy();
    if (this.ownsDevice) this.device.destroy();
  }

  /** Some drivers compile on first use. An empty range makes them do it now, off the clock. */
  private async warmUp(name: KernelName, kernel: Kernel): Promise<void> {
    const buffers = kernel.buffers.map((slot) => [slot.name, this.allocate(0)] as const);
    this.launch(
      name,
      kernel,
      Object.fromEntries<number | Words>([...kernel.fields.map((field) => [field, 0] as const), ...buffers]),
      0,
      0,
    );
    for (const [, buffer] of buffers) this.release(buffer);
    await this.finish();
  }

  private launch(name: KernelName, kernel: Kernel, job: object, first: number, end: number): void {
    const valueOf = (field: string): unknown => {
      if (!(field in job)) throw new Error(`internal error: the job for ${name} lacks ${field}`);
      return (job as Record<string, unknown>)[field];
    };
    const numbers = new Uint32Array(UNIFORM_SLOT_BYTES / 4 + kernel.fields.length);
    numbers.set([first, end]);
    numbers.set(kernel.fields.map(valueOf) as number[], UNIFORM_SLOT_BYTES / 4);
    const entries: GPUBindGroupEntry[] = [
      ...[0, 1].map((binding) => ({
        binding,
        resource: { buffer: this.uniforms, offset: binding * UNIFORM_SLOT_BYTES, size: UNIFORM_SLOT_BYTES },
      })),
      ...kernel.buffers.map((slot) => ({
        binding: slot.binding,
        resource: { buffer: (valueOf(slot.name) as GpuWords).buffer },
      })),
    ];
    this.watch.guard(`run ${name}`, () => {
      this.device.queue.writeBuffer(this.uniforms, 0, numbers);
      this.submit((encoder) => {
        const pass = encoder.beginComputePass();
        pass.setPipeline(kernel.pipeline);
        pass.setBindGroup(0, this.device.createBindGroup({ layout: kernel.pipeline.getBindGroupLayout(0), entries }));
        pass.dispatchWorkgroups(Math.max(1, Math.ceil((end - first) / kernel.workgroupSize)));
        pass.end();
      });
    });
  }

  private submit(record: (encoder: GPUCommandEncoder) => void): void {
    const encoder = this.device.createCommandEncoder();
    record(encoder);
    this.device.queue.submit([encoder.finish()]);
  }

  private createBuffer(size: number, usage: GPUBufferUsageFlags): GPUBuffer {
    return this.watch.guard(`allocate ${size} bytes`, () =>
      this.device.createBuffer({ size, usage: usage | GPUBufferUsage.COPY_DST }),
    );
  }
}
