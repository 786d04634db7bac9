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

/** The processor time of the headless page below this process, on all its threads. Chromium's other renderers idle. */
export function pageSeconds() {
  const isRenderer = ({ pid }) => readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes('--type=renderer');
  const renderers = descendants(process.pid).filter(isRenderer);
  return Math.max(0, ...renderers.map(({ ticks }) => ticks)) / TICKS_PER_SECOND;
}
