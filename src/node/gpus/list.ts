import { execFileSync } from 'node:child_process';
import { type Gpu, type UnnumberedGpu, VENDORS } from './gpu.js';
import { linuxGpus } from './linux.js';

const LIST_MILLISECONDS = 20_000;

function ask(program: string, ...words: string[]): unknown {
  try {
    return JSON.parse(
      execFileSync(program, words, { encoding: 'utf8', timeout: LIST_MILLISECONDS, stdio: 'pipe', windowsHide: true }),
    );
  } catch {
    return null;
  }
}

function vendorIn(name: string): string | undefined {
  return Object.values(VENDORS).find((vendor) => vendor && name.toLowerCase().includes(vendor));
}

function windowsGpus(): UnnumberedGpu[] {
  type Controller = { Name: string; PNPDeviceID: string | null };
  const query = 'Get-CimInstance Win32_VideoController | Select-Object Name,PNPDeviceID | ConvertTo-Json';
  // PowerShell writes a list of one as the bare object.
  const controllers = [(ask('powershell.exe', '-NoProfile', '-Command', query) ?? []) as Controller[]].flat();
  return controllers
    .map(({ Name, PNPDeviceID }) => ({
      name: Name,
      vendor: VENDORS[/VEN_(\w{4})/.exec(PNPDeviceID ?? '')?.[1].toLowerCase() ?? ''] ?? vendorIn(Name),
    }))
    .filter(({ vendor }) => vendor);
}

function macGpus(): UnnumberedGpu[] {
  type Profile = { SPDisplaysDataType?: { sppci_model?: string }[] } | null;
  const displays = (ask('system_profiler', 'SPDisplaysDataType', '-json') as Profile)?.SPDisplaysDataType ?? [];
  return displays.flatMap(({ sppci_model: name }) => (name ? [{ name, vendor: vendorIn(name) }] : []));
}

/** Quick on Linux. Elsewhere it starts a program, and an empty list may mean only that the program failed. */
export function listGpus(): Gpu[] {
  const { platform } = process;
  const found = platform === 'win32' ? windowsGpus() : platform === 'darwin' ? macGpus() : linuxGpus();
  return found.map((gpu, index) => ({ index, ...gpu }));
}
