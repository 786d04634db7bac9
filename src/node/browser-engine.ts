import type { Browser, Page } from 'puppeteer-core';
import { DeviceLostError, messageOf, NoWebGpuError } from '../model/errors.js';
import type { DeviceInfo } from '../model/result.js';
import { type AdapterKind, adapterKindsToTry, browserCandidates, launch } from './launch.js';
import type { BrowserProgram } from './own-browser.js';
import { openPageDevice, PageEngine, type PageHost } from './page-engine.js';
import { type PageServer, startPageServer } from './page-server.js';

export interface BrowserOptions {
  browser?: string;
  onNotice?: (message: string) => void;
  /** Overrides Puppeteer's limit on one call. */
  callMilliseconds?: number;
  adapterKinds?: AdapterKind[];
}

const PROBE_MILLISECONDS: Record<AdapterKind, number> = { hardware: 15_000, software: 90_000 };
const CLOSE_MILLISECONDS = 3000;

async function within<Value>(milliseconds: number, work: Promise<Value>): Promise<Value> {
  let timer: NodeJS.Timeout | undefined;
  const expired = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`no answer within ${milliseconds / 1000} s`)), milliseconds);
  });
  return Promise.race([work, expired]).finally(() => clearTimeout(timer));
}

async function shutDown(browser: Browser): Promise<void> {
  await within(CLOSE_MILLISECONDS, browser.close()).catch(() => browser.process()?.kill('SIGKILL'));
}

function hostOf(browser: Browser, page: Page): PageHost {
  return {
    call: (name, ...values) => page.evaluate(`hoptree.${name}(...${JSON.stringify(values)})`) as Promise<never>,
    death: new Promise((_, reject) => {
      browser.once('disconnected', () => reject(new DeviceLostError('the browser was closed or killed')));
      page.once('error', () => reject(new DeviceLostError('the browser page crashed, possibly for lack of memory')));
      page.once('pageerror', (error) => reject(new DeviceLostError(`the browser page failed: ${messageOf(error)}`)));
    }),
    close: () => shutDown(browser),
  };
}

/** Runs jobs on WebGPU in a headless browser. */
export class BrowserEngine extends PageEngine {
  private constructor(
    device: DeviceInfo,
    readonly program: BrowserProgram,
    readonly browser: Browser,
    readonly page: Page,
    host: PageHost,
    server: PageServer,
  ) {
    super(device, host, server);
  }

  /** Tries each browser for a hardware adapter, then each for a software one. */
  static async open({
    browser,
    onNotice = (): void => undefined,
    callMilliseconds,
    adapterKinds,
  }: BrowserOptions = {}): Promise<BrowserEngine> {
    const candidates = browserCandidates(browser, onNotice);
    const server = await startPageServer();
    const reasons = new Set<string>();
    for (const kind of adapterKinds ?? adapterKindsToTry()) {
      // Nothing is fetched merely to look for hardware that an installed browser could not find.
      for (const candidate of kind === 'hardware' && candidates.length > 1 ? candidates.slice(0, -1) : candidates) {
        let name = 'no browser is installed, and getting one failed';
        try {
          const program = await candidate();
          name = program.path;
          return await BrowserEngine.probe(program, await launch(program, kind, [], callMilliseconds), kind, server);
        } catch (error) {
          reasons.add(`${name}: ${messageOf(error).split('\n')[0]}`);
        }
      }
    }
    server.close();
    throw new NoWebGpuError([...reasons].join('; '));
  }

  private static async probe(
    program: BrowserProgram,
    browser: Browser,
    kind: AdapterKind,
    server: PageServer,
  ): Promise<BrowserEngine> {
    const connect = async (): Promise<BrowserEngine> => {
      const page = (await browser.pages()).at(0) ?? (await browser.newPage());
      await page.goto(server.url);
      const host = hostOf(browser, page);
      const device = await openPageDevice(host);
      if (kind === 'hardware' && device.software) throw new Error('it offers no hardware adapter');
      return new BrowserEngine(device, program, browser, page, host, server);
    };
    try {
      return await within(PROBE_MILLISECONDS[kind], connect());
    } catch (error) {
      await shutDown(browser);
      throw error;
    }
  }
}
