import { readdirSync, readFileSync } from 'node:fs';

/** A Linux process and all below it, each with its resident `bytes` and its processor time in `ticks`. */
export function descendants(root) {
  const all = readdirSync('/proc')
    .filter(Number)
    .flatMap((pid) => {
      try {
        const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1).split(' ').map(Number);
        return [{ pid: Number(pid), parent: fields[1], ticks: fields[11] + fields[12], bytes: 4096 * fields[21] }];
      } catch {
        return [];
      }
    });
  const below = (pid) =>
    all.flatMap((each) => (each.pid === pid ? [each] : each.parent === pid ? below(each.pid) : []));
  return below(root);
}

const TICKS_PER_SECOND = 100;

/**
 * Returns a function that gives the processor seconds that the headless page has used since, on all its threads.
 * Chromium has other renderers too, and the page's is the one that has worked most.
 */
export function startPageClock() {
  const isRenderer = ({ pid }) => readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes('--type=renderer');
  const renderers = () => descendants(process.pid).filter(isRenderer);
  const before = new Map(renderers().map(({ pid, ticks }) => [pid, ticks]));
  return () => Math.max(0, ...renderers().map(({ pid, ticks }) => ticks - (before.get(pid) ?? 0))) / TICKS_PER_SECOND;
}
