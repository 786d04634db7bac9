import type { Browser, Page } from 'puppeteer-core';
import type { Channel } from '../channel/channel.js';
import { type EngineCalls, RemoteEngine } from '../engine/remote-engine.js';
import { DeviceLostError, messageOf, NoWebGpuError } from '../model/errors.js';
import type { DeviceInfo } from '../model/result.js';
import { describeFault, describeGpu, type Fault } from './gpus/gpu.js';
import { type AdapterPlan, planHardware, type Steering } from './gpus/steer.js';
import {
  type AdapterKind,
  browserCandidates,
  type Candidate,
  gpuLog,
  launch,
  type LaunchOptions,
  START_MILLISECONDS,
} from './launch.js';
import type { BrowserProgram } from './own-browser.js';
import { openPage, type PageHost } from './page-server.js';

/** A try for an adapter that failed. `browser` is null if none was started. */
export interface Attempt extends Fault {
  kind: AdapterKind;
  browser: string | null;
  /** What a browser that did start logged about its GPU. */
  log?: string[];
}

export interface BrowserOptions extends Omit<LaunchOptions, 'signal'> {
  browser?: string;
  gpu?: string | number;
  /** Default: hardware, then software. */
  adapterKinds?: AdapterKind[];
  onBrowserStart?: () => void;
  onAttempt?: (attempt: Attempt) => void;
}

const PROBE_MILLISECONDS: Record<AdapterKind, number> = { hardware: 30_000, software: 90_000 };
const CLOSE_MILLISECONDS = 3000;

const ANOTHER_BROWSER = 'mend it, or name another Chrome, Chromium or Edge with --browser';
const SOFTWARE_PLAN: AdapterPlan = {
  // Or else the empty window too is painted through the adapter, on the cores that the kernels need.
  steerings: [{ flags: ['--disable-gpu-compositing'] }],
  remedy: ANOTHER_BROWSER,
  accepts: () => true,
};

class NoAnswer extends Error {}

async function within<Value>(milliseconds: number, work: Promise<Value>): Promise<Value> {
  let timer: NodeJS.Timeout | undefined;
  const expired = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new NoAnswer(`no answer within ${milliseconds / 1000} s`)), milliseconds);
  });
  return Promise.race([work, expired]).finally(() => clearTimeout(timer));
}

async function shutDown(browser: Browser): Promise<void> {
  await within(CLOSE_MILLISECONDS, browser.close()).catch(() => browser.process()?.kill('SIGKILL'));
}

async function load(url: string, browser: Browser, page: Page): Promise<PageHost> {
  const death = new Promise<string>((resolve) => {
    browser.once('disconnected', () => resolve('the browser was closed or killed'));
    page.once('error', () => resolve('the browser page crashed, possibly for lack of memory'));
    page.once('pageerror', (error) => resolve(`the browser page failed: ${messageOf(error)}`));
  });
  await page.goto(url);
  return { death: death.then((cause) => new DeviceLostError(cause)), close: () => shutDown(browser) };
}

/** Runs jobs on WebGPU in a headless browser. */
export class BrowserEngine extends RemoteEngine {
  constructor(
    channel: Channel<EngineCalls>,
    device: DeviceInfo,
    readonly program: BrowserProgram,
    readonly browser: Browser,
    readonly page: Page,
  ) {
    super(channel, device);
  }

  /** Tries each browser for a hardware adapter, then each for a software one. */
  static open(options: BrowserOptions = {}): Promise<BrowserEngine> {
    return new AdapterSearch(options).run();
  }
}

class AdapterSearch {
  private readonly attempts: Attempt[] = [];
  private readonly said = new Set<string>();
  private started = false;

  constructor(private readonly options: BrowserOptions) {}

  async run(): Promise<BrowserEngine> {
    const candidates = browserCandidates(this.options.browser, this.notify);
    const kinds = this.options.adapterKinds ?? ['hardware', 'software'];
    for (const kind of kinds) {
      const plan = kind === 'hardware' ? this.hardwarePlan() : SOFTWARE_PLAN;
      const engine = plan && (await this.tryBrowsers(candidates, kind, plan));
      if (engine) return engine;
    }
    const reasons = this.attempts
      .filter(({ kind }) => kind === kinds.at(-1))
      .map((attempt) => `${attempt.browser ? `${attempt.browser}: ` : ''}${describeFault(attempt)}`);
    throw new NoWebGpuError([...new Set(reasons)].join('; '));
  }

  private readonly notify = (message: string): void => {
    if (!this.said.has(message)) this.options.onNotice?.(message);
    this.said.add(message);
  };

  private failed(attempt: Attempt): void {
    this.attempts.push(attempt);
    this.options.onAttempt?.(attempt);
  }

  private hardwarePlan(): AdapterPlan | null {
    const plan = planHardware(this.options.gpu);
    if (Array.isArray(plan)) {
      for (const fault of plan) this.failed({ kind: 'hardware', browser: null, ...fault });
      return null;
    }
    if (plan.doubt) this.notify(plan.doubt);
    return plan;
  }

  private async tryBrowsers(
    candidates: Candidate[],
    kind: AdapterKind,
    plan: AdapterPlan,
  ): Promise<BrowserEngine | null> {
    let answered = false;
    for (const candidate of candidates) {
      // Nothing is downloaded merely to look for hardware that a working browser could not find.
      if (kind === 'hardware' && candidate.remote && answered) continue;
      if (!this.started) this.options.onBrowserStart?.();
      this.started = true;
      const program = await candidate().catch((error: unknown) =>
        this.failed({ kind, browser: "hoptree's own browser", reason: messageOf(error).split('\n')[0], remedy: '' }),
      );
      if (!program) continue;
      for (const steering of plan.steerings) {
        let failure: unknown;
        const blame = (remedy: string, browser?: Browser) => (error: unknown) => {
          failure = error;
          answered ||= error instanceof NoWebGpuError;
          const reason = messageOf(error).split('\n')[0];
          this.failed({ kind, browser: program.path, reason, remedy, log: browser && gpuLog(browser) });
        };
        const browser = await this.start(program, kind, steering).catch(blame(ANOTHER_BROWSER));
        // Other flags may cure a hang, but not a broken program.
        if (!browser && failure instanceof NoAnswer) continue;
        if (!browser) break;
        const probe = this.probe(program, browser, kind, plan);
        const engine = await within(PROBE_MILLISECONDS[kind], probe).catch(blame(plan.remedy, browser));
        if (engine) return engine;
        await shutDown(browser);
      }
    }
    return null;
  }

  private async start(program: BrowserProgram, kind: AdapterKind, { flags, env }: Steering): Promise<Browser> {
    const killer = new AbortController();
    const options = { ...this.options, onNotice: this.notify, signal: killer.signal, unobserved: true };
    try {
      return await within(
        START_MILLISECONDS,
        launch({ ...program, env: { ...program.env, ...env } }, kind, flags, options),
      );
    } catch (error) {
      killer.abort();
      throw error;
    }
  }

  private async probe(
    program: BrowserProgram,
    browser: Browser,
    kind: AdapterKind,
    plan: AdapterPlan,
  ): Promise<BrowserEngine> {
    const page = (await browser.pages()).at(0) ?? (await browser.newPage());
    const { channel, device } = await openPage((url) => load(url, browser, page));
    if (kind === 'hardware' && device.software)
      throw new NoWebGpuError(`it offers only a software adapter, ${device.adapter}`);
    if (plan.gpu && !plan.accepts(device.adapter))
      throw new NoWebGpuError(`it took ${device.adapter}, not ${describeGpu(plan.gpu)}`);
    return new BrowserEngine(channel, device, program, browser, page);
  }
}
