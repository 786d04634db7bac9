import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { memoryLimit } from '../../src/node/memory-limit.js';

const MIB = 2 ** 20;

function systemWith(files) {
  const root = mkdtempSync(join(tmpdir(), 'hoptree-system-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), `${text}\n`);
  }
  return { HOPTREE_SYSTEM_ROOT: root };
}

test("a limit on a control group above the process's own counts, in either version", () => {
  const second = {
    'proc/self/cgroup': '0::/slurm/job_7/step_0/task_0',
    'sys/fs/cgroup/slurm/job_7/step_0/task_0/memory.max': 'max',
    'sys/fs/cgroup/slurm/job_7/memory.max': 300 * MIB,
  };
  const first = {
    'proc/self/cgroup': '5:cpu,cpuacct:/other\n4:memory:/slurm/job_7/step_0',
    'sys/fs/cgroup/memory/other/memory.limit_in_bytes': MIB,
    'sys/fs/cgroup/memory/slurm/job_7/memory.limit_in_bytes': 200 * MIB,
  };
  expect([second, first].map((files) => memoryLimit(systemWith(files)))).toEqual([300 * MIB, 200 * MIB]);
});

test('so does what a Slurm job asked for, unless that was the whole node', () => {
  const bare = systemWith({});
  expect(memoryLimit({ ...bare, SLURM_MEM_PER_NODE: '100' })).toBe(100 * MIB);
  expect(memoryLimit({ ...bare, SLURM_MEM_PER_CPU: '50', SLURM_CPUS_ON_NODE: '3' })).toBe(150 * MIB);
  expect(memoryLimit({ ...bare, SLURM_MEM_PER_NODE: '0' })).toBe(memoryLimit(bare));
});
