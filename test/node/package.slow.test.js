// The package as a user gets it, outside the checkout. Four of these build it from nothing, so they run side by side.
import { exec } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { build, preview } from 'vite';
import { beforeAll, describe, expect, test } from 'vitest';
import { BrowserEngine } from '../../src/node/browser-engine.js';
import { useScratchFolder } from '../support/cli.js';
import { put, standInMachine } from '../support/stand-ins.js';

const scratch = useScratchFolder();
const REPOSITORY = scratch('repository');
const JOB = 'run --n 200 --backend gpu --json';
const PATIENCE = 900_000;

/** A user's shell has none of what npm and Vitest hand down. */
const USERS_VARIABLES = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_|NODE_ENV|VITEST)/.test(name))),
  PATH: process.env.PATH.replace(/[^:]*node_modules\/\.bin:/g, ''),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
};

const shell = (command, cwd, env) => promisify(exec)(command, { cwd, env: { ...USERS_VARIABLES, ...env } });
const sh = async (...words) => (await shell(...words)).stdout;
const runIn = async (name) => JSON.parse(await sh(`npx --no-install hoptree ${JOB}`, scratch(name)));

async function clone(name) {
  await sh(`git clone -q "${REPOSITORY}" "${scratch(name)}"`);
  return scratch(name);
}

async function install(name, ...sources) {
  put(scratch(name, 'package.json'), '{"private": true, "type": "module"}');
  await sh(`npm install "${sources.join('" "')}"`, scratch(name));
}

async function installGlobally(name, source) {
  await sh(`npm install --global --prefix "${scratch(name)}" "${source}"`, scratch());
  return scratch(name, 'bin/hoptree');
}

function codeBlocks(path, language) {
  const blocks = readFileSync(path, 'utf8').matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'));
  return [...blocks].map(([, code]) => code);
}

beforeAll(async () => {
  mkdirSync(REPOSITORY);
  await sh(
    'git ls-files --cached --others --exclude-standard -- . :!node_modules | ' +
      `tar -c --ignore-failed-read -T - | tar -x -C "${REPOSITORY}"`,
  );
  await sh(
    'git init -q && git add -A && git -c user.name=test -c user.email=test@example.invalid commit -qm test',
    REPOSITORY,
  );
});

describe.concurrent('from nothing', { timeout: PATIENCE }, () => {
  test("npx works first in a clone, and so does each of the README's lines", async () => {
    const folder = await clone('readme');
    const first = await shell(`npx hoptree ${JOB}`, folder);
    expect(first.stderr).toMatch(/^hoptree: installing/);
    expect(JSON.parse(first.stdout).device.backend).toBe('gpu');
    const lines = codeBlocks('README.md', 'sh').flatMap((code) => code.trim().split('\n'));
    expect(lines.length).toBeGreaterThan(3);
    // One would run these tests again, and one serves until it is stopped.
    for (const line of lines.filter((each) => !/^npm (test|run demo)/.test(each))) {
      const { stdout, stderr } = await shell(line.replace(/^npm start/, '$& -- --trials 5'), folder);
      expect(stderr, line).not.toMatch(/hoptree: (building|installing)/);
      if (line.startsWith('npm start')) expect(stderr + stdout).toMatch(/^hoptree: starting a browser.*WebGPU on /s);
    }
    for (const code of codeBlocks('README.md', 'js')) await sh(`node "${put(`${folder}/example.js`, code)}"`, folder);
  });

  test('npm pack works first in a clone, and its tarball installs locally and globally', async () => {
    const tarball = scratch('packing', (await sh('npm pack --silent', await clone('packing'))).trim());
    await install('packed', tarball, 'typescript@7', '@types/node@20');
    put(
      scratch('packed/use.js'),
      "import { run } from 'hoptree'; console.log(JSON.stringify(await run({ n: 200 }, { backend: 'gpu' })));",
    );
    const result = await runIn('packed');
    expect(result.device.backend).toBe('gpu');
    expect(JSON.parse(await sh('node use.js', scratch('packed'))).mean).toBe(result.mean);
    const command = await installGlobally('packed-global', tarball);
    expect(JSON.parse(await sh(`"${command}" ${JOB}`)).device.backend).toBe('gpu');
  });

  test('from a git URL, the command runs on WebGPU', async () => {
    await install('cloned', `git+file://${REPOSITORY}`);
    expect((await runIn('cloned')).device.backend).toBe('gpu');
  });

  test('from a git URL, the global command runs on WebGPU', async () => {
    const command = await installGlobally('cloned-global', `git+file://${REPOSITORY}`);
    expect(JSON.parse(await sh(`"${command}" ${JOB}`)).device.backend).toBe('gpu');
  });
});

test('preparing a clone names what npx keeps of a failed try, and deletes nothing', async () => {
  const env = { npm_config_cache: scratch('npm-cache') };
  const version = () => sh('npx hoptree --version', scratch('readme'), env).catch(() => 'broken');
  await version();
  const [entry] = readdirSync(scratch('npm-cache/_npx'));
  for (const part of ['package.json', 'node_modules/.bin'])
    rmSync(scratch('npm-cache/_npx', entry, part), { recursive: true });
  const { stderr } = await shell('npm run prepare', scratch('readme'), env);
  expect(readdirSync(scratch('npm-cache/_npx', entry, 'node_modules'))).toContain('hoptree');
  rmSync(stderr.match(/will fail until you delete (.*)/)[1], { recursive: true });
  expect(readdirSync(scratch('npm-cache/_npx'))).toEqual([]);
  expect(await version()).toMatch(/^\d/);
});

test.each([
  [7, 'dom', 'nodenext', ''],
  [7, 'dom', 'preserve', ''],
  [7, 'es2022', 'nodenext', 'node'],
  [5, 'dom', 'nodenext', 'node'],
  [5, 'es2022', 'nodenext', 'node'],
  [5, 'es2022', 'preserve', ''],
])('the types compile under TypeScript %i with lib %s, module %s and types [%s]', async (major, lib, module, types) => {
  const device = lib === 'dom' ? 'await (await navigator.gpu.requestAdapter())!.requestDevice()' : 'undefined';
  put(
    scratch('packed/types.ts'),
    `import { run } from 'hoptree';
    export const mean: number = (await run({ n: 5 }, { backend: 'hardware', device: ${device} })).mean;
    // @ts-expect-error: the types are not all \`any\`.
    await run({ n: '5' });`,
  );
  const compilerOptions = { noEmit: true, strict: true, target: 'es2022', module, lib: ['es2022', lib] };
  const project = { compilerOptions: { ...compilerOptions, types: types ? [types] : [] }, files: ['types.ts'] };
  put(scratch('packed/types.json'), JSON.stringify(project));
  const tsc = resolve(major === 7 ? scratch('packed') : '.', 'node_modules/typescript/bin/tsc');
  const outcome = await shell(`node "${tsc}" --project types.json`, scratch('packed')).catch((error) => error);
  expect([outcome.stdout, outcome.code]).toEqual(['', undefined]);
});

// Only root can be two users.
describe.runIf(process.getuid?.() === 0 && process.arch === 'x64')('another user, of an install made by root', () => {
  const hoptree = `"${scratch('packed-global/bin/hoptree')}"`;
  const AS_NOBODY = 'setpriv --reuid 65534 --regid 65534 --clear-groups --no-new-privs';
  const env = {
    HOME: '/nonexistent',
    XDG_CACHE_HOME: '',
    HOPTREE_BROWSER: 'bundled',
    HOPTREE_CACHE: scratch('shared'),
  };
  beforeAll(() => chmodSync(scratch(), 0o755));

  test('reads the shared cache, and runs without a sandbox where user namespaces are blocked', async () => {
    await sh(`umask 077 && ${hoptree} ${JOB}`, scratch(), env);
    // A process whose user is not mapped may make no further namespace. If this fails, the machine allows none.
    const blocked = await sh(`${AS_NOBODY} unshare --user true && echo unshare --user || true`);
    const { stdout, stderr } = await shell(`${AS_NOBODY} ${blocked.trim()} ${hoptree} ${JOB}`, scratch(), env);
    expect(JSON.parse(stdout).device.backend).toBe('gpu');
    expect(stderr.match(/^.*sandbox.*$/gm)).toEqual([expect.stringMatching(/runs without one/)]);
    expect(stderr).not.toMatch(/unpacking/);
  });

  test('is told what to do about a cache or a GPU that is closed to them', async () => {
    const failure = (words, more) =>
      shell(`${AS_NOBODY} ${hoptree} ${words}`, scratch(), { ...env, ...more }).catch(String);
    chmodSync(scratch('shared', readdirSync(scratch('shared'))[0]), 0o700);
    expect(await failure(JOB)).toMatch(/may not use .*shared.*set HOPTREE_CACHE/);
    const machine = standInMachine(scratch('machine'), [], ['dev/dri/renderD128']);
    expect(await failure('run --n 9 --backend hardware', machine)).toMatch(
      /may not open .*renderD128 .*join the group/,
    );
  });
});

test("a Vite app type-checks, builds, and runs on the caller's own device", async () => {
  const root = scratch('packed');
  writeFileSync(`${root}/index.html`, '<link rel="icon" href="data:,"><script type="module" src="app.ts"></script>');
  writeFileSync(
    `${root}/app.ts`,
    `import { run, type RunResult } from 'hoptree';
    async function main(): Promise<unknown> {
      const device: GPUDevice = await (await navigator.gpu.requestAdapter())!.requestDevice();
      const first: RunResult = await run({ n: 200 }, { device });
      const large = await run({ n: 1e5, depth: 4 }, { device, keepTree: true });
      const refusal = await run({ n: 5e7 }, { device }).catch((error: Error) => error.message);
      device.destroy();
      const loss = await run({ n: 200 }, { device }).catch((error: Error) => error.message);
      const own = (await run({ n: 200 }, { backend: 'gpu' })).mean;
      return { mean: first.mean, vertices: large.tree!.parent.length, refusal, loss, own };
    }
    Object.assign(window, { outcome: main() });`,
  );
  await sh(
    `node "${resolve('node_modules/typescript/bin/tsc')}" --noEmit --strict --target es2022 --module esnext ` +
      '--moduleResolution bundler app.ts',
    root,
  );
  expect(readFileSync(`${root}/node_modules/hoptree/dist/index.js`, 'utf8')).not.toMatch(/node:|puppeteer/);
  await build({ root, configFile: false, logLevel: 'error' });
  const server = await preview({ root, configFile: false, logLevel: 'error', preview: { host: '127.0.0.1', port: 0 } });
  const engine = await BrowserEngine.open();
  try {
    const page = await engine.browser.newPage();
    await page.goto(server.resolvedUrls.local[0]);
    const { mean } = await runIn('packed');
    expect(await page.evaluate(() => window.outcome)).toEqual({
      mean,
      own: mean,
      vertices: 1e5,
      refusal: expect.stringMatching(/the largest n is 33,554,432/),
      loss: expect.stringMatching(/device was lost/),
    });
  } finally {
    await engine.close();
    await server.close();
  }
});
