import { availableParallelism, cpus, release } from 'node:os';
import type { Command } from 'commander';
import { openEngine } from '../../engine/backend-choice.js';
import type { Engine } from '../../engine/engine.js';
import { type Check, selfCheck } from '../../engine/self-check.js';
import { describeDevice, formatSeconds } from '../../io/describe.js';
import { formatCount, oneOf } from '../../model/checks.js';
import { type DeviceInfo, FORMAT } from '../../model/result.js';
import { BrowserEngine } from '../../node/browser-engine.js';
import type { Gpu } from '../../node/gpus/gpu.js';
import { listGpus } from '../../node/gpus/list.js';
import { PACKAGE_VERSION } from '../../node/package-files.js';
import { nodePlatform } from '../../node/platform.js';
import {
  adapterLimits,
  type BatchingRow,
  Bench,
  pageClock,
  type RateRow,
  type ScalingRow,
  type SharingRow,
} from '../measurements.js';
import { addDeviceOptions, type DeviceFlags, simulatorOptions } from '../options.js';
import { printJson, printLines } from '../output.js';
import { table } from '../table.js';
import { interruption, notice } from '../terminal.js';

const PARTS = ['dense', 'batching', 'lazy', 'spliced', 'best'] as const;
const SHARES_SHOWN = 3;
const ONE_THREAD = { backend: 'cpu', threads: 1 } as const;

interface BenchFlags extends DeviceFlags {
  json?: boolean;
  quick?: boolean;
  only?: string;
}

/** All that a reader elsewhere must know of the machine. */
interface Setting {
  format: number;
  version: string;
  system: string;
  processor: string;
  gpus: Gpu[];
  /** These two are null if no browser was needed. */
  browser: string | null;
  limits: Record<string, number> | null;
  device: DeviceInfo;
  /** The self-check of `doctor`, and whether all of it passed. */
  checks: Check[];
  passed: boolean;
}

interface Report extends Setting {
  philoxCallsPerSecond: number;
  denseN: number;
  rates: RateRow[];
  batching: BatchingRow[];
  timings: ScalingRow[];
  sharing: SharingRow[];
}

async function settingOf(engine: Engine, signal: AbortSignal): Promise<Setting> {
  notice('checking the kernels');
  const checks = await selfCheck(engine, signal);
  const inBrowser = engine instanceof BrowserEngine;
  return {
    format: FORMAT,
    version: PACKAGE_VERSION,
    system: `Node ${process.version}, ${process.platform} ${release()} ${process.arch}`,
    processor: `${cpus().at(0)?.model.trim() ?? 'unnamed processor'}, ${availableParallelism()} threads`,
    gpus: listGpus(),
    browser: inBrowser ? await engine.browser.version() : null,
    limits: inBrowser ? await adapterLimits(engine) : null,
    device: engine.device,
    checks,
    passed: checks.every(({ failure }) => failure === null),
  };
}

async function measure(bench: Bench, setting: Setting, parts: readonly string[], quick: boolean): Promise<Report> {
  const denseN = quick ? 3000 : 30_000;
  const report: Report = {
    ...setting,
    philoxCallsPerSecond: await bench.philoxRate(),
    denseN,
    rates: [],
    batching: [],
    timings: [],
    sharing: [],
  };
  if (parts.includes('dense')) {
    notice('measuring the dense kernels');
    ({ rows: report.rates, timings: report.timings } = await bench.denseRates(denseN));
  }
  if (parts.includes('batching')) {
    notice('measuring small trials');
    const [trials, singleTrials] = quick ? [500, 20] : [10_000, 500];
    report.batching.push(await bench.batching('MST', { n: 100 }, trials, singleTrials));
    report.batching.push(await bench.batching('greedy, depth 3', { n: 100, depth: 3 }, trials, singleTrials));
  }
  if (parts.includes('lazy')) {
    notice('measuring the lazy graph');
    for (const [name, problem] of [
      ['lazy MST', {}],
      ['lazy greedy, depth 5', { depth: 5 }],
    ] as const) {
      for (const n of quick ? [1e4, 1e5] : [1e5, 1e6, 1e7])
        report.timings.push({ name, n, ...(await bench.time({ ...problem, n, graph: 'lazy' })) });
    }
  }
  if (parts.includes('spliced')) {
    notice('measuring the spliced tree');
    const n = quick ? 1e4 : 1e6;
    report.timings.push({
      name: 'lazy spliced, depth 16',
      n,
      ...(await bench.time({ n, depth: 16, tree: 'spliced', graph: 'lazy' })),
    });
  }
  if (parts.includes('best')) {
    notice('measuring the optimiser');
    for (const trials of quick ? [1, 2] : [1, 16]) report.sharing.push(await bench.sharing(quick ? 300 : 2000, trials));
  }
  // A browser is busy just after it starts, and a low R would flatter every ratio.
  return { ...report, philoxCallsPerSecond: Math.max(report.philoxCallsPerSecond, await bench.philoxRate()) };
}

function settingText({ version, system, processor, browser, device, checks, passed }: Setting): string[] {
  return [
    describeDevice(device),
    `hoptree ${version}; ${system}; ${processor}${browser ? `; ${browser}` : ''}`,
    ...(passed ? ['The self-check passed.'] : []),
    ...checks.flatMap(({ name, failure }) => (failure === null ? [] : `FAILED: ${name}: ${failure}`)),
  ];
}

function reportText({ philoxCallsPerSecond, denseN, rates, batching, timings, sharing }: Report): string[] {
  const millions = (rate: number): string => `${(rate / 1e6).toFixed(1)} M`;
  const rateRows = rates.map(({ name, edgesPerSecond }) => [
    name,
    millions(edgesPerSecond),
    `${(edgesPerSecond / philoxCallsPerSecond).toFixed(2)} R`,
  ]);
  const batchingRows = batching.map((row) => {
    const [together, alone] = [row.batchedSeconds / row.trials, row.singleSeconds / row.singleTrials];
    return [
      `${row.name}, ${formatCount(row.trials)} trials`,
      formatSeconds(together),
      formatSeconds(alone),
      `${(alone / together).toFixed(1)}×`,
      formatSeconds(row.cpuSeconds / row.trials),
    ];
  });
  const timingRows = timings.map((row) => [
    row.name,
    formatCount(row.n),
    formatSeconds(row.seconds),
    formatSeconds(row.cpuSeconds),
    formatSeconds(row.hostSeconds),
    formatCount(row.readbacks),
    formatCount(row.submissions),
    formatCount(row.dispatches),
    (row.bytesRead / row.n).toFixed(3),
  ]);
  const shareRows = timings.map(({ name, n, shares, peakBufferBytes, longestSubmissionSeconds }) => {
    const largest = Object.entries(shares)
      .sort((a, b) => b[1] - a[1])
      .slice(0, SHARES_SHOWN);
    return [
      name,
      formatCount(n),
      `${(peakBufferBytes / 1048576).toFixed(1)} MiB`,
      formatSeconds(longestSubmissionSeconds),
      largest.map(([part, share]) => `${part} ${Math.round(100 * share)}%`).join(', '),
    ];
  });
  const sharingRows = sharing.map(({ n, trials, seconds, cpuSeconds, dispatches }) => [
    ...[n, trials].map(formatCount),
    formatSeconds(seconds / trials),
    formatSeconds(cpuSeconds),
    formatCount(dispatches / trials),
  ]);
  const section = (alignment: string, header: string[], rows: string[][]): string[] =>
    rows.length > 0 ? ['', table(alignment, [header, ...rows])] : [];
  return [
    `Bare Philox loop: R = ${millions(philoxCallsPerSecond)} calls/s`,
    ...section('lrr', [`dense, n = ${formatCount(denseN)}`, 'edges/s', 'ratio'], rateRows),
    ...section('lrrrr', ['n = 100', 'batched', 'one at a time', 'gain', 'CPU thread'], batchingRows),
    ...section(
      'lrrrrrrrr',
      ['trial', 'n', 'time', 'CPU thread', 'host time', 'readbacks', 'submits', 'dispatches', 'bytes a vertex'],
      timingRows,
    ),
    ...section('lrrrl', ['trial', 'n', 'buffers', 'longest dispatch', 'largest shares of the time'], shareRows),
    ...section('rrrrr', ['best, depth 6: n', 'trials', 'time each', 'CPU thread', 'dispatches each'], sharingRows),
  ];
}

async function benchCommand(flags: BenchFlags): Promise<void> {
  const parts = flags.only?.split(',').map((part) => oneOf('only', part, PARTS)) ?? PARTS;
  // One thread, like the Philox loop that the rows are compared with.
  const options = simulatorOptions({ threads: 1, ...flags });
  const signal = interruption();
  const engine = await openEngine(nodePlatform(options), options);
  const isOneThread = engine.device.backend === 'cpu' && options.threads === 1;
  const oneThread = isOneThread ? engine : await openEngine(nodePlatform(ONE_THREAD), ONE_THREAD);
  try {
    const setting = await settingOf(engine, signal);
    if (!setting.passed) {
      // The failures are what we most need to hear of, and this device's times are worth nothing.
      await (flags.json ? printJson(setting) : printLines(settingText(setting)));
      throw new Error('this device failed a check, so it was not timed: do not trust its numbers');
    }
    const hostClock = engine instanceof BrowserEngine ? await pageClock(engine) : undefined;
    const report = await measure(new Bench(engine, oneThread, signal, hostClock), setting, parts, flags.quick === true);
    await (flags.json ? printJson(report) : printLines([...settingText(setting), ...reportText(report)]));
  } finally {
    await Promise.all([...new Set([engine, oneThread])].map((each) => each.close()));
  }
}

export function addBenchCommand(program: Command): void {
  addDeviceOptions(
    program.command('bench').description('measure trials, their host time and their kernels on this device'),
  )
    .option('--only <parts>', `some of ${PARTS.join(',')}`)
    .option('--quick', 'use small sizes')
    .option('--json', 'print one JSON object')
    .action(benchCommand);
}
