// The script of the headless page. It runs the engine, and posts its output to the loopback server.
import { GpuBackend } from '../device/gpu/backend.js';
import type { PhiloxRequest, PhiloxResult } from '../device/philox-loop.js';
import type { Sink } from '../engine/engine.js';
import {
  fromJson,
  type JobEvent,
  type Outcome,
  outcomeOf,
  perform,
  throttledProgress,
  toJson,
  type Work,
} from '../engine/job-messages.js';
import { LocalEngine } from '../engine/local-engine.js';
import type { DeviceInfo } from '../model/result.js';
import type { Tree } from '../model/tree.js';

export interface PageApi {
  open(hardwareShaders: boolean): Promise<Outcome<DeviceInfo>>;
  /** Fetches its work from the server and returns at once, so that no Puppeteer call is long or large. */
  start(jobNumber: number): void;
  abort(): void;
  philox(request: PhiloxRequest): Promise<Outcome<PhiloxResult>>;
}

declare global {
  interface Window {
    hoptree: PageApi;
    /** A browser's driver adds this. It costs the page far less than a request. */
    tellDriver?: (report: string) => void;
  }
}

const BYTES_PER_POST = 1 << 23;

let engine: LocalEngine;
let aborter = new AbortController();

async function post(path: string, body: string | ArrayBufferView): Promise<ArrayBuffer> {
  // Chrome uploads a Blob far faster than a typed array.
  const response = await fetch(path, {
    method: 'POST',
    body: typeof body === 'string' ? body : new Blob([body as BlobPart]),
  });
  if (!response.ok) throw new Error(`the driver refused ${path}`);
  return response.arrayBuffer();
}

async function postEvent(event: JobEvent): Promise<void> {
  await post('event', JSON.stringify(event));
}

async function postTree(tree: Tree): Promise<void> {
  for (const part of ['parent', 'weight'] as const) {
    const bytes = new Uint8Array(tree[part].buffer, tree[part].byteOffset, tree[part].byteLength);
    for (let offset = 0; offset < bytes.length; offset += BYTES_PER_POST) {
      await post(`tree-part?part=${part}&offset=${offset}`, bytes.subarray(offset, offset + BYTES_PER_POST));
    }
  }
  await post(`tree-end${tree.representatives ? '?representatives' : ''}`, tree.representatives ?? '');
}

async function runWork(jobNumber: number): Promise<void> {
  aborter = new AbortController();
  let reported = Promise.resolve();
  const told = (event: JobEvent): boolean => {
    window.tellDriver?.(JSON.stringify({ jobNumber, event }));
    return window.tellDriver !== undefined;
  };
  const work = fromJson<Work>(new TextDecoder().decode(await post('work', '')));
  const sink: Sink = {
    signal: aborter.signal,
    progress: throttledProgress((event) => {
      if (!told(event)) reported = reported.then(() => postEvent(event)).catch(() => undefined);
    }),
    standing(standing, trial) {
      // With no tree at stake it is only progress, and the outcome need not wait for it.
      if ('job' in work && work.job.treesKept === 0 && told({ standing, trial })) return;
      // Not in turn: that would wait until the search next pauses.
      const sent = post('standing', toJson({ standing, trial })).catch(() => undefined);
      reported = reported.then(async () => void (await sent));
    },
    trials: (trials) => postEvent({ trials }),
    tree: postTree,
    weigh: async (draws, scale) => draws.set(new Float64Array(await post(`weigh?scale=${scale}`, draws))),
  };
  const outcome = await perform(engine, work, sink);
  await reported;
  await post('outcome', toJson(outcome));
}

window.hoptree = {
  open: (hardwareShaders) =>
    outcomeOf(async () => (engine = new LocalEngine(await GpuBackend.open(undefined, hardwareShaders))).device),
  start: (jobNumber) => void runWork(jobNumber),
  abort: () => aborter.abort(),
  philox: (request) => outcomeOf(() => engine.philox(request)),
};
