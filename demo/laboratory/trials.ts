// Runs the laboratory's trials in rounds, so that the whole chart appears early and then sharpens.
import type { Computer } from '../compute/computer.js';
import { sentence } from '../words.js';
import { MOST_DRAWN_VERTICES, planCells } from './plan.js';
import { type Results, trialsOf } from './results.js';
import { toProblem } from './settings.js';
import { InputError } from 'hoptree';

interface Watcher {
  signal: AbortSignal;
  onChange: () => void;
  onProgress: (fraction: number) => void;
}

/** Each round multiplies every cell's trials by this. */
const ROUND_GROWTH = 2;
/** After the first round, the chosen tree keeps this many times ahead of the chart. */
const CHOSEN_LEAD = 8;

async function describeCells(computer: Computer, results: Results, { signal, onChange }: Watcher): Promise<void> {
  const { cells, skipped } = planCells(results.settings);
  for (const reason of skipped) results.skipped.add(reason);
  for (const [index, { name, tree, bound }] of cells.entries()) {
    const known = await computer.call('theory', toProblem(results.settings, tree, bound), { signal });
    // With no room to slice it would only repeat the greedy tree.
    if (index === 0 || known.spec.slice !== 0) results.cells.set(name, { known, runs: [] });
    onChange();
  }
}

export async function runTrials(computer: Computer, results: Results, watcher: Watcher): Promise<void> {
  await describeCells(computer, results, watcher);
  const { n, trials: wanted, backend } = results.settings;
  const cells = new Set(results.cells.values());
  const total = cells.size * wanted;
  let done = 0;
  for (let goal = 1; goal < ROUND_GROWTH * wanted; goal *= ROUND_GROWTH) {
    for (const cell of cells) {
      const { spec } = cell.known;
      const isChosen = cell === results.chosen;
      const firstTrial = trialsOf(cell).length;
      const trials = Math.min(wanted, isChosen && goal > 1 ? CHOSEN_LEAD * goal : goal) - firstTrial;
      if (trials <= 0) continue;
      const keepTree = firstTrial === 0 && n <= MOST_DRAWN_VERTICES && (isChosen || spec.tree === 'mst');
      try {
        const run = await computer.call(
          'run',
          { problem: { ...spec, firstTrial, trials }, keepTree },
          {
            signal: watcher.signal,
            backend,
            onProgress: ({ fraction }) => watcher.onProgress((done + fraction * trials) / total),
          },
        );
        cell.runs.push(run);
        done += trials;
      } catch (error) {
        // A tree that is only there for comparison may be too large for this device.
        if (isChosen || !(error instanceof InputError)) throw error;
        results.skipped.add(sentence(error.message));
        cells.delete(cell);
        cell.runs = [];
        done += wanted - firstTrial;
      }
      watcher.onChange();
    }
  }
}
