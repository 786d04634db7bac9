// The browser that hoptree gets for itself when none is installed.
import { accessSync, constants, createReadStream, createWriteStream, existsSync } from 'node:fs';
import { chmod, lstat, mkdir, mkdtemp, readdir, readFile, rename, rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createBrotliDecompress } from 'node:zlib';

export interface BrowserProgram {
  path: string;
  /** The headless shell takes different flags from a full browser. */
  shell: boolean;
  /** Variables that it needs beside this process's. */
  env?: NodeJS.ProcessEnv;
}

type Notify = (message: string) => void;

/** The caches to use, best first. A shared one may be closed to this user. */
function cacheFolders(): string[] {
  const { HOPTREE_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const personal = join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache'), 'hoptree');
  return HOPTREE_CACHE ? [resolve(HOPTREE_CACHE), personal] : [personal];
}

function isReadable(folder: string): boolean {
  try {
    accessSync(folder, constants.R_OK | constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** Lets every user read a folder and run its programs, whatever the umask. */
async function openToAll(path: string): Promise<void> {
  const stats = await lstat(path);
  if (stats.isSymbolicLink()) return;
  await chmod(path, stats.mode | (stats.mode & 0o100 ? 0o555 : 0o444));
  if (stats.isDirectory()) for (const name of await readdir(path)) await openToAll(join(path, name));
}

/** Fills a folder beside `target` and renames it, so that a parallel or interrupted run never sees half a browser. */
async function create(cache: string, target: string, fill: (staging: string) => Promise<string>): Promise<void> {
  await mkdir(dirname(cache), { recursive: true });
  const made = await mkdir(dirname(target), { recursive: true });
  if (made) await openToAll(made);
  const staging = await mkdtemp(`${target}-`);
  try {
    const filled = await fill(staging);
    await openToAll(filled);
    await rename(filled, target);
  } catch (error) {
    if (!isReadable(target)) throw error;
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}

/** The folder of this name in the first cache that has it or can take it. `fill` returns the folder that it filled. */
async function cached(name: string, fill: (staging: string, target: string) => Promise<string>): Promise<string> {
  const refusals: string[] = [];
  for (const cache of cacheFolders()) {
    const target = join(cache, name);
    try {
      if (!existsSync(target)) await create(cache, target, (staging) => fill(staging, target));
      // Version 0.1 left it to its owner alone. Only the owner can mend that.
      else if (((await lstat(target)).mode & 0o005) === 0) await openToAll(target).catch(() => undefined);
      accessSync(target, constants.R_OK | constants.X_OK);
      return target;
    } catch (error) {
      if (!['EACCES', 'EPERM', 'EROFS'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
      refusals.push(cache);
    }
  }
  throw new Error(`this user may not use ${refusals.join(' or ')}; set HOPTREE_CACHE to a folder that it may write`);
}

/** The npm package that holds a compressed Chromium, if it is installed and suits this machine. */
export function packagedChromium(): string | null {
  if (process.platform !== 'linux' || process.arch !== 'x64') return null;
  try {
    return join(dirname(createRequire(import.meta.url).resolve('@sparticuz/chromium')), '../..');
  } catch {
    return null;
  }
}

async function unpackedChromium(packageFolder: string, notify: Notify): Promise<BrowserProgram> {
  const { version } = JSON.parse(await readFile(join(packageFolder, 'package.json'), 'utf8')) as { version: string };
  const inflate = (name: string, destination: NodeJS.WritableStream): Promise<void> =>
    pipeline(createReadStream(join(packageFolder, 'bin', name)), createBrotliDecompress(), destination);
  const folder = await cached(`chromium-${version}`, async (staging, target) => {
    notify(`unpacking a browser into ${target} (once)`);
    const { extract } = await import('tar-fs');
    await inflate('chromium.br', createWriteStream(join(staging, 'chromium'), { mode: 0o755 }));
    await inflate('swiftshader.tar.br', extract(staging));
    await inflate('al2023.tar.br', extract(staging));
    return staging;
  });
  // It needs libnss3, which a bare machine lacks, and brings a copy.
  const LD_LIBRARY_PATH = [join(folder, 'lib'), process.env.LD_LIBRARY_PATH].filter(Boolean).join(':');
  return { path: join(folder, 'chromium'), shell: true, env: { LD_LIBRARY_PATH } };
}

/** Chrome for Testing, at the version that Puppeteer was released with. */
export async function downloadedChrome(notify: Notify): Promise<BrowserProgram> {
  // Puppeteer would fetch the x86-64 build.
  if (process.platform === 'linux' && process.arch !== 'x64')
    throw new Error(`there is none to download for Linux on ${process.arch}; install Chromium from your distribution`);
  const { Browser, computeExecutablePath, detectBrowserPlatform, install } = await import('@puppeteer/browsers');
  const { PUPPETEER_REVISIONS } = await import('puppeteer-core/internal/revisions.js');
  const wanted = { browser: Browser.CHROME, buildId: PUPPETEER_REVISIONS.chrome };
  const name = join(wanted.browser, `${detectBrowserPlatform()}-${wanted.buildId}`);
  const folder = await cached(name, async (cacheDir, target) => {
    notify(`downloading Chrome ${wanted.buildId} into ${target} (once)`);
    return (await install({ ...wanted, cacheDir, baseUrl: process.env.HOPTREE_CHROME_MIRROR || undefined })).path;
  });
  return { path: computeExecutablePath({ ...wanted, cacheDir: join(folder, '../..') }), shell: false };
}

export function ownBrowser(notify: Notify): Promise<BrowserProgram> {
  const packageFolder = packagedChromium();
  return packageFolder ? unpackedChromium(packageFolder, notify) : downloadedChrome(notify);
}
