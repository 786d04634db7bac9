import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Sink } from '../engine/engine.js';
import { fromJson, type JobEvent, type Outcome, toJson, type Work } from '../engine/job-messages.js';
import { emptyTree, type Tree } from '../model/tree.js';
import { serveOnLoopback } from './loopback.js';
import { builtFile } from './package-files.js';

/** The job that the page is running. */
export interface Receiver {
  work: Work;
  sink: Sink;
  /** The page has finished with the job. */
  ended(outcome: Outcome<unknown>): void;
  /** The sink threw. */
  failed(error: unknown): void;
}

export interface PageServer {
  url: string;
  receiver: Receiver | null;
  close(): void;
}

const PAGE =
  '<!doctype html><title>hoptree</title><link rel="icon" href="data:,"><script type="module" src="page.js"></script>';

async function bodyOf(request: IncomingMessage): Promise<Buffer> {
  return Buffer.concat((await request.toArray()) as Buffer[]);
}

export async function passOn(event: JobEvent, sink: Sink): Promise<void> {
  if ('trials' in event) await sink.trials(event.trials);
  else if ('standing' in event) sink.standing?.(event.standing, event.trial);
  else sink.progress(event.progress);
}

/** Serves the headless page, and hands what it posts to the current receiver. */
export async function startPageServer(): Promise<PageServer> {
  const script = await readFile(builtFile('page.js'));
  // Other users of the machine can reach the port, but cannot guess this path.
  const base = `/${randomUUID()}/`;
  let arriving: Tree | null = null;

  async function receive(
    receiver: Receiver,
    route: string,
    query: URLSearchParams,
    body: Buffer,
  ): Promise<Uint8Array | undefined> {
    const { sink, work } = receiver;
    if (route === 'work') return Buffer.from(toJson(work));
    if (route === 'weigh') {
      const draws = new Float64Array(new Uint8Array(body).buffer);
      await sink.weigh?.(draws, query.get('scale') === 'uniform' ? 'uniform' : 'exponential');
      return new Uint8Array(draws.buffer);
    }
    if (route === 'tree-part' && 'job' in work) {
      arriving ??= emptyTree(work.job.spec.n);
      new Uint8Array(arriving[query.get('part') === 'parent' ? 'parent' : 'weight'].buffer).set(
        body,
        Number(query.get('offset')),
      );
    } else if (route === 'event' || route === 'standing') {
      await passOn(fromJson(body.toString()), sink);
    } else {
      const tree = arriving;
      arriving = null;
      if (route === 'outcome') receiver.ended(fromJson(body.toString()));
      else if (tree)
        await sink.tree({
          ...tree,
          ...(query.has('representatives') && { representatives: new Int32Array(new Uint8Array(body).buffer) }),
        });
    }
    return undefined;
  }

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const [path, query] = (request.url ?? '').split('?');
    const route = path.startsWith(base) ? path.slice(base.length) : null;
    const { receiver } = pageServer;
    if (route === '') response.setHeader('content-type', 'text/html').end(PAGE);
    else if (route === 'page.js') response.setHeader('content-type', 'text/javascript').end(script);
    else if (route === null || request.method !== 'POST' || !receiver) response.writeHead(404).end();
    else {
      const body = await bodyOf(request);
      try {
        response.end(await receive(receiver, route, new URLSearchParams(query), body));
      } catch (error) {
        receiver.failed(error);
        response.writeHead(500).end();
      }
    }
  }

  // An upload breaks off only when the browser dies, which the engine hears of by itself.
  const server = await serveOnLoopback(
    (request, response) => void respond(request, response).catch(() => response.destroy()),
  );
  const pageServer: PageServer = { url: server.origin + base, receiver: null, close: () => server.close() };
  return pageServer;
}
