import { once } from 'node:events';
import { afterEach, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { fromPieces, toPieces } from '../../src/channel/pieces.js';
import { serve } from '../../src/channel/serve.js';
import { DeviceLostError } from '../../src/model/errors.js';
import { openPage } from '../../src/node/page-server.js';

let page;
afterEach(() => page?.close());

const socketTo = (url) => new WebSocket(String(url).replace('http', 'ws'));

/** A page that is played in this process. */
async function openStandIn(calls = {}) {
  const { channel } = await openPage((url) => {
    const socket = socketTo(url);
    const post = (message) => toPieces(message).forEach((piece) => socket.send(piece));
    const listen = (hear) => {
      const take = fromPieces(hear);
      socket.on('message', (data, isBinary) => take(isBinary ? data : String(data)));
    };
    serve({ post, listen }, { device: async () => ({}), ...calls });
    page = { url, socket };
    const death = new Promise((resolve) => (page.close = () => resolve(new Error('closed'), socket.terminate())));
    return { death, close: page.close };
  });
  return channel;
}

test('the server is on loopback, and serves only its secret path', async () => {
  await openStandIn();
  const { hostname, origin } = new URL(page.url);
  expect(hostname).toBe('127.0.0.1');
  expect((await fetch(page.url)).status).toBe(200);
  expect((await fetch(`${origin}/page.js`)).status).toBe(404);
  expect((await fetch(`${origin}/upload-0`, { method: 'POST', body: '{}' })).status).toBe(404);
  await expect(once(socketTo(origin), 'open')).rejects.toThrow(/400/);
});

test('typed arrays of any length, and numbers that JSON lacks, go there and back', async () => {
  const channel = await openStandIn({ echo: async (input) => input });
  const long = new Int32Array(2 ** 21 + 5).map((_, index) => index);
  const rest = {
    numbers: [Infinity, -Infinity, NaN, null, 0.1],
    arrays: [new Uint8Array(), Float64Array.of(9, Infinity, 2).subarray(1), Uint8Array.of(7)],
  };
  const { long: back, ...restBack } = await channel.call('echo', { long, ...rest }, {});
  expect(restBack).toEqual(rest);
  expect([back.length, back.findIndex((value, index) => value !== index)]).toEqual([long.length, -1]);
});

test('uploads keep their places, in whatever order they arrive', async () => {
  const channel = await openStandIn({
    async report(_, { tell }) {
      const { socket } = page;
      const uploads = [];
      socket.send = (piece) => {
        if (typeof piece !== 'string') uploads.push(piece);
        WebSocket.prototype.send.call(socket, typeof piece === 'string' ? piece : new Uint8Array());
      };
      tell(Uint8Array.of(1), Uint8Array.of(2));
      tell('later');
      const post = (index) => fetch(`${page.url}upload-${index}`, { method: 'POST', body: uploads[index] });
      void post(1);
      setTimeout(post, 50, 0);
    },
  });
  const heard = [];
  await channel.call('report', null, { tell: (...values) => heard.push(...values) });
  expect(heard).toEqual([Uint8Array.of(1), Uint8Array.of(2), 'later']);
});

test('a page that only drops its connection is a lost device', async () => {
  const channel = await openStandIn({ drop: () => new Promise(() => page.socket.terminate()) });
  await expect(channel.call('drop', null, {})).rejects.toThrow(DeviceLostError);
});

test('a host that dies before it connects is an error', async () => {
  await expect(openPage(() => ({ death: Promise.resolve(new Error('gone')) }))).rejects.toThrow('gone');
});
