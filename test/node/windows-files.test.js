import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { ResultFile } from '../../src/experiments/result-file.js';
import { useScratchFolder } from '../support/cli.js';

// Windows's rule: a descriptor that appends cannot truncate.
vi.mock('node:fs', async (original) => {
  const fs = await original();
  const appends = new Map();
  return {
    ...fs,
    openSync(path, flags) {
      const descriptor = fs.openSync(path, flags);
      appends.set(descriptor, String(flags).includes('a'));
      return descriptor;
    },
    ftruncateSync(descriptor, bytes) {
      if (appends.get(descriptor)) throw Object.assign(new Error('EPERM'), { code: 'EPERM', syscall: 'ftruncate' });
      fs.ftruncateSync(descriptor, bytes);
    },
  };
});

const scratch = useScratchFolder();

test("under Windows's rules, a file with a torn last line resumes", async () => {
  const lines = readFileSync(new URL('../fixtures/format-1.jsonl', import.meta.url), 'utf8').split(/(?<=\n)/);
  writeFileSync(scratch('torn.jsonl'), lines[0] + lines[1].slice(0, 40));
  const notices = [];
  const file = await ResultFile.open(scratch('torn.jsonl'), vi.fn(), (message) => notices.push(message));
  file.append(lines[1]);
  file.close();
  expect(notices).toEqual([expect.stringMatching(/removed the torn last line/)]);
  expect(readFileSync(scratch('torn.jsonl'), 'utf8')).toBe(lines[0] + lines[1]);
});
