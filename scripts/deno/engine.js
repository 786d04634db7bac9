// An Engine on Deno with lavapipe. It imports the source, so a plain Node script loads it with Vite's `runnerImport`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { RemoteEngine } from '../../src/engine/remote-engine.js';
import { DeviceLostError } from '../../src/model/errors.js';
import { builtFile } from '../../src/node/package-files.js';
import { openPage } from '../../src/node/page-server.js';
import { denoCommand } from './command.js';

function startHost(pageUrl) {
  const [program, ...words] = denoCommand(`--location=${pageUrl}`, builtFile('page.js'));
  const child = spawn(program, words, { stdio: ['ignore', 'inherit', 'inherit'] });
  const death = once(child, 'exit').then(([code, signal]) => new DeviceLostError(`Deno ended with ${signal ?? code}`));
  const close = async () => {
    child.kill('SIGKILL');
    await death;
  };
  return { pid: child.pid, death, close };
}

/** Deno runs dist/page.js in a browser's place, so build first. The engine's `pid` is Deno's. */
export async function openDenoEngine() {
  let host;
  try {
    const { channel, device } = await openPage((url) => (host = startHost(url)));
    return Object.assign(new RemoteEngine(channel, device), { pid: host.pid });
  } catch (error) {
    await host?.close();
    throw error;
  }
}
