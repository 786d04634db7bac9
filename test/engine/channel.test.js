import { getEventListeners } from 'node:events';
import { MessageChannel, Worker } from 'node:worker_threads';
import { afterEach, expect, test, vi } from 'vitest';
import { Channel } from '../../src/channel/channel.js';
import { moving } from '../../src/channel/protocol.js';
import { serve } from '../../src/channel/serve.js';
import { DeviceError, DeviceLostError, InputError, NoWebGpuError } from '../../src/model/errors.js';
import { threadPeer, threadPort } from '../../src/node/thread-port.js';

const opened = [];
afterEach(() => Promise.all(opened.splice(0).map((channel) => channel.close())));

/** A channel whose two ends are both in this thread. */
function channelTo(calls, awaited) {
  const { port1, port2 } = new MessageChannel();
  serve(threadPort(port2), calls, awaited);
  opened.push(new Channel({ ...threadPort(port1), death: new Promise(() => {}), close: async () => port1.close() }));
  return opened.at(-1);
}

const abortOf = (signal) => new Promise((resolve) => (signal.aborted ? resolve() : (signal.onabort = resolve)));

test.each([InputError, DeviceError, DeviceLostError, NoWebGpuError])('an error keeps its class: %o', async (Class) => {
  const channel = channelTo({ fail: () => Promise.reject(new Class('why')) });
  const error = await channel.call('fail', null, {}).catch((thrown) => thrown);
  expect([error.constructor, error.message]).toEqual([Class, 'why']);
});

test('an answer that cannot be sent is an error', async () => {
  await expect(channelTo({ answer: async () => () => {} }).call('answer', null, {})).rejects.toThrow();
});

test("an aborted call rejects at once, and its late reports are not taken for the next call's", async () => {
  const steps = [];
  const channel = channelTo({
    async work(name, { signal, progress }) {
      progress(`${name} began`);
      if (name === 'first') await abortOf(signal);
      progress(`${name} ended`);
      steps.push(name);
    },
  });
  const aborter = new AbortController();
  const heard = [];
  const progress = (report) => {
    heard.push(report);
    aborter.abort('enough');
  };
  const first = channel.call('work', 'first', { signal: aborter.signal, progress });
  const skipped = channel.call('work', 'skipped', { signal: aborter.signal, progress });
  const second = channel.call('work', 'second', { progress });
  const skippedEnd = skipped.catch(String);
  await expect(first).rejects.toBe('enough');
  expect([await skippedEnd, steps]).toEqual(['enough', []]);
  await second;
  expect(heard).toEqual(['first began', 'second began', 'second ended']);
});

test('many calls share one listener on a signal, and leave none behind', async () => {
  const channel = channelTo({ work: (waits, { signal }) => waits && abortOf(signal) });
  const aborter = new AbortController();
  const { signal } = aborter;
  const calls = Array.from({ length: 16 }, (_, index) => channel.call('work', index > 0, { signal }).catch(String));
  await calls[0];
  expect(getEventListeners(signal, 'abort')).toHaveLength(1);
  aborter.abort('enough');
  expect(await Promise.all(calls)).toEqual([false, ...Array(15).fill('enough')]);
  expect(getEventListeners(signal, 'abort')).toEqual([]);
});

test('any other signal only tells the far end, even if it aborted before the call', async () => {
  const channel = channelTo({ work: (_, { stop, unit }) => abortOf(stop).then(() => `stopped, in ${unit}`) });
  for (const stop of [AbortSignal.abort(), AbortSignal.timeout(5)])
    expect(await channel.call('work', null, { stop, unit: 'metres' })).toBe('stopped, in metres');
});

test('a callback that throws fails its call with that error, and aborts the work', async () => {
  const error = new Error('no more');
  const channel = channelTo({
    work: (_, { signal, progress }) => Promise.all([progress(), abortOf(signal)]),
    next: async () => 'free',
  });
  await expect(channel.call('work', null, { progress: () => Promise.reject(error) })).rejects.toBe(error);
  expect(await channel.call('next', null, {})).toBe('free');
});

test('only an awaited callback holds the work back, and moved arrays are not copied', async () => {
  const steps = [];
  const array = Float64Array.of(1, Infinity);
  const work = async (_, { tell, ask }) => {
    steps.push(await tell(), 'told');
    steps.push(await ask(moving({ array }, [array.buffer])));
  };
  let answer;
  const ask = vi.fn(() => new Promise((resolve) => (answer = resolve)));
  const call = channelTo({ work }, ['ask']).call('work', null, { tell: () => new Promise(() => {}), ask });
  await vi.waitFor(() => expect(ask).toHaveBeenCalledWith({ array: Float64Array.of(1, Infinity) }));
  expect([steps, array.length]).toEqual([[undefined, 'told'], 0]);
  answer('answered');
  await call;
  expect(steps.at(-1)).toBe('answered');
});

test.each([
  ['process.exit(0)', /a worker thread ended unexpectedly, with code 0/],
  ['throw new Error("broken")', /broken/],
  ['for (const kept = []; ; ) kept.push(new Array(1e5).fill(0.5))', /the work needs .*heap/],
])('a thread that runs `%s` fails this call and the next', async (script, message) => {
  const code = `require('node:worker_threads').parentPort.on('message', () => { ${script} })`;
  const worker = new Worker(code, { eval: true, resourceLimits: { maxOldGenerationSizeMb: 16 } });
  const channel = new Channel(threadPeer(worker));
  for (let call = 0; call < 2; call++) await expect(channel.call('work', null, {})).rejects.toThrow(message);
});
