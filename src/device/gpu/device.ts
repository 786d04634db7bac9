import { DeviceError, messageOf, NoWebGpuError } from '../../model/errors.js';
import type { DeviceInfo } from '../../model/result.js';

const SOFTWARE_ADAPTER = /swiftshader|llvmpipe|lavapipe|softpipe|\bwarp\b|basic render|software/i;

export function describeAdapter(info: GPUAdapterInfo | undefined): DeviceInfo {
  // Deno gives the vendor as a bare number.
  const names = info ? [info.vendor, info.architecture, info.description].filter((name) => /\D/.test(name)) : [];
  const adapter = names.join(' ') || 'unnamed WebGPU adapter';
  return { backend: 'gpu', adapter, software: info?.isFallbackAdapter === true || SOFTWARE_ADAPTER.test(adapter) };
}

/** The fastest adapter's device, with the largest buffers that it allows. */
export async function requestDevice(): Promise<{ device: GPUDevice; info: DeviceInfo }> {
  const gpu = (globalThis.navigator as Partial<Navigator> | undefined)?.gpu;
  if (!gpu)
    throw new NoWebGpuError('this browser has no WebGPU API, or the page is not served from https or localhost');
  const adapter = await gpu.requestAdapter({ powerPreference: 'high-performance' });
  if (!adapter) throw new NoWebGpuError('the browser offers no WebGPU adapter');
  const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
  try {
    const device = await adapter.requestDevice({ requiredLimits: { maxBufferSize, maxStorageBufferBindingSize } });
    return { device, info: describeAdapter(adapter.info) };
  } catch (error) {
    throw new DeviceError(`the WebGPU adapter refused a device: ${messageOf(error)}`);
  }
}
