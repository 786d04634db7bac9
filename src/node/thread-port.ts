import type { MessagePort, Worker } from 'node:worker_threads';
import type { Peer } from '../channel/channel.js';
import type { Port } from '../channel/protocol.js';
import { MORE_HEAP } from '../model/checks.js';
import { DeviceError } from '../model/errors.js';

export function threadPort(end: Worker | MessagePort): Port {
  return { post: (message, moved) => end.postMessage(message, moved), listen: (hear) => void end.on('message', hear) };
}

export function threadPeer(worker: Worker): Peer {
  return {
    ...threadPort(worker),
    death: new Promise((resolve) => {
      worker.on('error', (error: NodeJS.ErrnoException) =>
        resolve(error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? new DeviceError(`the work needs ${MORE_HEAP}`) : error),
      );
      worker.on('exit', (code) => resolve(new DeviceError(`a worker thread ended unexpectedly, with code ${code}`)));
    }),
    close: async () => void (await worker.terminate()),
  };
}
