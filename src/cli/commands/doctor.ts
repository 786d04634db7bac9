import type { Command } from 'commander';
import { openEngine } from '../../engine/backend-choice.js';
import type { Engine } from '../../engine/engine.js';
import { type Check, selfCheck } from '../../engine/self-check.js';
import { describeDevice } from '../../io/describe.js';
import { NoWebGpuError } from '../../model/errors.js';
import { type DeviceInfo, FORMAT } from '../../model/result.js';
import { type Attempt, BrowserEngine } from '../../node/browser-engine.js';
import type { Gpu } from '../../node/gpus/gpu.js';
import { listGpus } from '../../node/gpus/list.js';
import { installedBrowsers } from '../../node/installed-browsers.js';
import { PACKAGE_VERSION } from '../../node/package-files.js';
import { nodePlatform } from '../../node/platform.js';
import { addDeviceOptions, type DeviceFlags, simulatorOptions } from '../options.js';
import { printJson, printLines } from '../output.js';
import { table } from '../table.js';
import { interruption } from '../terminal.js';

interface Examination {
  browser: string | null;
  device: DeviceInfo | null;
  checks: Check[];
}

interface Report extends Examination {
  format: number;
  version: string;
  system: string;
  gpus: Gpu[];
  installedBrowsers: string[];
  attempts: Attempt[];
}

async function examine(engine: Engine, signal: AbortSignal): Promise<Examination> {
  try {
    const browser =
      engine instanceof BrowserEngine ? `${engine.program.path} (${await engine.browser.version()})` : null;
    return { browser, device: engine.device, checks: await selfCheck(engine, signal) };
  } finally {
    await engine.close();
  }
}

function gpuLine({ index, name, address, fault }: Gpu): string {
  return `${index}  ${name}${address ? ` at ${address}` : ''}${fault ? `: ${fault.reason}` : ''}`;
}

function attemptLines({ kind, browser, reason, remedy, log = [] }: Attempt): string[] {
  return [
    '',
    `No ${kind} adapter${browser ? ` in ${browser}` : ''}`,
    `  why: ${reason}`,
    ...log.map((line) => `  its log: ${line}`),
    ...(remedy ? [`  what to do: ${remedy}`] : []),
  ];
}

function reportText({ version, system, gpus, installedBrowsers, browser, device, attempts, checks }: Report): string[] {
  const found = [
    ['hoptree', `${version} on ${system}`],
    ['GPUs', gpus.map(gpuLine).join('\n') || 'none'],
    ['installed browsers', installedBrowsers.join('\n') || 'none'],
    ['browser in use', browser ?? 'none'],
    ['device', device ? describeDevice(device) : 'none'],
  ];
  const softwareNote = device?.backend === 'gpu' && device.software;
  const verdicts = checks.map(({ name, failure }) =>
    failure === null ? ['ok', name] : ['FAILED', `${name}: ${failure}`],
  );
  return [
    table('ll', found),
    ...attempts.flatMap(attemptLines),
    ...(softwareNote ? ['', 'Runs take the CPU here. Only --backend gpu takes this software adapter.'] : []),
    ...(verdicts.length > 0 ? ['', table('ll', verdicts)] : []),
  ];
}

async function doctorCommand(flags: DeviceFlags & { json?: boolean }): Promise<void> {
  const attempts: Attempt[] = [];
  const options = { ...simulatorOptions(flags), onAttempt: (attempt: Attempt) => void attempts.push(attempt) };
  const signal = interruption();
  // The report is most needed when there is no device.
  const opened = await openEngine(nodePlatform(options), options).catch((error: unknown) => {
    if (error instanceof NoWebGpuError) return error;
    throw error;
  });
  const report: Report = {
    format: FORMAT,
    version: PACKAGE_VERSION,
    system: `Node ${process.version}, ${process.platform} ${process.arch}`,
    gpus: listGpus(),
    installedBrowsers: installedBrowsers(),
    attempts,
    ...(opened instanceof Error ? { browser: null, device: null, checks: [] } : await examine(opened, signal)),
  };
  await (flags.json ? printJson(report) : printLines(reportText(report)));
  if (opened instanceof Error) throw opened;
  if (report.checks.some((check) => check.failure !== null))
    throw new Error('this device failed a check: do not trust its numbers');
}

export function addDoctorCommand(program: Command): void {
  addDeviceOptions(
    program.command('doctor').description('list the GPUs, say why any is out of reach, and check the kernels'),
  )
    .option('--json', 'print one JSON object')
    .action(doctorCommand);
}
