// Stand-ins for the GPUs, and the browsers on them, that a test machine lacks.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { browserCandidates } from '../../src/node/launch.js';

export function put(path, text = '', mode = 0o644) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text, { mode });
  return path;
}

export const a100 = (bus, minor, more) => ({ bus, ids: ['10de', '20b0'], model: 'NVIDIA A100', minor, ...more });
export const INTEL = { bus: '00', ids: ['8086', '46a6'], render: 128 };
export const SELECT_LAYER = 'usr/share/vulkan/implicit_layer.d/VkLayer_MESA_device_select.json';

/** Writes a Linux machine's /sys, /proc and /dev under `root`, and returns the variables that make hoptree see it. */
export function standInMachine(root, gpus, files = []) {
  mkdirSync(root, { recursive: true });
  for (const file of files) put(join(root, file));
  for (const { bus, ids, model, minor, render, node = true } of gpus) {
    const address = `0000:${bus}:00.0`;
    const device = join(root, 'sys/bus/pci/devices', address);
    for (const [name, value] of Object.entries({ class: '030200', vendor: ids[0], device: ids[1] }))
      put(join(device, name), `0x${value}\n`);
    if (render) put(join(device, `drm/renderD${render}`));
    if (render && node) put(join(root, `dev/dri/renderD${render}`));
    if (!model) continue;
    const information = `Model: \t\t ${model}\nGPU UUID: \t GPU-${bus}ab-cd\nDevice Minor: \t ${minor}\n`;
    put(join(root, 'proc/driver/nvidia/gpus', address, 'information'), information);
    put(join(root, 'dev/nvidiactl'));
    if (node) put(join(root, `dev/nvidia${minor}`));
  }
  return {
    HOPTREE_SYSTEM_ROOT: root,
    VK_ICD_FILENAMES: undefined,
    VK_DRIVER_FILES: undefined,
    SLURM_JOB_ID: undefined,
  };
}

/** A browser that says `words` and dies. */
export function brokenBrowser(path, words) {
  return put(path, `#!/bin/sh\necho started >> '${path}.log'\necho '${words}' >&2\nexit 127\n`, 0o755);
}

/** A real browser on SwiftShader, which on its k-th start claims to be on `adapters[k]`, if there is one. */
export async function disguisedBrowser(path, adapters) {
  const real = await browserCandidates(undefined, () => {})[0]();
  const script = fileURLToPath(new URL('disguised-browser.js', import.meta.url));
  put(`${path}.json`, JSON.stringify({ real, adapters }));
  return put(path, `#!/bin/sh\nexec '${process.execPath}' '${script}' '${path}' "$@"\n`, 0o755);
}

/** A line for each time that a stand-in browser has started. */
export function startsOf(path) {
  return existsSync(`${path}.log`) ? readFileSync(`${path}.log`, 'utf8').split('\n').filter(Boolean) : [];
}
