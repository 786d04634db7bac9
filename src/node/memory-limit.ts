// A container or a cluster job may be allowed less memory than the machine has.
import { readFileSync } from 'node:fs';
import { totalmem } from 'node:os';
import { posix } from 'node:path';

function textAt(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** Node reads only the process's own control group, but Slurm puts its limit on the job's, some levels up. */
function groupLimits(root: string): number[] {
  const limits: number[] = [];
  for (const [, controllers, own] of textAt(`${root}/proc/self/cgroup`).matchAll(
    /^\d+:(|.*\bmemory\b[^:]*):(\/.*)/gm,
  )) {
    const [folder, file] = controllers ? ['memory', 'memory.limit_in_bytes'] : ['', 'memory.max'];
    for (let group = own; ; group = posix.dirname(group)) {
      limits.push(Number(textAt(posix.join(`${root}/sys/fs/cgroup`, folder, group, file))));
      if (group === '/') break;
    }
  }
  return limits;
}

/** A cluster with no control groups kills a job that passes what it asked for. Slurm gives that in MiB. */
function slurmLimit({ SLURM_MEM_PER_NODE, SLURM_MEM_PER_CPU, SLURM_CPUS_ON_NODE }: NodeJS.ProcessEnv): number {
  return 2 ** 20 * (Number(SLURM_MEM_PER_NODE) || Number(SLURM_MEM_PER_CPU) * Number(SLURM_CPUS_ON_NODE));
}

/** In bytes. */
export function memoryLimit(env: NodeJS.ProcessEnv = process.env): number {
  const root = env.HOPTREE_SYSTEM_ROOT ?? '';
  const limits = [totalmem(), process.constrainedMemory(), slurmLimit(env), ...groupLimits(root)];
  return Math.min(...limits.filter((bytes) => bytes > 0));
}
