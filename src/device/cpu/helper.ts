// The whole life of a crew's helper thread.
import type { Functions } from '../wasm/program.js';
import { Board } from './board.js';

/** What a helper is sent when it starts. */
export interface Brief {
  helper: number;
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  /** The address of its working room. */
  room: number;
  board: SharedArrayBuffer;
  twinNames: string[];
}

/** Takes parts of dispatches until the thread is ended. */
export function help({ helper, module, memory, room, board: buffer, twinNames }: Brief): never {
  const functions = new WebAssembly.Instance(module, { env: { memory } }).exports as Functions;
  functions.enterThread(room, 1);
  functions.start();
  const twins = twinNames.map((name) => functions[name]);
  const board = new Board(buffer);
  board.join(helper);
  for (let knownPages = 0; ; board.awaitWork()) {
    for (let part; (part = board.claim()) >= 0;) {
      // A thread may hear late that another has grown the memory. This makes it look.
      if (knownPages < board.heapPages) knownPages = memory.grow(0);
      functions.useSums(board.sumsOf(helper));
      board.run(part, twins);
    }
  }
}
