import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { BrowserEngine } from '../../src/node/browser-engine.js';
import { usualBrowserPaths } from '../../src/node/installed-browsers.js';
import { serveOnLoopback } from '../../src/node/loopback.js';
import { downloadedChrome, ownBrowser } from '../../src/node/own-browser.js';
import { useScratchFolder } from '../support/cli.js';

const scratch = useScratchFolder();
const linuxX64 = process.platform === 'linux' && process.arch === 'x64';
afterEach(() => vi.unstubAllEnvs());

test('browsers are looked for where each system keeps them', () => {
  const windows = usualBrowserPaths('win32', {
    PROGRAMFILES: 'C:\\Program Files',
    'PROGRAMFILES(X86)': 'C:\\Program Files (x86)',
  });
  expect(windows[0]).toBe('C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe');
  expect(windows).toContain('C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe');
  expect(usualBrowserPaths('darwin', {})).toContain('/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge');
  expect(usualBrowserPaths('linux', { PATH: '/a:/b' })).toEqual(
    expect.arrayContaining(['/a/google-chrome', '/b/chromium']),
  );
});

test.runIf(linuxX64)('elsewhere it downloads Chrome once, here from a mock mirror', async () => {
  mkdirSync(scratch('zip/chrome-linux64'), { recursive: true });
  writeFileSync(scratch('zip/chrome-linux64/chrome'), 'stand-in');
  execSync('git init -q && git add -A && git archive -o chrome.zip $(git write-tree)', { cwd: scratch('zip') });
  let downloads = 0;
  const mirror = await serveOnLoopback((_, response) => {
    downloads++;
    response.end(readFileSync(scratch('zip/chrome.zip')));
  });
  vi.stubEnv('HOPTREE_CHROME_MIRROR', mirror.origin).stubEnv('HOPTREE_CACHE', scratch('downloads'));
  const umask = process.umask(0o077);
  try {
    const { path } = await downloadedChrome(() => {});
    await downloadedChrome(() => {});
    expect(existsSync(path)).toBe(true);
    expect(downloads).toBe(1);
    for (let part = path; part !== scratch(); part = dirname(part)) expect(statSync(part).mode & 0o004, part).toBe(4);
  } finally {
    process.umask(umask);
    mirror.close();
  }
});

test.runIf(linuxX64)('Linux on ARM downloads nothing, and is told what to install', async () => {
  let downloads = 0;
  const mirror = await serveOnLoopback((_, response) => response.end(String(downloads++)));
  vi.stubEnv('HOPTREE_CHROME_MIRROR', mirror.origin).stubEnv('HOPTREE_CACHE', scratch('arm'));
  Object.defineProperty(process, 'arch', { value: 'arm64' });
  try {
    await expect(ownBrowser(() => {})).rejects.toThrow(/Linux on arm64; install Chromium/);
    expect(downloads).toBe(0);
  } finally {
    Object.defineProperty(process, 'arch', { value: 'x64' });
    mirror.close();
  }
});

test('a search for hardware ends in an adapter, with or without a GPU', async () => {
  const engine = await BrowserEngine.open({ adapterKinds: ['hardware', 'software'] });
  await engine.close();
  expect(engine.device.backend).toBe('gpu');
});
