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

/** For each renderer, each thread's processor time in nanoseconds. A process's ticks are too coarse for a submit. */
function rendererThreads() {
  const read = (pid, file) => readFileSync(`/proc/${pid}/${file}`, 'utf8');
  const renderers = descendants(process.pid).filter(({ pid }) => read(pid, 'cmdline').includes('--type=renderer'));
  return renderers.map(({ pid }) =>
    readdirSync(`/proc/${pid}/task`).map((thread) => [thread, parseInt(read(pid, `task/${thread}/schedstat`))]),
  );
}

/** Returns a function that gives the seconds that the page, which is the busiest renderer, has used since. */
export function startPageClock() {
  const before = new Map(rendererThreads().flat());
  const used = (threads) => threads.reduce((sum, [thread, time]) => sum + time - (before.get(thread) ?? 0), 0);
  return () => Math.max(...rendererThreads().map(used)) / 1e9;
}
