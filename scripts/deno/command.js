// Deno's WebGPU is wgpu, as in Firefox. On Mesa's lavapipe it shares no code with Chromium on SwiftShader.
import { execSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const FOLDER = fileURLToPath(new URL('.', import.meta.url));
/** Mesa complains if a login has no such folder. Firefox writes into it, so it lies where git does not look. */
const RUNTIME_FOLDER = join(FOLDER, '../../node_modules/.cache/runtime');
const DRIVERS = '/usr/share/vulkan/icd.d';

/** Test files start side by side, so each installs in a folder of its own, and the first to finish moves it in. */
function installDeno(binaries) {
  mkdirSync(dirname(binaries), { recursive: true });
  const own = mkdtempSync(join(dirname(binaries), '.installing-'));
  try {
    for (const name of ['package.json', 'package-lock.json']) copyFileSync(join(FOLDER, name), join(own, name));
    execSync('npm ci --prefix . --ignore-scripts --no-audit --no-fund', { cwd: own, stdio: ['ignore', 2, 2] });
    renameSync(join(own, 'node_modules/@deno'), binaries);
  } catch (error) {
    if (!existsSync(binaries)) throw error;
  } finally {
    rmSync(own, { recursive: true });
  }
}

function denoProgram() {
  const binaries = join(FOLDER, 'node_modules/@deno');
  if (!existsSync(binaries)) installDeno(binaries);
  return join(binaries, readdirSync(binaries)[0], 'deno');
}

function lavapipeDriver() {
  const name = existsSync(DRIVERS) && readdirSync(DRIVERS).find((each) => /^lvp_icd(?!\.i686)/.test(each));
  if (!name) throw new Error("Mesa's lavapipe is not installed: on Debian, apt-get install mesa-vulkan-drivers");
  return join(DRIVERS, name);
}

/** The variables that leave lavapipe as the only Vulkan driver. */
export function lavapipeVariables() {
  mkdirSync(RUNTIME_FOLDER, { recursive: true });
  return { VK_ICD_FILENAMES: lavapipeDriver(), XDG_RUNTIME_DIR: process.env.XDG_RUNTIME_DIR ?? RUNTIME_FOLDER };
}

/** The command that runs a script in Deno on lavapipe, as a list of words. Deno is installed on first use. */
export function denoCommand(...words) {
  const variables = { ...lavapipeVariables(), DENO_WEBGPU_BACKEND: 'vulkan', DENO_NO_UPDATE_CHECK: '1' };
  return [
    'env',
    ...Object.entries(variables).map(([name, value]) => `${name}=${value}`),
    denoProgram(),
    ...['run', '--quiet', '--allow-all', '--no-lock', '--unstable-webgpu', ...words],
  ];
}
