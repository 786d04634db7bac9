// solve's options for real networks, as a user types them.
import { readFileSync, writeFileSync } from 'node:fs';
import { parseHTML } from 'linkedom';
import { describe, expect, test } from 'vitest';
import { formatTree, readGraph, solve } from '../../src/index.js';
import { hoptree, hoptreeJson, useScratchFolder } from '../support/cli.js';
import { dataPath, dataRows, noSharedData } from '../support/shared-data.js';

const scratch = useScratchFolder();
const onCpu = { backend: 'cpu' };
const words = (file, flags) => [
  'solve',
  file,
  '--backend',
  'cpu',
  ...flags
    .split(' ')
    .filter(Boolean)
    .map((word) => (word.endsWith('.txt') ? dataPath(`more-files/${word}`) : word)),
];
const written = (name, text) => (writeFileSync(scratch(name), text), scratch(name));

describe.skipIf(noSharedData)('known answers (needs ../shared/data)', () => {
  const GATEWAYS = '--roots GW-1,GW-2,GW-3 --depth 4';

  test.each([
    ['one-way.csv', '--root a --depth 2 --directed', { weight: 10, optimal: true }],
    ['one-way.graphml', '--root s --directed', { weight: 7, optimal: true }],
    ['string-links.txt', '--maximise', { weight: 1940, upperBound: 1940, optimal: true }],
    ['negated.csv', '', { weight: expect.closeTo(-2.4, 12), optimal: true }],
    ['two-parts.csv', '--forest', { weight: 6, roots: ['a', 'x'] }],
    ['ppi.csv', '--terminals-file some-absent.txt --skip-unreachable', { weight: 3, skipped: ['X', 'Y'] }],
    ['ppi.csv', '--prizes prizes.txt', { objective: 0.8, roots: ['C'], leftOut: ['A'] }],
    ['pc.stp', '', { objective: 4, roots: ['4'], edges: [], optimal: true }],
  ])('%s %s', async (file, flags, expected) => {
    expect(await hoptreeJson(words(dataPath(`more-files/${file}`), flags))).toMatchObject(expected);
  });

  test.each([
    ['more-files/two-parts.csv', '', /2 parts, with 3, 2 vertices, and --forest/],
    ['more-files/isolated.mtx', '', /"4".*it has no edge/],
    ['more-files/ppi.csv', '--terminals-file some-absent.txt', /"X", "Y". --skip-unreachable/],
    ['networks/sites.csv', `${GATEWAYS} --max-link 6`, /98 terminals are out of reach.* A longest link of 9.74 would/],
    ['networks/sites.csv', '--roots GW-1,GW-9', /the root "GW-9" is not one of the points/],
  ])('%s %s is refused', async (file, flags, message) => {
    expect(await hoptree(words(dataPath(file), flags))).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(message),
    });
  });

  test('the radio network reaches a gap of 3%, and its map has every link, longitude first', async () => {
    const flags = `${GATEWAYS} --max-link 10 --gap 3% --tree-out ${scratch('map.geojson')}`;
    const { weight, lowerBound, edges } = await hoptreeJson(words(dataPath('networks/sites.csv'), flags));
    expect(weight).toBeLessThanOrEqual(798.5);
    expect(weight).toBeGreaterThanOrEqual(780.9);
    expect(lowerBound).toBeGreaterThanOrEqual(0.97 * weight);
    const { features } = JSON.parse(readFileSync(scratch('map.geojson'), 'utf8'));
    const ofType = (type) => features.filter(({ geometry }) => geometry.type === type);
    expect(ofType('LineString').map(({ properties: { u, v, weight } }) => ({ u, v, weight }))).toEqual(edges);
    const gateways = ofType('Point').filter(({ properties }) => properties.depth === 0);
    expect(gateways[0].geometry.coordinates).toEqual([7.45, 46.95]);
    expect(gateways.reduce((sum, { properties }) => sum + properties.below, 0)).toBe(300);
  });

  test.each(dataRows('prizes/optima.txt'))('%s gets its optimum and a proof', async (file, optimum) => {
    const { graph } = await readGraph(readFileSync(dataPath(`prizes/${file}`)));
    expect(await solve(graph, onCpu)).toMatchObject({ objective: Number(optimum), optimal: true });
  });
});

test('a range of depths gives a table, and a notice for each that is impossible', async () => {
  const path = written('path.csv', 'u,v,weight\na,b,1\nb,c,1\nc,d,1\na,c,5\n');
  const { stdout, stderr } = await hoptree(words(path, '--root x --root a --depth 1..3'));
  expect(stderr).toMatch(/--roots[^]*depth 1 is impossible.* Depth 2 would reach them all/);
  expect(stdout).toMatch(/ 2 +7 +7 +optimal +2\n +3 +3 +3 +optimal +3\n/);
  expect(await hoptreeJson(words(path, '--depth 1,3'))).toMatchObject({ impossible: [1], results: [{ weight: 3 }] });
});

test.each([
  ['--depth 5..2', /rising range/],
  ['--depth 0..2', /depth must be at least 1/],
  ['--depth 1,2 --tree-out tree.csv', /needs one bound/],
  ['--tree-out tree.geojson', /GeoJSON needs points with latitude and longitude/],
  ['--max-link far', /max-link must be a number/],
  ['--directed --diameter 4', /a directed tree has no diameter/],
  ['--prizes PRIZES', /line 3/],
])('%s is refused', async (flags, message) => {
  const prizes = written('prizes.csv', 'name,prize\na,1\nb,-2\n');
  const { code, stderr } = await hoptree(
    words(written('pair.csv', 'u,v,weight\na,b,1\n'), flags.replace('PRIZES', prizes)),
    { cwd: scratch('') },
  );
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test('awkward names stay text in GraphML and SVG, and a file that is not ours is not replaced', async () => {
  const names = ['<script>a</script>', 'b & "c"', "=1+1'", '007', 'tab\there'];
  const edges = names.slice(1).map((v, at) => ({ u: names[at >> 1], v, weight: at + 0.5 }));
  const result = await solve({ edges }, onCpu);
  expect((await readGraph(formatTree(result, 'graphml'))).graph.edges).toEqual(result.edges);
  const { document } = parseHTML(formatTree(result, 'svg'));
  expect([...document.querySelectorAll('text')].map(({ textContent }) => textContent).sort()).toEqual(names.toSorted());
  expect(document.querySelector('title').textContent).toBe(`${names[0]}: depth 0, root ${names[0]}, 4 below`);

  const flags = `--tree-out ${scratch('tree.svg')}`;
  const path = written('pair.csv', 'u,v,weight\na,b,1\n');
  for (let twice = 0; twice < 2; twice++) expect((await hoptree(words(path, flags))).code).toBe(0);
  written('tree.svg', '<svg/>');
  expect((await hoptree(words(path, flags))).stderr).toMatch(/exists and is not hoptree's output/);
});
