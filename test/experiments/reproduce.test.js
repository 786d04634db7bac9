import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { parseHTML } from 'linkedom';
import { beforeAll, describe, expect, test } from 'vitest';
import {
  cellToRun,
  judge,
  meanInterval,
  PRESETS,
  shareInterval,
  varianceInterval,
} from '../../src/experiments/claims/claim.js';
import { CLAIMS } from '../../src/experiments/claims/paper.js';
import { groupBy } from '../../src/experiments/fit.js';
import { cellKey, cellOf } from '../../src/experiments/record.js';
import { run } from '../../src/index.js';
import { resolveSpec } from '../../src/plan/resolve-spec.js';
import { hoptree, hoptreeJson, useScratchFolder } from '../support/cli.js';

const scratch = useScratchFolder();
const here = { cwd: scratch() };
const text = (name) => readFileSync(scratch(name), 'utf8');

describe('reproduce', () => {
  const words = 'reproduce --preset smoke --backend cpu --out claims.jsonl --html claims.html --figures claims';
  let findings;
  beforeAll(async () => {
    ({ findings } = await hoptreeJson(words, here));
  });

  test('checks every claim, writes the page, and resumes from its file', async () => {
    const verdicts = Object.fromEntries(findings.map(({ title, verdict }) => [title, verdict]));
    expect(verdicts).toMatchObject({
      "The greedy tree's exact mean": 'agrees',
      "Lemma 4.1's tail": 'holds',
      'Theorem 1.6, spanning trees': 'trend',
      'Theorem 1.6, the lower bound': 'trend',
      'Theorem 1.1, below the threshold': 'trend',
      'Theorem 1.5': 'trend',
      "The MST's exact mean": 'agrees',
      'Orderings on one graph': 'holds',
    });
    expect(
      findings
        .flatMap((finding) => finding.estimates)
        .every(({ low, value, high, predicted }) => low <= value && value <= high && predicted > 0),
    ).toBe(true);
    expect(Object.fromEntries(findings.map(({ title, tested }) => [title, tested]))).toMatchObject({
      "The greedy tree's exact mean": 'statement',
      'Theorem 1.5': 'envelope',
      'Theorem 3.3': 'envelope',
    });
    const drawn = readdirSync(scratch('claims'));
    expect(drawn.filter((name) => name.startsWith('claim-'))).toHaveLength(findings.length);
    expect(drawn.filter((name) => name.startsWith('trees-by-depth'))).toHaveLength(3);
    expect(text('claims/claim-theorem-1.5.svg')).toContain('n = 150; exp weights; 4 trials');
    expect(parseHTML(text('claims.html')).document.querySelectorAll('svg')).toHaveLength(drawn.length);
    const kept = text('claims.jsonl');
    expect((await hoptreeJson(words, here)).findings).toEqual(findings);
    expect(text('claims.jsonl')).toBe(kept);
  });

  const records = () =>
    text('claims.jsonl')
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));

  /** The titles of the claims that disagree, when `spoil` changes the stored trials. */
  let stored;
  async function contradicted(spoil) {
    stored ??= groupBy(records(), (record) => cellKey(record.spec));
    const cells = new Map(stored.map((own) => [cellKey(own[0].spec), own.toSorted((a, b) => a.trial - b.trial)]));
    const measure = async (problem) => {
      const spec = resolveSpec(cellToRun(problem, PRESETS.smoke, 1));
      const trials = cells.get(cellKey(cellOf(spec))).slice(0, spec.trials);
      return trials.map((trial) => ({ ...trial, ...spoil(spec, trial) }));
    };
    const titles = [];
    for (const claim of CLAIMS)
      if (judge(claim, await claim.measure(measure, PRESETS.smoke)) === 'disagrees') titles.push(claim.title);
    return titles;
  }
  const times =
    (factor, where, fields = ['weight']) =>
    (spec, trial) =>
      where(spec) && Object.fromEntries(fields.map((field) => [field, trial[field] && factor * trial[field]]));
  const isMst = ({ tree, n, terminals }) => tree === 'mst' && terminals === n;
  const is = (tree, graph) => (spec) => spec.tree === tree && spec.graph === (graph ?? spec.graph);
  const isSteiner = (spec) => spec.tree === 'mst' && !isMst(spec);
  const both = ['weight', 'lowerBound'];

  const FAULTS = [
    ['an MST 5% heavy', times(1.05, isMst), "The MST's exact mean"],
    ['an MST 5% light on large graphs', times(0.95, (spec) => isMst(spec) && spec.n > 500), 'The MST weighs ζ(3)'],
    [
      'MSTs that vary too much',
      (spec, { weight }) => isMst(spec) && { weight: 2 * weight - 1.2 },
      "The MST's variance",
    ],
    ['an MST that is a path', (spec) => isMst(spec) && { diameter: spec.n - 1 }, "The MST's diameter"],
    ['a lazy greedy tree 4% heavy', times(1.04, is('greedy', 'lazy')), "The greedy tree's exact mean"],
    ['a dense greedy tree 8% light', times(0.92, is('greedy', 'dense')), "The greedy tree's exact mean, dense graph"],
    ['a greedy tree 15% light', times(0.85, is('greedy')), 'Theorem 1.6, spanning trees'],
    ['a greedy Steiner tree 10% heavy', times(1.1, (spec) => spec.terminals < spec.n), 'Theorem 1.6, Steiner trees'],
    ['a greedy tree doubled', times(2, is('greedy')), 'Theorem 1.1, below the threshold'],
    ['a root edge that is not used', times(1.26, (spec) => spec.diameter === 5), 'The odd-diameter factor'],
    ['a light first level', () => ({ levels: [{}, { weight: 0 }] }), "Lemma 4.1's tail"],
    ['a wrong Pareto law', times(1.1, (spec) => spec.weights === 'pareto'), 'Other weight laws'],
    ['a spliced tree 50% heavy', times(1.5, is('spliced')), 'Theorem 3.3'],
    ['a spliced tree 10% light', times(0.9, is('spliced')), 'Orderings on one graph'],
    ['a lazy spliced tree 20% heavy', times(1.2, is('spliced', 'lazy')), 'Two graphs, one law'],
    ['a spliced tree too deep', (spec) => is('spliced')(spec) && { depth: spec.depth + 1 }, 'Orderings on one graph'],
    ['a Steiner tree 50% heavy', times(1.5, isSteiner), 'The Steiner tree of two terminals'],
    ['a Steiner tree 10% heavy', times(1.1, isSteiner), 'Theorem 1.5'],
    ['a best tree 30% heavy', times(1.3, is('best'), both), 'Theorem 1.1, above the threshold'],
    ['a best tree 3% light', times(0.97, is('best'), both), 'Orderings on one graph'],
    ['a lower bound 1% high', times(1.01, is('best'), ['lowerBound']), 'Orderings on one graph'],
    ['a lower bound of a third', times(1 / 3, is('best'), ['lowerBound']), 'Theorem 1.6, the lower bound'],
    ['a lower bound that is no number', () => ({ lowerBound: NaN }), 'Orderings on one graph'],
  ];

  test('every claim is failed by some planted fault, and by no sound trial', async () => {
    expect(new Set(FAULTS.map(([, , title]) => title))).toEqual(new Set(CLAIMS.map(({ title }) => title)));
    expect(await contradicted(() => ({}))).toEqual([]);
  });

  test.each(FAULTS)('notices %s', async (_, spoil, title) => expect(await contradicted(spoil)).toContain(title));

  test('a doubled MST makes it exit 1, and its tables fit a terminal', async () => {
    const doubled = records().map(
      (record) => `${JSON.stringify({ ...record, ...times(2, isMst)(record.spec, record) })}\n`,
    );
    writeFileSync(scratch('doubled.jsonl'), doubled.join(''));
    const { code, stdout, stderr } = await hoptree('reproduce --preset smoke --backend cpu --out doubled.jsonl', here);
    expect([code, stderr]).toEqual([1, expect.stringMatching(/disagree with: The MST weighs ζ\(3\)/)]);
    expect(stdout).toMatch(/^Theorem 1.1, above the threshold +DISAGREES +envelope$/m);
    expect(stdout.split('\n').filter((line) => line.length > 80)).toEqual([]);
  });

  test('each seed has graphs of its own', () => {
    const seeds = [1, 2, 3].flatMap((seed) =>
      [1, 2, 1e9].map((own) => cellToRun({ seed: own }, PRESETS.smoke, seed).seed),
    );
    expect(new Set(seeds).size).toBe(9);
  });

  test("a variance's interval stays above 0", () => {
    const { value, low } = varianceInterval([...new Array(11).fill(0), 1]);
    expect(value).toBeCloseTo(1 / 12, 12);
    expect(low).toBeGreaterThan(0);
  });

  test('verdicts can fail, and a loose or distant limit is only a trend', () => {
    const verdict = (kind, value, reach) =>
      judge({ kind }, [{ series: '', value, low: value - reach, high: value + reach, predicted: 1 }]);
    expect([verdict('exact', 1.1, 0.01), verdict('bound', 1.1, 0.01), verdict('bound', 0.5, 0.01)]).toEqual([
      'disagrees',
      'disagrees',
      'holds',
    ]);
    expect([verdict('limit', 1.001, 0.002), verdict('limit', 0.9, 0.002), verdict('limit', 1, 0.3)]).toEqual([
      'agrees',
      'trend',
      'trend',
    ]);
  });

  test("the quick preset accepts the greedy tree's weights, and catches a bias of 1%", async () => {
    const claim = CLAIMS.find(({ kind }) => kind === 'exact');
    const measured = new Map();
    const verdictWith = async (bias) => {
      const measure = async (problem) => {
        const key = JSON.stringify(problem);
        if (!measured.has(key)) measured.set(key, await run(problem, { backend: 'cpu' }));
        return measured.get(key).trials.map(({ weight }) => ({ weight: bias * weight }));
      };
      return judge(claim, await claim.measure(measure, PRESETS.quick));
    };
    expect([await verdictWith(1), await verdictWith(0.99), await verdictWith(1.01)]).toEqual([
      'agrees',
      'disagrees',
      'disagrees',
    ]);
  });

  test('intervals are the textbook ones', () => {
    expect(meanInterval(Array.from({ length: 12 }, (_, i) => (i % 2 ? 1 : -1))).high * Math.sqrt(11)).toBeCloseTo(
      2.201,
      2,
    );
    expect(shareInterval(0, 100).high).toBeCloseTo(0.037, 3);
  });
});
