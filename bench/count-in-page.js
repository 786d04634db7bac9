/**
 * Runs in a page, and makes its next WebGPU device count its dispatches and its atomics on storage. Every shader gets
 * one more buffer for that. `takeCounts()` then returns the counts since its last call.
 */
export function countInPage() {
  const KINDS = [
    'atomic loads of status words',
    'atomic loads of the anchor',
    'atomic loads of depth and diameter',
    'other atomic loads',
    'atomic writes of status words',
    'atomic writes of depth and diameter',
  ];
  const [binding, size] = [99, 4 * KINDS.length];
  const { STORAGE, COPY_SRC, COPY_DST, MAP_READ } = globalThis.GPUBufferUsage;
  let device, counts;
  let dispatches = { direct: 0, indirect: 0 };
  const wrap = (type, name, change) => {
    const original = globalThis[type].prototype[name];
    globalThis[type].prototype[name] = function (...values) {
      return original.apply(this, change.apply(this, values));
    };
  };

  function counting(code) {
    const stored = [...code.matchAll(/var<storage.*?> (\w+)/g)].map(([, name]) => name).join('|');
    const load = new RegExp(`atomicLoad\\(&(${stored})\\b(?:[^()]|\\([^()]*\\))*\\)`, 'g');
    const kindOf = (name) => ({ status: 0, links: 1, shapes: 2 })[name] ?? 3;
    const counted = code
      .replaceAll(load, (call, name) => `counted(${call}, ${kindOf(name)})`)
      .replaceAll(/atomic(?!Load)\w+\(&status[^,]*,/g, '$& counted(0, 4) +')
      .replaceAll(/atomic(?!Load)\w+\(&shapes[^,]*,/g, '$& counted(0, 5) +');
    return `${counted}
      @group(0) @binding(${binding}) var<storage, read_write> atomicCounts: array<atomic<u32>>;
      fn counted(value: u32, kind: u32) -> u32 {
        let isPlainLink = kind == 1 && value != ${code.includes('const ANCHOR') ? 'ANCHOR' : '0'};
        atomicAdd(&atomicCounts[select(kind, 3, isPlainLink)], 1u);
        return value;
      }`;
  }

  wrap('GPUAdapter', 'requestDevice', ({ requiredLimits }) => [
    { requiredLimits: { ...requiredLimits, maxStorageBuffersPerShaderStage: 9 } },
  ]);
  wrap('GPUDevice', 'createShaderModule', ({ label, code }) => [{ label, code: counting(code) }]);
  wrap('GPUDevice', 'createBindGroupLayout', function ({ entries }) {
    [device, counts] = [this, counts ?? this.createBuffer({ size, usage: STORAGE | COPY_SRC | COPY_DST })];
    const visibility = globalThis.GPUShaderStage.COMPUTE;
    return [{ entries: [...entries, { binding, visibility, buffer: { type: 'storage' } }] }];
  });
  wrap('GPUDevice', 'createBindGroup', ({ layout, entries }) => [
    { layout, entries: [...entries, { binding, resource: { buffer: counts } }] },
  ]);
  wrap('GPUComputePassEncoder', 'dispatchWorkgroups', (...values) => (dispatches.direct++, values));
  wrap('GPUComputePassEncoder', 'dispatchWorkgroupsIndirect', (...values) => (dispatches.indirect++, values));

  window.takeCounts = async () => {
    const staging = device.createBuffer({ size, usage: MAP_READ | COPY_DST });
    const encoder = device.createCommandEncoder();
    encoder.copyBufferToBuffer(counts, 0, staging, 0, size);
    encoder.clearBuffer(counts);
    device.queue.submit([encoder.finish()]);
    await staging.mapAsync(globalThis.GPUMapMode.READ);
    const words = new Uint32Array(staging.getMappedRange());
    const { direct, indirect } = dispatches;
    dispatches = { direct: 0, indirect: 0 };
    const atomics = Object.fromEntries(KINDS.map((kind, at) => [kind, words[at]]));
    return { 'direct dispatches': direct, 'indirect dispatches': indirect, ...atomics };
  };
}
