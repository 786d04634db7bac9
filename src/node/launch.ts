import { existsSync, readdirSync } from 'node:fs';
import type { Browser } from 'puppeteer-core';
import { InputError } from '../model/errors.js';
import { installedBrowsers, isExecutable } from './installed-browsers.js';
import { type BrowserProgram, ownBrowser } from './own-browser.js';

export type AdapterKind = 'hardware' | 'software';

const COMMON_FLAGS = [
  '--enable-unsafe-webgpu',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-quic',
  '--no-proxy-server',
  // The page needs nothing but the loopback server.
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];
const LINUX_HARDWARE_FLAGS = [
  '--enable-gpu',
  '--use-angle=vulkan',
  '--enable-features=Vulkan',
  '--disable-vulkan-surface',
];
const SOFTWARE_FLAGS = ['--use-webgpu-adapter=swiftshader', '--use-gl=angle', '--use-angle=swiftshader'];

/** The value of `--browser` that skips the installed ones. */
const OWN_BROWSER = 'bundled';

/** Without a device node, the Linux hardware flags only make the browser hang. */
function mayHaveGpu(): boolean {
  if (process.platform !== 'linux') return true;
  const renderNode = existsSync('/dev/dri') && readdirSync('/dev/dri').some((name) => name.startsWith('renderD'));
  return renderNode || existsSync('/dev/nvidiactl') || existsSync('/dev/dxg');
}

export function adapterKindsToTry(): AdapterKind[] {
  return mayHaveGpu() ? ['hardware', 'software'] : ['software'];
}

/** The browsers to try, best first. Each is fetched only when its turn comes. */
export function browserCandidates(
  choice: string | undefined,
  notify: (message: string) => void,
): (() => Promise<BrowserProgram>)[] {
  const named =
    choice || process.env.HOPTREE_BROWSER || process.env.PUPPETEER_EXECUTABLE_PATH || process.env.CHROME_PATH;
  const own = (): Promise<BrowserProgram> => ownBrowser(notify);
  const at = (path: string) => (): Promise<BrowserProgram> =>
    Promise.resolve({ path, shell: /headless.shell/.test(path) });
  if (!named) return [...installedBrowsers().map(at), own];
  if (named === OWN_BROWSER) return [own];
  if (!isExecutable(named)) throw new InputError(`browser ${JSON.stringify(named)} is not an executable file`);
  return [at(named)];
}

export async function launch(
  program: BrowserProgram,
  kind: AdapterKind,
  extraFlags: string[] = [],
  callMilliseconds?: number,
): Promise<Browser> {
  const { default: puppeteer } = await import('puppeteer-core');
  const hardwareFlags = process.platform === 'linux' ? LINUX_HARDWARE_FLAGS : ['--enable-gpu'];
  const sandboxFlags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  return puppeteer.launch({
    executablePath: program.path,
    env: program.env,
    headless: program.shell ? 'shell' : true,
    args: [...COMMON_FLAGS, ...(kind === 'hardware' ? hardwareFlags : SOFTWARE_FLAGS), ...sandboxFlags, ...extraFlags],
    protocolTimeout: callMilliseconds,
    // A pipe opens no debugging port, and the browser exits when this process does, however it dies.
    pipe: true,
    handleSIGINT: false,
    handleSIGTERM: false,
    handleSIGHUP: false,
  });
}
