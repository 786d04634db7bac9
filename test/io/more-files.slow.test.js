import { describe, expect, test } from 'vitest';
import { hoptree, hoptreeJson, useScratchFolder } from '../support/cli.js';
import { dataPath, noSharedData } from '../support/shared-data.js';

const scratch = useScratchFolder();
const cwd = dataPath('more-files');

describe.skipIf(noSharedData)('files that were once misread (needs ../shared/data)', () => {
  test.each([
    ['codes.csv', 313, /^$/],
    ['one-way.csv --root a --depth 2', 6, /--directed/],
    ['one-way.csv --root a --depth 2 --directed', 10, /^$/],
    ['one-way.graphml --root s --directed', 7, /^$/],
    ['wkt30.csv', 9.392242, /degrees.*--format lat-lon/],
    ['wkt30.csv --format lat-lon', 651.2536, /^$/],
    ['points.geojson', 55.59693, /^$/],
    ['lonlat-xy.csv', 2.4, /--format lat-lon/],
    ['lonlat-xy.csv --format lat-lon', 187.8497, /^$/],
    ['identical.phy', 75, /weight 0/],
    ['string-links.txt', 1110, /score.*minimised.*--maximise/],
    ['string-links.txt --maximise', 1940, /^(?![^]*minimised)/],
    ['negated.csv', -2.4, /^$/],
    ['towns.csv --root Brent', 166.5622, /repeated/],
    ['tube.csv --columns station1,station2,time', 7, /^$/],
    ['headless-latlon.csv --format lat-lon --columns 4,5', 88.55192, /^$/],
    ['pgr.csv', 9, /closed direction.*pgRouting/],
  ])('%s weighs %d', async (words, weight, notice) => {
    const { code, stdout, stderr } = await hoptree(`solve ${words} --json --backend cpu`, { cwd });
    expect([code, stderr]).toEqual([0, expect.stringMatching(notice)]);
    expect(JSON.parse(stdout).weight / weight).toBeCloseTo(1, 6);
  });

  test.each([
    ['isolated.mtx', /"4"/],
    ['ppi.csv --terminals-file prizes.txt', /two columns.*--prizes/],
    ['tube.csv', /--columns station1,station2,line or --columns station1,station2,time/],
    ['headless-latlon.csv', /--format lat-lon --columns 4,5/],
    ['features6.csv', /at most three coordinates/],
    ['no-labels.gml', /read_gml\(f, label='id'\).* no-labels.gml$/m],
    ['net.sif', /Cytoscape's SIF/],
    ['gephi-nodes.csv', /a table of nodes/],
    ['budget.stp', /a problem with a budget/],
  ])('%s is refused', async (words, message) => {
    expect(await hoptree(`solve ${words}`, { cwd })).toEqual({
      code: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });

  test('names that look like formulas come back from the tree', async () => {
    const summary = ({ weight, edges }) => [weight, new Set(edges.flatMap(({ u, v }) => [u, v]))];
    const first = await hoptreeJson(['solve', 'formula-names.csv', '--tree-out', scratch('tree.csv')], { cwd });
    expect(first.spec.vertices).toBe(11);
    expect(summary(await hoptreeJson(['solve', scratch('tree.csv')]))).toEqual(summary(first));
  });
});
