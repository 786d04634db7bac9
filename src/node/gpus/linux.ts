// Linux's GPUs and Vulkan drivers, read from /dev, /sys, /proc and the Vulkan loader's folders.
import { accessSync, constants, existsSync, readdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { type Fault, type UnnumberedGpu, VENDORS } from './gpu.js';

const PCI_DEVICES = '/sys/bus/pci/devices';
const NVIDIA_GPUS = '/proc/driver/nvidia/gpus';
const PCI_NAME_FILES = ['/usr/share/misc/pci.ids', '/usr/share/hwdata/pci.ids'];
const DISPLAY_CLASS = '0x03';

/** Tests put stand-ins for the system's files under HOPTREE_SYSTEM_ROOT. */
function rooted(path: string): string {
  return join(process.env.HOPTREE_SYSTEM_ROOT || '/', path);
}

function read(path: string): string {
  try {
    return readFileSync(rooted(path), 'utf8');
  } catch {
    return '';
  }
}

function namesIn(folder: string, pattern: RegExp = /./): string[] {
  try {
    return readdirSync(rooted(folder))
      .filter((name) => pattern.test(name))
      .sort((a, b) => (folder.startsWith('/dev') && a.length - b.length) || (a < b ? -1 : 1));
  } catch {
    return [];
  }
}

const PASS_IN = 'in a container, pass it in with --gpus all or --device /dev/dri';

function nodeFault(node: string | undefined): Fault | undefined {
  if (!node || !existsSync(rooted(node)))
    return { reason: `it has no device node${node ? ` ${node}` : ''}`, remedy: `install its driver; ${PASS_IN}` };
  try {
    accessSync(rooted(node), constants.R_OK | constants.W_OK);
    return undefined;
  } catch (error) {
    // A control group refuses with EPERM, and a file's mode with EACCES.
    return (error as NodeJS.ErrnoException).code === 'EPERM'
      ? { reason: `${node} is closed to this job`, remedy: 'ask the scheduler for it, as with --gres=gpu:1' }
      : { reason: `this user may not open ${node}`, remedy: 'join the group that owns it, usually render or video' };
  }
}

function modelName([vendor, device]: [string, string]): string | undefined {
  const names = PCI_NAME_FILES.map(read).find(Boolean) ?? '';
  return new RegExp(`^${vendor}  .*\\n(?:[\\t#].*\\n)*?\\t${device}  (.*)`, 'm').exec(names)?.[1];
}

function pciGpu(address: string): { gpu: UnnumberedGpu; nodes: string[] } {
  const folder = `${PCI_DEVICES}/${address}`;
  const [vendorId, deviceId] = ['vendor', 'device'].map((file) => read(`${folder}/${file}`).trim().slice(2));
  const ids: UnnumberedGpu['ids'] = vendorId ? [vendorId, deviceId] : undefined;
  const information = read(`${NVIDIA_GPUS}/${address}/information`);
  const field = (name: string): string | undefined => new RegExp(`^${name}:\\s*(.*\\S)`, 'm').exec(information)?.[1];
  const vendor = information ? 'nvidia' : VENDORS[vendorId];
  const nodes = [
    ...(information ? [`/dev/nvidia${field('Device Minor')}`] : []),
    ...namesIn(`${folder}/drm`, /^renderD/).map((name) => `/dev/dri/${name}`),
  ];
  const name = field('Model') ?? `${vendor ?? 'device'} ${(ids && modelName(ids)) ?? `${vendorId}:${deviceId}`}`;
  return { gpu: { name, vendor, ids, address, uuid: field('GPU UUID'), fault: nodeFault(nodes[0]) }, nodes };
}

/** Those on the PCI bus in its order, and then those known only by a device node. */
export function linuxGpus(): UnnumberedGpu[] {
  const displays = namesIn(PCI_DEVICES).filter((each) =>
    read(`${PCI_DEVICES}/${each}/class`).startsWith(DISPLAY_CLASS),
  );
  const onBus = [...new Set([...displays, ...namesIn(NVIDIA_GPUS)])]
    .sort()
    .map(pciGpu)
    .filter(({ gpu, nodes }) => gpu.vendor ?? nodes.length > 0);
  const nvidiaNodes = namesIn('/dev', /^nvidia\d+$/);
  const knowsNvidia = nvidiaNodes.length > 0 || namesIn(NVIDIA_GPUS).length > 0;
  const others = [
    ...[...nvidiaNodes, ...namesIn('/dev', knowsNvidia ? /^dxg$/ : /^(dxg|nvidiactl)$/)].map((name) => `/dev/${name}`),
    ...namesIn('/dev/dri', /^renderD/).map((name) => `/dev/dri/${name}`),
  ].filter((node) => !onBus.some(({ nodes }) => nodes.includes(node)));
  return [
    ...onBus.map(({ gpu }) => gpu),
    ...others.map((node) => ({ name: node, vendor: /nvidia/.exec(node)?.[0], fault: nodeFault(node) })),
  ];
}

export const NO_LINUX_GPU: Fault = {
  reason: 'this machine has no GPU device node',
  remedy: `if it has a GPU, install the driver; ${PASS_IN}; under Slurm, ask for --gres=gpu:1`,
};

/** The names of the files that the Vulkan loader finds in its folders of this kind. */
function vulkanManifests(kind: 'icd.d' | 'implicit_layer.d'): string[] {
  const { XDG_CONFIG_DIRS, XDG_DATA_DIRS, XDG_DATA_HOME } = process.env;
  const roots = [
    XDG_CONFIG_DIRS || '/etc/xdg',
    '/etc',
    XDG_DATA_HOME || join(homedir(), '.local/share'),
    XDG_DATA_DIRS || '/usr/local/share:/usr/share',
  ];
  return roots.flatMap((list) => list.split(':')).flatMap((root) => namesIn(`${root}/vulkan/${kind}`));
}

/** Mesa's layer picks a GPU by its address, whoever made the driver. */
export function hasDeviceSelectLayer(): boolean {
  return !process.env.NODEVICE_SELECT && vulkanManifests('implicit_layer.d').some((name) => /device_select/.test(name));
}

const DRIVER_FILES: Record<string, RegExp | undefined> = {
  nvidia: /nvidia|nouveau/,
  amd: /radeon|amd/,
  intel: /intel/,
};

/** The likeliest cure when a browser sees no hardware, although this GPU's device node is open. */
export function vulkanRemedy({ name, vendor }: UnnumberedGpu): string {
  if (name === '/dev/dxg') return 'WSL rarely has a Vulkan driver for the GPU: run hoptree in Windows itself';
  const named = process.env.VK_DRIVER_FILES || process.env.VK_ICD_FILENAMES;
  const drivers = named ? [named] : vulkanManifests('icd.d');
  if (drivers.some((file) => (DRIVER_FILES[vendor ?? ''] ?? /^(?!.*(lvp|swiftshader))/).test(file)))
    return 'see whether `vulkaninfo --summary` lists the GPU, and update its driver and the browser';
  if (named) return 'VK_DRIVER_FILES or VK_ICD_FILENAMES hides its Vulkan driver: unset it';
  return vendor === 'nvidia'
    ? "NVIDIA's Vulkan driver is missing: install the driver's graphics libraries; " +
        'in a container, set NVIDIA_DRIVER_CAPABILITIES=all'
    : 'its Vulkan driver is missing: install mesa-vulkan-drivers';
}
