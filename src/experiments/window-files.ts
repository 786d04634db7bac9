// The windows in result files, as tables for an estimate.
import { toWindow, type Window } from '../estimate/window-table.js';
import { InputError } from '../model/errors.js';
import { distinct } from './fit.js';
import { readResults } from './read-results.js';
import type { TrialRecord } from './record.js';
import { TrialStore } from './trial-store.js';

/**
 * Those with this share of terminals, from the latest revision of the search that the files hold.
 * A repeated one counts once.
 */
export async function readWindows(
  paths: string[],
  share: number,
  onNotice: (message: string) => void,
): Promise<{ windows: Window[]; revision: number }> {
  const stores = new Map<string, TrialStore>();
  const records: TrialRecord[] = [];
  const visit = (record: TrialRecord, key: string): void => {
    const { n, terminals, rootShare } = record.spec;
    if (!rootShare || Math.abs(terminals - share * n) > 0.5) return;
    const store = stores.get(key) ?? new TrialStore();
    stores.set(key, store);
    if (store.add(record)) records.push(record);
  };
  for (const path of paths) {
    const ending = await readResults(path, visit, { runsToo: true });
    if (ending.kind === 'torn') onNotice(`ignoring the torn last line of ${path} (line ${ending.line})`);
  }
  const revision = records.reduce((latest, record) => Math.max(latest, record.revision ?? 1), 1);
  const current = records.filter((record) => (record.revision ?? 1) === revision);
  if (current.length < records.length) onNotice(`ignoring the windows that are not from revision ${revision}`);
  const efforts = distinct(current.map(({ spec }) => spec.effort));
  if (efforts.length > 1)
    throw new InputError(`the windows have different efforts (${efforts.join(', ')}); give the files of one`);
  return { windows: current.map((record) => toWindow(record.spec, record)), revision };
}
