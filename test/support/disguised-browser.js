// See disguisedBrowser in stand-ins.js. It passes Puppeteer's two pipes through, and has each page rename its adapter.
import { spawn } from 'node:child_process';
import { appendFileSync, readFileSync } from 'node:fs';
import { Socket } from 'node:net';

const [path, ...flags] = process.argv.slice(2);
const { real, adapters } = JSON.parse(readFileSync(`${path}.json`, 'utf8'));
const adapter = adapters[readFileSync(`${path}.log`, { encoding: 'utf8', flag: 'a+' }).split('\n').length - 1];

const software = ['--use-webgpu-adapter=swiftshader', '--use-gl=angle', '--use-angle=swiftshader'];
const kept = flags.filter(
  (flag) => !/^--(enable-gpu|use-angle|enable-features|.*vulkan|.*developer-features)/.test(flag),
);
const browser = spawn(real.path, [...kept, ...software], {
  // The loader obeys these, and would hide SwiftShader.
  env: { ...process.env, ...real.env, VK_LOADER_VENDOR_ID_FILTER: undefined, VK_LOADER_DEVICE_ID_FILTER: undefined },
  stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'],
});
appendFileSync(`${path}.log`, `${JSON.stringify({ pid: process.pid, flags, DRI_PRIME: process.env.DRI_PRIME })}\n`);
console.error('[1:2:ERROR:stand-in] Vulkan is only pretended');
browser.on('exit', () => process.exit());

function disguise(adapter) {
  const { send } = WebSocket.prototype;
  const renamed = (text) =>
    text.replace(/"adapter":"[^"]*","software":true/, `"adapter":"${adapter}","software":false`);
  WebSocket.prototype.send = function (piece) {
    send.call(this, typeof piece === 'string' ? renamed(piece) : piece);
  };
}
const params = { source: `(${disguise})(${JSON.stringify(adapter)})` };
const PRELUDE = { id: 1e9, method: 'Page.addScriptToEvaluateOnNewDocument', params };

browser.stdio[4].pipe(new Socket({ fd: 4, readable: false }));
let unfinished = '';
const commands = new Socket({ fd: 3 }).setEncoding('utf8').on('end', () => browser.stdio[3].end());
commands.on('data', (text) => {
  const messages = (unfinished + text).split('\0');
  unfinished = messages.pop();
  for (const message of messages) {
    const { method, sessionId } = JSON.parse(message);
    if (adapter && method === 'Page.navigate') browser.stdio[3].write(`${JSON.stringify({ ...PRELUDE, sessionId })}\0`);
    browser.stdio[3].write(`${message}\0`);
  }
});
