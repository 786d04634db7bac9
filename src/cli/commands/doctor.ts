import type { Command } from 'commander';
import type { Engine } from '../../engine/engine.js';
import { selfCheck } from '../../engine/self-check.js';
import { openEngine } from '../../engine/simulator.js';
import { describeDevice } from '../../io/describe.js';
import { FORMAT } from '../../model/result.js';
import { BrowserEngine } from '../../node/browser-engine.js';
import { installedBrowsers } from '../../node/installed-browsers.js';
import { PACKAGE_VERSION } from '../../node/package-files.js';
import { nodePlatform } from '../../node/platform.js';
import { addDeviceOptions, type DeviceFlags, simulatorOptions } from '../options.js';
import { printJson, printLines } from '../output.js';
import { table } from '../table.js';
import { interruption } from '../terminal.js';

async function browserInUse(engine: Engine): Promise<string | null> {
  return engine instanceof BrowserEngine ? `${engine.program.path} (${await engine.browser.version()})` : null;
}

async function doctorCommand(flags: DeviceFlags & { json?: boolean }): Promise<void> {
  const options = simulatorOptions(flags);
  const signal = interruption();
  const engine = await openEngine(nodePlatform(options), options);
  const [browser, checks] = await Promise.all([browserInUse(engine), selfCheck(engine, signal)]).finally(() =>
    engine.close(),
  );
  const system = `Node ${process.version}, ${process.platform} ${process.arch}`;
  const installed = installedBrowsers();
  if (flags.json) {
    await printJson({
      format: FORMAT,
      version: PACKAGE_VERSION,
      system,
      installedBrowsers: installed,
      browser,
      device: engine.device,
      checks,
    });
  } else {
    const found = [
      ['hoptree', `${PACKAGE_VERSION} on ${system}`],
      ['installed browsers', installed.join('\n') || 'none'],
      ['browser in use', browser ?? 'none'],
      ['device', describeDevice(engine.device)],
    ];
    const verdicts = checks.map(({ name, failure }) =>
      failure === null ? ['ok', name] : ['FAILED', `${name}: ${failure}`],
    );
    await printLines([table('ll', found), '', table('ll', verdicts)]);
  }
  if (checks.some((check) => check.failure !== null))
    throw new Error('this device failed a check: do not trust its numbers');
}

export function addDoctorCommand(program: Command): void {
  addDeviceOptions(
    program.command('doctor').description('show the browser and adapter found, and check the kernels on them'),
  )
    .option('--json', 'print one JSON object')
    .action(doctorCommand);
}
