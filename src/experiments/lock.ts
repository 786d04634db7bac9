// Keeps a second writer off a file. The lock is a file too, so that it works across a cluster's
// nodes, and it names its owner, so that a run killed a moment ago does not block its own resumption.
import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';

interface Owner {
  host: string;
  pid: number;
}

export interface Lock {
  /** False if another process has since judged this one dead. */
  held(): boolean;
  release(): void;
}

const HEARTBEAT_MILLISECONDS = 10_000;
/** An owner that cannot be asked counts as dead after this long without a heartbeat. */
const SILENCE_MILLISECONDS = 120_000;
const WRITE_MILLISECONDS = 300;

function readText(path: string): string | null {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return null;
  }
}

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
  // A killed process lingers as a zombie until its parent notices.
  return !/\) Z /.test(readText(`/proc/${pid}/stat`) ?? '');
}

/** Throws if the lock's owner is alive, or if the file is not a lock of ours. */
async function checkAbandoned(path: string, lockPath: string): Promise<void> {
  // An empty lock is either being written, or its owner died in that instant.
  if (readText(lockPath) === '') await sleep(WRITE_MILLISECONDS);
  const text = readText(lockPath);
  if (!text) return;
  if (!/^\{"host":".*","pid":\d+\}$/.test(text)) throw new Error(`${lockPath} is in the way, and is not hoptree's`);
  const { host, pid } = JSON.parse(text) as Owner;
  const silence = Date.now() - (statSync(lockPath, { throwIfNoEntry: false })?.mtimeMs ?? 0);
  const dead = host === hostname() && (pid === process.pid || !isRunning(pid));
  if (dead || silence > SILENCE_MILLISECONDS) return;
  throw new Error(
    `another hoptree (process ${pid} on ${host}) is writing ${path}; give each writer its own file. ` +
      'If that process is gone, its lock lapses within two minutes',
  );
}

export async function lockFile(path: string): Promise<Lock> {
  const lockPath = `${path}.lock`;
  const mine = JSON.stringify({ host: hostname(), pid: process.pid } satisfies Owner);
  for (;;) {
    try {
      writeFileSync(lockPath, mine, { flag: 'wx' });
      break;
    } catch (error) {
      const exists = (error as NodeJS.ErrnoException).code === 'EEXIST';
      if (exists) await checkAbandoned(path, lockPath);
      if (exists || readText(lockPath) === '') rmSync(lockPath, { force: true });
      if (!exists) throw error;
    }
  }
  const held = (): boolean => readText(lockPath) === mine;
  const heartbeat = setInterval(
    () => held() && utimesSync(lockPath, new Date(), new Date()),
    HEARTBEAT_MILLISECONDS,
  ).unref();
  return {
    held,
    release(): void {
      clearInterval(heartbeat);
      if (held()) rmSync(lockPath);
    },
  };
}
