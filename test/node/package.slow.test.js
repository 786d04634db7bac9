// The package as a user installs it, outside the checkout.
import { execSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build, preview } from 'vite';
import { beforeAll, expect, test } from 'vitest';
import { BrowserEngine } from '../../src/node/browser-engine.js';
import { useScratchFolder } from '../support/cli.js';

const scratch = useScratchFolder();
const sh = (command, cwd) =>
  execSync(command, {
    cwd,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe'],
    env: { ...process.env, NODE_ENV: '' },
  });

function install(name, source) {
  mkdirSync(scratch(name));
  writeFileSync(scratch(name, 'package.json'), '{"private": true, "type": "module"}');
  sh(`npm install --prefer-offline "${source}"`, scratch(name));
}

const runIn = (name) => JSON.parse(sh('npx --no-install hoptree run --n 200 --backend gpu --json', scratch(name)));

beforeAll(() => {
  const tarball = sh(`npm pack --silent --ignore-scripts --pack-destination "${scratch()}"`).trim().split('\n').at(-1);
  install('packed', scratch(tarball));
});

test('from npm pack, the command and the Node library run on WebGPU', () => {
  writeFileSync(
    scratch('packed/use.js'),
    "import { run } from 'hoptree'; console.log(JSON.stringify(await run({ n: 200 }, { backend: 'gpu' })));",
  );
  const result = runIn('packed');
  expect(result.device.backend).toBe('gpu');
  expect(JSON.parse(sh('node use.js', scratch('packed'))).mean).toBe(result.mean);
});

test('from a git URL, the command runs on WebGPU', () => {
  const repository = scratch('repository');
  mkdirSync(repository);
  sh(
    `git ls-files --cached --others --exclude-standard | tar -c --ignore-failed-read -T - | tar -x -C "${repository}"`,
  );
  sh(
    'git init -q && git add -A && git -c user.name=test -c user.email=test@example.invalid commit -qm test',
    repository,
  );
  install('cloned', `git+file://${repository}`);
  expect(runIn('cloned').device.backend).toBe('gpu');
}, 400_000);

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
      return { mean: first.mean, vertices: large.tree!.parent.length, refusal, loss, own: (await run({ n: 200 })).mean };
    }
    Object.assign(window, { outcome: main() });`,
  );
  sh(
    `node "${resolve('node_modules/typescript/bin/tsc')}" --noEmit --strict --target es2022 --module esnext --moduleResolution bundler app.ts`,
    root,
  );
  expect(readFileSync(`${root}/node_modules/hoptree/dist/index.js`, 'utf8')).not.toMatch(/node:|puppeteer/);
  await build({ root, configFile: false, logLevel: 'error' });
  const server = await preview({ root, configFile: false, logLevel: 'error', preview: { host: '127.0.0.1', port: 0 } });
  const engine = await BrowserEngine.open();
  try {
    const page = await engine.browser.newPage();
    await page.goto(server.resolvedUrls.local[0]);
    const { mean } = runIn('packed');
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
