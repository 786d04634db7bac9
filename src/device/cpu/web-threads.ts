import type { Threads } from './crew.js';
// Inline, so that the library stays one file for any bundler or host.
import HelperWorker from './web-helper.js?worker&inline';

/** A browser's threads, for work inside one trial. They can share memory only on a cross-origin isolated page. */
export function webThreads(count: number): Threads {
  return {
    count: globalThis.crossOriginIsolated ? count : 1,
    start(brief, onDeath) {
      const worker = new HelperWorker();
      worker.onerror = (event) => {
        event.preventDefault();
        onDeath(event.message);
      };
      worker.postMessage(brief);
      return () => worker.terminate();
    },
  };
}
