import { accessSync, constants, realpathSync, statSync } from 'node:fs';
import { posix, win32 } from 'node:path';

const COMMANDS = [
  'google-chrome',
  'google-chrome-stable',
  'chromium',
  'chromium-browser',
  'microsoft-edge',
  'microsoft-edge-stable',
];
const LINUX_PLACES = ['/opt/google/chrome/chrome', '/opt/microsoft/msedge/msedge', '/snap/bin/chromium'];
const MAC_APPS = ['Google Chrome', 'Chromium', 'Microsoft Edge'];
const WINDOWS_PROGRAMS = [
  'Google/Chrome/Application/chrome.exe',
  'Chromium/Application/chrome.exe',
  'Microsoft/Edge/Application/msedge.exe',
];

function defined(values: (string | undefined)[]): string[] {
  return values.filter((value): value is string => Boolean(value));
}

/** Where Chrome, Chromium and Edge are usually found, in order of preference. */
export function usualBrowserPaths(platform: NodeJS.Platform, env: NodeJS.ProcessEnv): string[] {
  if (platform === 'win32') {
    const roots = defined([env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA]);
    return WINDOWS_PROGRAMS.flatMap((program) => roots.map((root) => win32.join(root, program)));
  }
  const onPath = COMMANDS.flatMap((command) =>
    defined((env.PATH ?? '').split(':')).map((folder) => posix.join(folder, command)),
  );
  if (platform !== 'darwin') return [...onPath, ...LINUX_PLACES];
  const roots = defined(['/', env.HOME]);
  return [
    ...MAC_APPS.flatMap((app) =>
      roots.map((root) => posix.join(root, `Applications/${app}.app/Contents/MacOS/${app}`)),
    ),
    ...onPath,
  ];
}

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function installedBrowsers(): string[] {
  const found = usualBrowserPaths(process.platform, process.env).filter(isExecutable);
  const targets = found.map((path) => realpathSync(path));
  return found.filter((_, i) => targets.indexOf(targets[i]) === i);
}
