// Which GPU a run should have: the one that the user named, or the one that the scheduler gave.
import { InputError } from '../../model/errors.js';
import { describeGpu, type Gpu } from './gpu.js';

/** By index, by a part of the name, by address or by UUID. */
export function namedGpu(wanted: unknown, gpus: Gpu[]): Gpu {
  if (typeof wanted !== 'string' && typeof wanted !== 'number')
    throw new InputError(`gpu must be an index or a name; got ${JSON.stringify(wanted)}`);
  const text = String(wanted).trim().toLowerCase();
  // A longer number is a model, such as 4090.
  const matches = /^[-.\d]{0,2}$/.test(text)
    ? gpus.filter(({ index }) => String(index) === text)
    : gpus.filter(({ name, vendor, address, uuid }) =>
        [name, vendor, address, uuid].some((each) => each?.toLowerCase().includes(text)),
      );
  if (matches.length === 1) return matches[0];
  const start = `gpu ${JSON.stringify(wanted)}`;
  if (matches.length > 1) throw new InputError(`${start} fits ${matches.map(describeGpu).join(', ')}; give an index`);
  throw new InputError(
    `${start} is not here: ${gpus.length ? `there is ${gpus.map(describeGpu).join(', ')}` : 'no GPU was found'}`,
  );
}

/** Each vendor's own variable counts the GPUs that the job may open. Slurm's count all of the node's. */
const VISIBLE_DEVICES = { nvidia: 'CUDA_VISIBLE_DEVICES', amd: 'ROCR_VISIBLE_DEVICES', intel: 'ZE_AFFINITY_MASK' };
const SLURM_GPUS = ['SLURM_STEP_GPUS', 'SLURM_JOB_GPUS'];

/** The first GPU that Slurm gave this job, or why that is not known. Null outside Slurm. */
export function slurmGpu(gpus: Gpu[], env: NodeJS.ProcessEnv): Gpu | string | null {
  if (!env.SLURM_JOB_ID && !env.SLURM_ARRAY_TASK_ID) return null;
  const [vendor, own] =
    Object.entries(VISIBLE_DEVICES).find(([name]) => gpus.some((gpu) => gpu.vendor === name && !gpu.fault)) ?? [];
  const all = gpus.filter((gpu) => gpu.vendor === vendor);
  const open = all.filter((gpu) => !gpu.fault);
  const variable = [own ?? VISIBLE_DEVICES.nvidia, ...SLURM_GPUS].find((name) => env[name]);
  if (!variable) return 'it named none; ask for one with --gres=gpu:1';
  const [first] = (env[variable] ?? '').split(',');
  const gpu = /^\d+$/.test(first)
    ? // Where Slurm has closed all the others, the numbering does not matter.
      open.length === 1
      ? open[0]
      : (SLURM_GPUS.includes(variable) ? all : open).at(Number(first))
    : open.find(({ uuid }) => first && uuid?.startsWith(first));
  return gpu && !gpu.fault ? gpu : `${variable}=${env[variable]} fits no GPU that is open to this job`;
}
