// solve with prizes, directions, several roots and a longest link.
// Usage: node bench/networks.js [prizes] [radio] [large]
import { dataPath } from '../test/support/shared-data.js';
import { firstNumbers, seeded } from '../test/support/seeded-graphs.js';
import { gapOf, knownRows, percent, printTable, runParts, solve, some, written } from './measure.js';

async function prizes() {
  const rows = [];
  for (const [name, optimum] of some(knownRows('prizes/optima.txt'))) {
    const result = await solve(dataPath(`prizes/${name}`), '');
    rows.push([
      name,
      result.objective,
      percent(result.objective / optimum - 1),
      gapOf(result),
      result.seconds.toFixed(2),
    ]);
  }
  rows.push(['in all', '', '', '', rows.reduce((sum, row) => sum + Number(row[4]), 0).toFixed(2)]);
  printTable('Prize-collecting Steiner trees', ['instance', 'objective', 'excess', 'proved gap', 'seconds'], rows);
}

async function radio() {
  const result = await solve(dataPath('networks/sites.csv'), '--roots GW-1,GW-2,GW-3 --max-link 10 --depth 4 --gap 3%');
  const row = [result.weight.toFixed(1), gapOf(result), result.seconds.toFixed(1)];
  printTable('A radio network with three gateways', ['km', 'proved gap', 'seconds'], [row]);
}

/** Whole commands, reading included, each beside the plain problem on the same file. */
async function large() {
  const [random, n] = [seeded(1), 200_000];
  const below = (count) => Math.floor(random() * count);
  const arc = (at) => (at < n - 1 ? [below(at + 1), at + 1] : [below(n), below(n)]);
  const edges = written('edges.csv', ['u,v,weight', ...firstNumbers(1e6).map((at) => [...arc(at), 1 + below(1000)])]);
  const terminals = `--terminals-file ${written('terminals.txt', firstNumbers(n / 10))}`;
  const prizeFile = written('prizes.csv', ['name,prize', ...firstNumbers(n / 10).map((v) => [v, 1 + below(600)])]);
  const points = written('points.csv', ['id,x,y', ...firstNumbers(1e5).map((v) => [v, random(), random()])]);
  const roots = `--roots ${firstNumbers(20)}`;
  const rows = [];
  for (const [name, file, plainFlags, flags] of [
    ['a million arcs, spanning', edges, '', '--directed --root 0'],
    ['a million arcs, 20,000 terminals', edges, terminals, `${terminals} --directed --root 0`],
    ['a million edges, 20,000 prizes', edges, terminals, `--prizes ${prizeFile}`],
    ['100,000 points, 20 roots, links ≤ 0.02', points, '', `${roots} --max-link 0.02`],
    ['the same at depth 6, links ≤ 0.08', points, '--depth 6', `--depth 6 ${roots} --max-link 0.08`],
  ]) {
    const [plain, ours] = [await solve(file, plainFlags), await solve(file, flags)];
    const ratios = ['wholeSeconds', 'peakBytes'].map((field) => (ours[field] / plain[field]).toFixed(2));
    rows.push([
      name,
      gapOf(ours),
      ours.wholeSeconds.toFixed(1),
      ratios[0],
      (ours.peakBytes / 2 ** 20).toFixed(0),
      ratios[1],
    ]);
  }
  printTable('Large problems', ['', 'proved gap', 'seconds', 'over plain', 'MiB', 'over plain'], rows);
}

await runParts({ prizes, radio, large });
