// Serves the headless page on loopback, and opens the channel to it.
import { randomUUID } from 'node:crypto';
import { EventEmitter, on, once } from 'node:events';
import { readFile } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { WebSocket } from 'ws';
import { Channel, type Peer } from '../channel/channel.js';
import { fromPieces, toPieces } from '../channel/pieces.js';
import type { EngineCalls } from '../engine/remote-engine.js';
import { DeviceLostError, messageOf } from '../model/errors.js';
import type { DeviceInfo } from '../model/result.js';
import { serveOnLoopback } from './loopback.js';
import { builtFile } from './package-files.js';

/** Another process, which loads page.ts. */
export type PageHost = Pick<Peer, 'death' | 'close'>;

const PAGE =
  '<!doctype html><title>hoptree</title><link rel="icon" href="data:,"><script type="module" src="page.js"></script>';

/** When the socket closes, the host has this long to give a better cause. */
const CAUSE_MILLISECONDS = 1000;

/** `load` gives the page's address to a host, which the caller closes if this fails. The server ends with the host. */
export async function openPage(
  load: (url: string) => PageHost | Promise<PageHost>,
): Promise<{ channel: Channel<EngineCalls>; device: DeviceInfo }> {
  const [script, { WebSocketServer }] = await Promise.all([readFile(builtFile('page.js')), import('ws')]);
  // Other users of the machine can reach the port, but cannot guess this path.
  const base = `/${randomUUID()}/`;
  const uploads = new Map<string, [IncomingMessage, ServerResponse]>();
  const arrivals = new EventEmitter();
  const loopback = await serveOnLoopback((request, response) => {
    const [path] = (request.url ?? '').split('?');
    if (path === base) response.setHeader('content-type', 'text/html').end(PAGE);
    else if (path === `${base}page.js`) response.setHeader('content-type', 'text/javascript').end(script);
    else if (!path.startsWith(`${base}upload-`)) response.writeHead(404).end();
    else arrivals.emit('upload', uploads.set(path, [request, response]));
  });
  const sockets = new WebSocketServer({ server: loopback.server, path: base, maxPayload: 0 });
  const connected = once(sockets, 'connection') as Promise<[WebSocket]>;

  async function uploaded(index: number): Promise<Buffer> {
    const path = `${base}upload-${index}`;
    while (!uploads.has(path)) await once(arrivals, 'upload');
    const [request, response] = uploads.get(path)!;
    uploads.delete(path);
    return Buffer.concat((await request.toArray().finally(() => response.end())) as Buffer[]);
  }

  async function receive(socket: WebSocket, hear: (message: unknown) => void): Promise<void> {
    const take = fromPieces(hear);
    let index = 0;
    for await (const [data, isBinary] of on(socket, 'message') as AsyncIterable<[Buffer, boolean]>)
      take(isBinary ? (data.length > 0 ? data : await uploaded(index++)) : data.toString());
  }

  try {
    const host = await load(loopback.origin + base + (process.env.HOPTREE_HARDWARE_SHADERS ? '?hardware-shaders' : ''));
    void host.death.then(() => loopback.close());
    const [socket] = await Promise.race([connected, host.death.then((cause) => Promise.reject(cause))]);
    let broke: (reason: unknown) => void;
    const broken = new Promise((resolve) => (broke = resolve)).then((reason) => {
      const cause = new DeviceLostError(`the browser stopped answering (${messageOf(reason)})`);
      return sleep(CAUSE_MILLISECONDS, cause, { ref: false });
    });
    socket.on('close', () => broke('its connection closed'));
    const channel = new Channel<EngineCalls>({
      post: (message) => toPieces(message).forEach((piece) => socket.send(piece)),
      listen: (hear) => void receive(socket, hear).catch(broke),
      death: Promise.race([host.death, broken]),
      close: () => host.close(),
    });
    return { channel, device: await channel.call('device', null, {}) };
  } catch (error) {
    loopback.close();
    throw error;
  }
}
