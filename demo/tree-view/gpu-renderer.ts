import type { Mat4 } from 'wgpu-matrix';
import code from './edges.wgsl?raw';
import { fitToScreen } from './pen.js';
import { type Renderer, strokesShown } from './plain-renderer.js';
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

export class GpuRenderer implements Renderer {
  private readonly pipeline: GPURenderPipeline;
  private readonly view: GPUBuffer;
  private trees: { buffer: GPUBuffer; upTo: number[] }[] = [];

  private constructor(
    private readonly device: GPUDevice,
    readonly canvas: HTMLCanvasElement,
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

  static async open(onLost: (reason: string) => void): Promise<GpuRenderer> {
    const canvas = document.createElement('canvas');
    const adapter = await navigator.gpu.requestAdapter();
    const context = canvas.getContext('webgpu');
    if (!adapter || !context) throw new Error('the page has no adapter to draw with');
    const device = await adapter.requestDevice();
    void device.lost.then((info) => onLost(info.message || info.reason));
    return new GpuRenderer(device, canvas, context);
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

  draw(viewFor: (aspect: number) => Mat4, lastLevel: number): void {
    const { device, canvas, trees } = this;
    fitToScreen(canvas);
    const width = Math.max(1, Math.floor(canvas.width / Math.max(1, trees.length)));
    device.queue.writeBuffer(
      this.view,
      0,
      Float32Array.of(...viewFor(width / canvas.height), width, canvas.height, devicePixelRatio),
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
    trees.forEach((tree, index) => {
      pass.setViewport(Math.min(index * width, canvas.width - width), 0, width, canvas.height, 0, 1);
      pass.setVertexBuffer(0, tree.buffer);
      pass.draw(4, strokesShown(tree, index, lastLevel));
    });
    pass.end();
    device.queue.submit([encoder.finish()]);
  }
}
