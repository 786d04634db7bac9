import type { Command } from 'commander';
import { openEngine } from '../../engine/backend-choice.js';
import { describeDevice, formatSeconds } from '../../io/describe.js';
import { formatCount, oneOf } from '../../model/checks.js';
import { type DeviceInfo, FORMAT } from '../../model/result.js';
import { BrowserEngine } from '../../node/browser-engine.js';
import { nodePlatform } from '../../node/platform.js';
import { type BatchingRow, Bench, pageClock, type RateRow, type ScalingRow, type SharingRow } from '../measurements.js';
import { addDeviceOptions, type DeviceFlags, simulatorOptions } from '../options.js';
import { printJson, printLines } from '../output.js';
import { table } from '../table.js';
import { interruption, notice } from '../terminal.js';

const PARTS = ['dense', 'batching', 'lazy', 'spliced', 'best'] as const;
const SHARES_SHOWN = 3;

interface BenchFlags extends DeviceFlags {
  json?: boolean;
  quick?: boolean;
  only?: string;
}

interface Report {
  format: number;
  device: DeviceInfo;
  philoxCallsPerSecond: number;
  denseN: number;
  rates: RateRow[];
  batching: BatchingRow[];
  timings: ScalingRow[];
  sharing: SharingRow[];
}

async function measure(bench: Bench, device: DeviceInfo, parts: readonly string[], quick: boolean): Promise<Report> {
  const denseN = quick ? 3000 : 30_000;
  const report: Report = {
    format: FORMAT,
    device,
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

function reportText({ device, philoxCallsPerSecond, denseN, rates, batching, timings, sharing }: Report): string[] {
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
    ];
  });
  const timingRows = timings.map((row) => [
    row.name,
    formatCount(row.n),
    formatSeconds(row.seconds),
    formatSeconds(row.hostSeconds),
    formatCount(row.readbacks),
    formatCount(row.submissions),
    (row.bytesRead / row.n).toFixed(3),
  ]);
  const shareRows = timings.map(({ name, n, breakdown, peakBufferBytes, longestSubmissionSeconds }) => {
    const total = Object.values(breakdown).reduce((sum, part) => sum + part, 0);
    const largest = Object.entries(breakdown)
      .sort((a, b) => b[1] - a[1])
      .slice(0, SHARES_SHOWN);
    return [
      name,
      formatCount(n),
      `${(peakBufferBytes / 1048576).toFixed(1)} MiB`,
      formatSeconds(longestSubmissionSeconds),
      largest.map(([part, time]) => `${part} ${Math.round((100 * time) / total)}%`).join(', '),
    ];
  });
  const sharingRows = sharing.map(({ n, trials, seconds, dispatches }) => [
    ...[n, trials].map(formatCount),
    formatSeconds(seconds / trials),
    formatCount(dispatches / trials),
  ]);
  const section = (alignment: string, header: string[], rows: string[][]): string[] =>
    rows.length > 0 ? ['', table(alignment, [header, ...rows])] : [];
  return [
    describeDevice(device),
    `Bare Philox loop: R = ${millions(philoxCallsPerSecond)} calls/s`,
    ...section('lrr', [`dense, n = ${formatCount(denseN)}`, 'edges/s', 'ratio'], rateRows),
    ...section('lrrr', ['n = 100', 'batched', 'one at a time', 'gain'], batchingRows),
    ...section(
      'lrrrrrr',
      ['trial', 'n', 'time', 'host time', 'readbacks', 'submits', 'bytes read a vertex'],
      timingRows,
    ),
    ...section('lrrrl', ['trial', 'n', 'buffers', 'longest dispatch', 'largest shares of the time'], shareRows),
    ...section('rrrr', ['best, depth 6: n', 'trials', 'time each', 'dispatches each'], sharingRows),
  ];
}

async function benchCommand(flags: BenchFlags): Promise<void> {
  const parts = flags.only?.split(',').map((part) => oneOf('only', part, PARTS)) ?? PARTS;
  // One thread, like the Philox loop that the rows are compared with.
  const options = simulatorOptions({ threads: 1, ...flags });
  const signal = interruption();
  const engine = await openEngine(nodePlatform(options), options);
  try {
    const bench = new Bench(engine, signal, engine instanceof BrowserEngine ? await pageClock(engine) : undefined);
    const report = await measure(bench, engine.device, parts, flags.quick === true);
    await (flags.json ? printJson(report) : printLines(reportText(report)));
  } finally {
    await engine.close();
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
