import type { Browser, Page } from 'puppeteer-core';
import type { Profile } from '../device/kernel-runner.js';
import type { PhiloxRequest, PhiloxResult } from '../device/philox-loop.js';
import type { Engine, Job, Searched, Sink } from '../engine/engine.js';
import { type Outcome, unwrap } from '../engine/job-messages.js';
import { DeviceLostError, messageOf, NoWebGpuError } from '../model/errors.js';
import type { DeviceInfo } from '../model/result.js';
import type { GraphTask } from '../optimiser/graph-problem.js';
import { type AdapterKind, adapterKindsToTry, browserCandidates, launch } from './launch.js';
import type { BrowserProgram } from './own-browser.js';
import { type PageServer, startPageServer } from './page-server.js';
import type { PageWork } from './page.js';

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

/** Runs jobs on WebGPU in a headless browser. */
export class BrowserEngine implements Engine {
  /** Rejects when the browser or its page dies. */
  private readonly death: Promise<never>;
  private interrupt: ((error: Error) => void) | null = null;

  private constructor(
    readonly device: DeviceInfo,
    readonly program: BrowserProgram,
    readonly browser: Browser,
    readonly page: Page,
    private readonly server: PageServer,
  ) {
    this.death = new Promise((_, reject) => {
      browser.once('disconnected', () => reject(new DeviceLostError('the browser was closed or killed')));
      page.once('error', () => reject(new DeviceLostError('the browser page crashed, possibly for lack of memory')));
      page.once('pageerror', (error) => reject(new DeviceLostError(`the browser page failed: ${messageOf(error)}`)));
    });
    this.death.catch((error: Error) => this.interrupt?.(error));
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
      const device = unwrap(
        await page.evaluate((sent) => window.hoptree.open(sent), Boolean(process.env.HOPTREE_HARDWARE_SHADERS)),
      );
      if (kind === 'hardware' && device.software) throw new Error('it offers no hardware adapter');
      return new BrowserEngine(device, program, browser, page, server);
    };
    try {
      return await within(PROBE_MILLISECONDS[kind], connect());
    } catch (error) {
      await shutDown(browser);
      throw error;
    }
  }

  execute(job: Job, sink: Sink): Promise<Profile> {
    return this.perform({ job }, sink);
  }

  search(task: GraphTask, signal?: AbortSignal): Promise<Searched> {
    const ignore = (): void => undefined;
    return this.perform({ task }, { signal, progress: ignore, trials: ignore, tree: ignore });
  }

  private async perform<Value>(work: PageWork, sink: Sink): Promise<Value> {
    sink.signal?.throwIfAborted();
    const abort = (): void => void this.page.evaluate(() => window.hoptree.abort()).catch(() => undefined);
    const sinkErrors: unknown[] = [];
    const failed = (error: unknown): void => {
      sinkErrors.push(error);
      abort();
    };
    sink.signal?.addEventListener('abort', abort);
    try {
      const outcome = await new Promise<Outcome<unknown>>((ended, reject) => {
        this.interrupt = reject;
        this.server.receiver = { work, sink, ended, failed };
        this.call(this.page.evaluate(() => window.hoptree.start())).catch(reject);
      });
      if (sinkErrors.length > 0) throw sinkErrors[0];
      sink.signal?.throwIfAborted();
      return unwrap(outcome) as Value;
    } finally {
      sink.signal?.removeEventListener('abort', abort);
      this.server.receiver = this.interrupt = null;
    }
  }

  async philox(request: PhiloxRequest): Promise<PhiloxResult> {
    return unwrap(await this.call(this.page.evaluate((sent) => window.hoptree.philox(sent), request)));
  }

  async close(): Promise<void> {
    await shutDown(this.browser);
    this.server.close();
  }

  private call<Value>(evaluation: Promise<Value>): Promise<Value> {
    const answered = evaluation.catch((error: unknown) => {
      throw new DeviceLostError(`the browser stopped answering (${messageOf(error)})`);
    });
    return Promise.race([this.death, answered]);
  }
}
