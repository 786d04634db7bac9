import type { OrbitCamera } from './camera.js';
import code from './edges.wgsl?raw';
import { STROKE_FLOATS, type Strokes } from './strokes.js';

const STROKE_LAYOUT: GPUVertexBufferLayout = {
  arrayStride: 4 * STROKE_FLOATS,
  stepMode: 'instance',
  attributes: [
    { shaderLocation: 0, offset: 0, format: 'float32x3' },
    { shaderLocation: 1, offset: 12, format: 'float32x3' },
    { shaderLocation: 2, offset: 24, format: 'float32' },
    { shaderLocation: 3, offset: 28, format: 'float32x4' },
  ],
};
const OVER: GPUBlendComponent = { srcFactor: 'one', dstFactor: 'one-minus-src-alpha' };
const VIEW_BYTES = 80;

/** Draws trees side by side, each in its own share of the canvas. */
export class Renderer {
  private readonly pipeline: GPURenderPipeline;
  private readonly view: GPUBuffer;
  private trees: { buffer: GPUBuffer; upTo: number[] }[] = [];

  private constructor(
    private readonly device: GPUDevice,
    private readonly canvas: HTMLCanvasElement,
    private readonly context: GPUCanvasContext,
  ) {
    const format = navigator.gpu.getPreferredCanvasFormat();
    context.configure({ device, format, alphaMode: 'premultiplied' });
    const module = device.createShaderModule({ code });
    this.pipeline = device.createRenderPipeline({
      layout: 'auto',
      vertex: { module, buffers: [STROKE_LAYOUT] },
      fragment: { module, targets: [{ format, blend: { color: OVER, alpha: OVER } }] },
      primitive: { topology: 'triangle-strip' },
    });
    this.view = device.createBuffer({ size: VIEW_BYTES, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });
  }

  /** Null where there is no WebGPU. */
  static async open(canvas: HTMLCanvasElement, onLost: (reason: string) => void): Promise<Renderer | null> {
    const adapter = await (navigator as Partial<Navigator>).gpu?.requestAdapter();
    const context = adapter && canvas.getContext('webgpu');
    if (!context) return null;
    const device = await adapter.requestDevice();
    void device.lost.then((info) => onLost(info.message || info.reason));
    return new Renderer(device, canvas, context);
  }

  load(trees: Strokes[]): void {
    for (const { buffer } of this.trees) buffer.destroy();
    this.trees = trees.map(({ data, upTo }) => {
      const buffer = this.device.createBuffer({
        size: data.byteLength,
        usage: GPUBufferUsage.VERTEX | GPUBufferUsage.COPY_DST,
      });
      this.device.queue.writeBuffer(buffer, 0, data);
      return { buffer, upTo };
    });
  }

  /** Draws the first tree down to `lastLevel`, and any other whole. */
  draw(camera: OrbitCamera, lastLevel: number): void {
    const { device, canvas, trees } = this;
    canvas.width = Math.max(1, Math.round(canvas.clientWidth * devicePixelRatio));
    canvas.height = Math.max(1, Math.round(canvas.clientHeight * devicePixelRatio));
    const width = Math.max(1, Math.floor(canvas.width / Math.max(1, trees.length)));
    device.queue.writeBuffer(
      this.view,
      0,
      Float32Array.of(...camera.viewProjection(width / canvas.height), width, canvas.height, devicePixelRatio),
    );

    const encoder = device.createCommandEncoder();
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ view: this.context.getCurrentTexture().createView(), loadOp: 'clear', storeOp: 'store' }],
    });
    pass.setPipeline(this.pipeline);
    pass.setBindGroup(
      0,
      device.createBindGroup({
        layout: this.pipeline.getBindGroupLayout(0),
        entries: [{ binding: 0, resource: { buffer: this.view } }],
      }),
    );
    trees.forEach(({ buffer, upTo }, index) => {
      pass.setViewport(Math.min(index * width, canvas.width - width), 0, width, canvas.height, 0, 1);
      pass.setVertexBuffer(0, buffer);
      pass.draw(4, upTo[Math.min(index === 0 ? lastLevel : Infinity, upTo.length - 1)]);
    });
    pass.end();
    device.queue.submit([encoder.finish()]);
  }
}
