import type { ChildProcess } from 'node:child_process';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser } from 'puppeteer-core';
import { InputError, messageOf } from '../model/errors.js';
import { installedBrowsers, isExecutable } from './installed-browsers.js';
import { type BrowserProgram, ownBrowser, packagedChromium } from './own-browser.js';

export type AdapterKind = 'hardware' | 'software';

export interface Candidate {
  (): Promise<BrowserProgram>;
  /** Set if getting it may mean a download. */
  remote?: boolean;
}

export interface LaunchOptions {
  /** Kills the browser. */
  signal?: AbortSignal;
  onNotice?: (message: string) => void;
  /** Tells Puppeteer nothing of requests, each of which would cost the page more than the request does. */
  unobserved?: boolean;
}

const COMMON_FLAGS = [
  '--enable-unsafe-webgpu',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-quic',
  // Chrome would load its address bar's pop-ups as pages, which costs more than loading ours.
  '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup',
  '--no-proxy-server',
  // The page needs nothing but the loopback server.
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];
/** The second makes the adapter give its model's name. */
const HARDWARE_FLAGS = ['--enable-gpu', '--enable-webgpu-developer-features'];
const SOFTWARE_FLAGS = ['--use-webgpu-adapter=swiftshader', '--use-gl=angle', '--use-angle=swiftshader'];

/** Generous, since a cluster's node may be busy, and read the browser from a cold network disk. */
export const START_MILLISECONDS = 60_000;
/** The value of `--browser` that skips the installed ones. */
const OWN_BROWSER = 'bundled';
const LAST_WORDS_MILLISECONDS = 500;
const LAST_WORDS_CHARACTERS = 200;
const MOST_LOG_LINES = 8;

/** The browsers to try, best first. Each is fetched only when its turn comes. */
export function browserCandidates(choice: string | undefined, notify: (message: string) => void): Candidate[] {
  const named =
    choice || process.env.HOPTREE_BROWSER || process.env.PUPPETEER_EXECUTABLE_PATH || process.env.CHROME_PATH;
  const own = Object.assign(() => ownBrowser(notify), { remote: !packagedChromium() });
  const at = (path: string) => (): Promise<BrowserProgram> =>
    Promise.resolve({ path, shell: /headless.shell/.test(path) });
  if (!named) return [...installedBrowsers().map(at), own];
  if (named === OWN_BROWSER) return [own];
  if (!isExecutable(named)) throw new InputError(`browser ${JSON.stringify(named)} is not an executable file`);
  return [at(named)];
}

function shortened(line: string): string {
  return line
    .replace(/^\[.*?\] /, '')
    .trim()
    .slice(0, LAST_WORDS_CHARACTERS);
}

/** The line of a dead browser's log that is likeliest to give the cause. */
function lastWords(log: string): string | undefined {
  const lines = log.split('\n').filter((line) => line.trim());
  const line = lines.find((each) => /FATAL|error while loading|sandbox/.test(each)) ?? lines.at(-1);
  return line && shortened(line);
}

const logs = new WeakMap<Browser, () => string>();

/** What a browser has logged about its GPU, with no line twice. */
export function gpuLog(browser: Browser): string[] {
  const lines = (logs.get(browser)?.() ?? '')
    .split('\n')
    .filter((line) => /gpu|vulkan|dawn|angle|egl|FATAL/i.test(line));
  return [...new Set(lines.map(shortened))].slice(-MOST_LOG_LINES);
}

/** Over a pipe, Puppeteer says only "Target closed" of a browser that dies, so this listens to the process itself. */
async function withCauseOfDeath(path: string, start: () => Promise<Browser>): Promise<Browser> {
  let log = '';
  let ending: Promise<string> | undefined;
  const record = (text: unknown): void => void (log = (log + String(text)).slice(-20_000));
  const listen = (child: ChildProcess): void => {
    if (child.spawnfile !== path) return;
    child.on('error', record).stderr?.on('data', record);
    ending = new Promise((resolve) => child.once('close', (code, signal) => resolve(signal ?? `exit code ${code}`)));
  };
  // A child is announced before it is started.
  const onChild = (message: unknown): void => process.nextTick(listen, (message as { process: ChildProcess }).process);
  subscribe('child_process', onChild);
  try {
    const browser = await start();
    logs.set(browser, () => log);
    return browser;
  } catch (error) {
    const ended = await Promise.race([ending, sleep(LAST_WORDS_MILLISECONDS, undefined, { ref: false })]);
    throw new Error(`it did not start: ${lastWords(log) ?? ended ?? messageOf(error)}`, { cause: error });
  } finally {
    unsubscribe('child_process', onChild);
  }
}

export async function launch(
  program: BrowserProgram,
  kind: AdapterKind,
  extraFlags: string[] = [],
  { signal, onNotice, unobserved }: LaunchOptions = {},
): Promise<Browser> {
  const { default: puppeteer } = await import('puppeteer-core');
  const linux = process.platform === 'linux';
  const adapterFlags = kind === 'software' ? SOFTWARE_FLAGS : HARDWARE_FLAGS;
  const start = (...sandboxFlags: string[]): Promise<Browser> =>
    withCauseOfDeath(program.path, () =>
      puppeteer.launch({
        executablePath: program.path,
        env: { ...process.env, ...program.env },
        headless: program.shell ? 'shell' : true,
        args: [...COMMON_FLAGS, ...adapterFlags, ...sandboxFlags, ...extraFlags],
        timeout: START_MILLISECONDS,
        signal,
        networkEnabled: !unobserved,
        issuesEnabled: !unobserved,
        // A pipe opens no debugging port, and the browser exits when this process does, however it dies.
        pipe: true,
        handleSIGINT: false,
        handleSIGTERM: false,
        handleSIGHUP: false,
      }),
    );
  if (process.getuid?.() === 0) return start('--no-sandbox');
  try {
    return await start();
  } catch (error) {
    // Each system that blocks the sandbox has its own words for it. Starting without one is the test.
    if (!linux || signal?.aborted) throw error;
    const browser = await start('--no-sandbox');
    onNotice?.("the browser's sandbox cannot start here, so it runs without one; it loads only hoptree's own files");
    return browser;
  }
}
