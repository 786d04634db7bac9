// Getting a browser onto one GPU. WebGPU itself offers only a hint, which Chrome on Windows ignores.
import { namedGpu, slurmGpu } from './choose.js';
import { describeFault, describeGpu, type Fault, type Gpu } from './gpu.js';
import { hasDeviceSelectLayer, NO_LINUX_GPU, vulkanRemedy } from './linux.js';
import { listGpus } from './list.js';

/** One way to start a browser. */
export interface Steering {
  flags: string[];
  env?: NodeJS.ProcessEnv;
}

export interface AdapterPlan {
  /** To be tried in order. */
  steerings: Steering[];
  /** The GPU that was named or given. */
  gpu?: Gpu;
  /** Set if the job may end up on a GPU that is not its own. */
  doubt?: string;
  /** What to do if a browser offers no hardware adapter. */
  remedy: string;
  accepts(adapter: string): boolean;
}

const FASTEST: Steering = { flags: ['--force-high-performance-gpu', '--force_high_performance_gpu'] };
const THRIFTIEST: Steering = { flags: ['--force_low_power_gpu', '--use-webgpu-power-preference=force-low-power'] };
/** The first hangs Chrome on some drivers. */
const LINUX_FLAGS = [
  ['--use-angle=vulkan', '--enable-features=Vulkan', '--disable-vulkan-surface'],
  ['--use-angle=vulkan'],
];
const onLinux = (env?: NodeJS.ProcessEnv): Steering[] => LINUX_FLAGS.map((flags) => ({ flags, env }));

/** Why no browser need look for hardware. Without a device node, the flags for Vulkan only make it hang. */
export function plainFaults(): Fault[] {
  if (process.platform !== 'linux') return [];
  const gpus = listGpus();
  if (gpus.length === 0) return [NO_LINUX_GPU];
  const faults = gpus.flatMap((gpu) => faultOf(gpu) ?? []);
  return faults.length === gpus.length ? faults : [];
}

function faultOf(gpu: Gpu): Fault | undefined {
  return gpu.fault && { ...gpu.fault, reason: `${describeGpu(gpu)}: ${gpu.fault.reason}` };
}

/** Vulkan ignores CUDA_VISIBLE_DEVICES. Its loader selects by model, and Mesa's layer by address. */
function vulkanSelection({ ids, address }: Gpu): NodeJS.ProcessEnv {
  const byModel = ids && {
    VK_LOADER_DEVICE_SELECT: `0x${ids[0]}:0x${ids[1]}`,
    VK_LOADER_VENDOR_ID_FILTER: `0x${ids[0]}`,
    VK_LOADER_DEVICE_ID_FILTER: `0x${ids[1]}`,
  };
  const byAddress = address && {
    DRI_PRIME: `pci-${address.replace(/[:.]/g, '_')}`,
    MESA_VK_DEVICE_SELECT: undefined,
    MESA_VK_DEVICE_SELECT_FORCE_DEFAULT_DEVICE: '1',
  };
  return { ...byModel, ...byAddress };
}

/** Why a browser cannot be kept to this GPU, if it cannot. */
function obstacle(gpu: Gpu, others: Gpu[]): Fault | null {
  const linux = process.platform === 'linux';
  if (linux && gpu.address && hasDeviceSelectLayer()) return null;
  const alike = (other: Gpu): boolean =>
    linux
      ? other.vendor === gpu.vendor && (!gpu.ids || String(other.ids) === String(gpu.ids))
      : other.name === gpu.name;
  const twin = others.find(alike);
  if (!twin) return null;
  return {
    reason: `a browser cannot tell ${describeGpu(gpu)} from GPU ${twin.index}`,
    remedy: gpu.address
      ? "install Mesa's device-select layer, from mesa-vulkan-drivers, or have Slurm set ConstrainDevices=yes"
      : 'leave out --gpu',
  };
}

function isAdapterOf(gpu: Gpu, others: Gpu[], adapter: string): boolean {
  const mentions = (text: string): boolean => adapter.toLowerCase().includes(text.toLowerCase());
  // The longest name wins, since "RTX 4060 Ti" mentions "RTX 4060" too.
  const [named] = [gpu, ...others].filter(({ name }) => mentions(name)).sort((a, b) => b.name.length - a.name.length);
  return named ? named === gpu : mentions(gpu.vendor ?? '');
}

/** How to reach the GPU that is `wanted`, or else Slurm's, or else the fastest; or why it is out of reach. */
export function planHardware(wanted: string | number | undefined): AdapterPlan | Fault[] {
  const faults = plainFaults();
  if (faults.length > 0) return faults;
  const linux = process.platform === 'linux';
  const gpus = linux || wanted !== undefined ? listGpus() : [];
  const open = gpus.filter((gpu) => !gpu.fault);
  const remedyFor = (gpu: Gpu | undefined): string =>
    linux && gpu
      ? vulkanRemedy(gpu)
      : "update the GPU's driver and the browser, and see what chrome://gpu says of WebGPU";
  const any = { steerings: linux ? onLinux() : [FASTEST], remedy: remedyFor(open.at(0)), accepts: () => true };
  const inDoubt = (why: string): AdapterPlan => ({
    ...any,
    doubt: `cannot tell which GPU Slurm gave this job, so it may share another's: ${why}`,
  });

  const gpu = wanted === undefined ? slurmGpu(gpus, process.env) : namedGpu(wanted, gpus);
  if (gpu === null) return any;
  if (typeof gpu === 'string') return inDoubt(gpu);
  const fault = faultOf(gpu);
  if (fault) return [fault];
  const others = open.filter((other) => other !== gpu);
  if (others.length === 0) return { ...any, gpu };
  const why = obstacle(gpu, others);
  if (why && wanted !== undefined) return [why];
  if (why) return inDoubt(describeFault(why));
  return {
    steerings: linux ? onLinux(vulkanSelection(gpu)) : [FASTEST, THRIFTIEST],
    gpu,
    remedy: remedyFor(gpu),
    accepts: (adapter) => isAdapterOf(gpu, others, adapter),
  };
}
