// An Engine on Deno with lavapipe. It imports the source, so a plain Node script loads it with Vite's `runnerImport`.
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { DeviceLostError } from '../../src/model/errors.js';
import { openPageDevice, PageEngine } from '../../src/node/page-engine.js';
import { startPageServer } from '../../src/node/page-server.js';
import { denoCommand } from './command.js';

function startHost(pageUrl) {
  const [program, ...words] = denoCommand(`--location=${pageUrl}`, fileURLToPath(new URL('host.js', import.meta.url)));
  const child = spawn(program, words, { stdio: ['pipe', 'pipe', 'inherit'] });
  const exit = once(child, 'exit');
  const answers = new EventEmitter().setMaxListeners(0);
  let calls = 0;
  createInterface({ input: child.stdout }).on('line', (line) => {
    if (!line.startsWith('{"id":')) return console.log(line);
    const { id, answer } = JSON.parse(line);
    answers.emit(id, answer);
  });
  // A write fails only once Deno has died, which `death` reports.
  child.stdin.on('error', () => {});
  return {
    pid: child.pid,
    async call(name, ...values) {
      const id = String(calls++);
      child.stdin.write(`${JSON.stringify({ id, name, values })}\n`);
      return (await once(answers, id))[0];
    },
    death: exit.then(([code, signal]) => Promise.reject(new DeviceLostError(`Deno ended with ${signal ?? code}`))),
    async close() {
      child.kill('SIGKILL');
      await exit;
    },
  };
}

/** It runs dist/page.js, so build first. The engine's `pid` is Deno's. */
export async function openDenoEngine() {
  const server = await startPageServer();
  let host;
  try {
    host = startHost(server.url);
    return Object.assign(new PageEngine(await openPageDevice(host), host, server), { pid: host.pid });
  } catch (error) {
    await host?.close();
    server.close();
    throw error;
  }
}
