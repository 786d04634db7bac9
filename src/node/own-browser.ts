// The browser that hoptree gets for itself when none is installed.
import { createReadStream, createWriteStream, existsSync } from 'node:fs';
import { mkdir, mkdtemp, readFile, rename, rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createBrotliDecompress } from 'node:zlib';

export interface BrowserProgram {
  path: string;
  /** The headless shell takes different flags from a full browser. */
  shell: boolean;
  env?: NodeJS.ProcessEnv;
}

export function cacheFolder(): string {
  const { HOPTREE_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return HOPTREE_CACHE || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache'), 'hoptree');
}

/** The npm package that holds a compressed Chromium, if it is installed and suits this machine. */
function packagedChromium(): string | null {
  if (process.platform !== 'linux' || process.arch !== 'x64') return null;
  try {
    return join(dirname(createRequire(import.meta.url).resolve('@sparticuz/chromium')), '../..');
  } catch {
    return null;
  }
}

/** Unpacks beside `target` and renames, so that a parallel or interrupted run never sees half a browser. */
async function unpack(archives: string, target: string): Promise<void> {
  const { extract } = await import('tar-fs');
  await mkdir(dirname(target), { recursive: true });
  const staging = await mkdtemp(`${target}-`);
  const inflate = (name: string, destination: NodeJS.WritableStream): Promise<void> =>
    pipeline(createReadStream(join(archives, name)), createBrotliDecompress(), destination);
  try {
    await inflate('chromium.br', createWriteStream(join(staging, 'chromium'), { mode: 0o755 }));
    await inflate('swiftshader.tar.br', extract(staging));
    await inflate('al2023.tar.br', extract(staging));
    await rename(staging, target);
  } catch (error) {
    if (!existsSync(target)) throw error;
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}

async function unpackedChromium(packageFolder: string, notify: (message: string) => void): Promise<BrowserProgram> {
  const { version } = JSON.parse(await readFile(join(packageFolder, 'package.json'), 'utf8')) as { version: string };
  const folder = join(cacheFolder(), `chromium-${version}`);
  if (!existsSync(folder)) {
    notify(`unpacking a browser into ${folder} (once)`);
    await unpack(join(packageFolder, 'bin'), folder);
  }
  // It needs libnss3, which a bare machine lacks, and brings a copy.
  const LD_LIBRARY_PATH = [join(folder, 'lib'), process.env.LD_LIBRARY_PATH].filter(Boolean).join(':');
  return { path: join(folder, 'chromium'), shell: true, env: { ...process.env, LD_LIBRARY_PATH } };
}

/** Chrome for Testing, at the version that Puppeteer was released with. */
export async function downloadedChrome(notify: (message: string) => void): Promise<BrowserProgram> {
  const { Browser, computeExecutablePath, install } = await import('@puppeteer/browsers');
  const { PUPPETEER_REVISIONS } = await import('puppeteer-core/internal/revisions.js');
  const wanted = { browser: Browser.CHROME, buildId: PUPPETEER_REVISIONS.chrome, cacheDir: cacheFolder() };
  const path = computeExecutablePath(wanted);
  if (!existsSync(path)) {
    notify(`downloading Chrome ${wanted.buildId} into ${wanted.cacheDir} (once)`);
    await install({ ...wanted, baseUrl: process.env.HOPTREE_CHROME_MIRROR || undefined });
  }
  return { path, shell: false };
}

export function ownBrowser(notify: (message: string) => void): Promise<BrowserProgram> {
  const packageFolder = packagedChromium();
  return packageFolder ? unpackedChromium(packageFolder, notify) : downloadedChrome(notify);
}
