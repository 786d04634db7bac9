// All computing happens here, so that the page always answers.
import type { Cell, Report, Request } from './messages.js';
import { MOST_DRAWN_VERTICES, planCells, type Wanted } from './plan.js';
import { type Settings, toProblem } from './settings.js';
import { createSimulator, InputError, type Simulator, theory } from 'hoptree';

type Send = (report: Report) => void;

/** Each round multiplies every cell's trials by this, so the whole chart appears early and then sharpens. */
const ROUND_GROWTH = 4;

let simulator: Simulator | null = null;
let openedAs: Settings['backend'] | null = null;
let notices: string[] = [];
let onNotice = (): void => undefined;
let current = new AbortController();
let lastRun = Promise.resolve();

async function closeSimulator(): Promise<void> {
  await simulator?.close();
  simulator = null;
}

async function openedSimulator({ backend }: Settings, send: Send): Promise<Simulator> {
  const announce = (): void => void (simulator && send({ kind: 'device', device: simulator.device, notices }));
  onNotice = announce;
  if (backend !== openedAs) await closeSimulator();
  if (!simulator) {
    notices = [];
    openedAs = backend;
    simulator = await createSimulator({
      backend,
      onNotice(message) {
        notices.push(message.replace("backend: 'gpu'", '“Run on”'));
        onNotice();
      },
    });
  }
  announce();
  return simulator;
}

/** Planning levels for a large n takes a while, so a newer request is let in between cells. */
async function describeCells(
  settings: Settings,
  wanted: Wanted[],
  send: Send,
  signal: AbortSignal,
): Promise<(Cell & Wanted)[]> {
  const cells: (Cell & Wanted)[] = [];
  for (const [index, each] of wanted.entries()) {
    const cell = { name: each.name, known: theory(toProblem(settings, each.tree, each.bound)) };
    // With no room to slice it would only repeat the greedy tree.
    if (index > 0 && cell.known.spec.slice === 0) continue;
    cells.push({ ...each, ...cell });
    send({ kind: 'cell', cell });
    await new Promise((resolve) => setTimeout(resolve));
    signal.throwIfAborted();
  }
  return cells;
}

async function compute(settings: Settings, send: Send, signal: AbortSignal): Promise<void> {
  signal.throwIfAborted();
  const plan = planCells(settings);
  for (const reason of plan.skipped) send({ kind: 'skipped', reason });
  const cells = await describeCells(settings, plan.cells, send, signal);
  const device = await openedSimulator(settings, send);
  const total = cells.reduce((sum, cell) => sum + cell.trials, 0);
  let done = 0;
  for (let firstTrial = 0, end = 1; firstTrial < settings.trials; firstTrial = end, end *= ROUND_GROWTH) {
    for (const [index, cell] of cells.entries()) {
      const trials = Math.min(end, cell.trials) - firstTrial;
      if (trials <= 0) continue;
      const keepTree = firstTrial === 0 && settings.n <= MOST_DRAWN_VERTICES && (index === 0 || cell.tree === 'mst');
      const onProgress = ({ fraction }: { fraction: number }): void =>
        send({ kind: 'progress', fraction: (done + fraction * trials) / total });
      try {
        const {
          format,
          revision,
          trials: finished,
          tree,
        } = await device.run({ ...cell.known.spec, firstTrial, trials }, { signal, keepTree, onProgress });
        send({ kind: 'trials', name: cell.name, format, revision, trials: finished, tree });
        done += trials;
      } catch (error) {
        // A tree that is only there for comparison may be too large for this device.
        if (index === 0 || !(error instanceof InputError)) throw error;
        send({ kind: 'skipped', reason: `${error.message}.` });
        done += cell.trials;
        cell.trials = 0;
      }
    }
  }
}

async function serve({ run, settings }: Request, signal: AbortSignal): Promise<void> {
  const send: Send = (report) => postMessage({ run, ...report });
  try {
    if (settings) await compute(settings, send, signal);
    send({ kind: 'ended', error: null });
  } catch (error) {
    if (signal.aborted) return;
    send({ kind: 'ended', error: error instanceof Error ? error.message : String(error) });
    // After a device failure the next run starts on a fresh one.
    if (!(error instanceof InputError)) await closeSimulator();
  }
}

addEventListener('message', ({ data }: MessageEvent<Request>) => {
  current.abort();
  const { signal } = (current = new AbortController());
  lastRun = lastRun.then(() => serve(data, signal));
});
