// What can be checked of the README and the manual without running their examples.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hoptree } from '../support/cli.js';
import { examplesOf, showsOutput } from './examples.js';
import { anchorOf, pageAt, PAGES, parsePage, ROOT } from './pages.js';
import { ruleFor } from './rules.js';
import { unexplainedUses } from './terms.js';

const MANUAL = PAGES.filter(({ path }) => path !== 'README.md');
const GLOSSARY = 'docs/glossary.md';

const wordsIn = (pages) => pages.flatMap(({ text }) => text.match(/\S+/g)).length;
const targetsOf = ({ nodes }) => nodes.map(({ url }) => url).filter((url) => url && !/^https:\/\/[\w.-]+\//.test(url));

function brokenLinks(page) {
  return targetsOf(page).filter((url) => {
    const [file, anchor] = decodeURI(url).split('#');
    const path = file ? join(dirname(page.path), file) : page.path;
    return anchor ? !pageAt(path)?.headings.map(anchorOf).includes(anchor) : !existsSync(join(ROOT, path));
  });
}

function untestedSteps(page) {
  const isTested = (step) => {
    const rule = ruleFor(step, page.path);
    if (!rule?.by) return Boolean(rule);
    const [file, words] = rule.by(step);
    return readFileSync(join(ROOT, file), 'utf8').includes(words);
  };
  return examplesOf(page).flatMap(({ steps }) => steps.filter((step) => !isTested(step)));
}

const undefinedTerms = (page) => unexplainedUses(page).map(({ term }) => term);

describe.each(PAGES)('$path', (page) => {
  test('has no broken link', () => expect(brokenLinks(page)).toEqual([]));
  test('has no example that no test runs', () => expect(untestedSteps(page)).toEqual([]));
  if (page.path === GLOSSARY) return;
  test("defines or links each of the glossary's terms at its first use", () =>
    expect(undefinedTerms(page)).toEqual([]));
  test('shows the output of its first example', () =>
    expect(examplesOf(page).find(({ isInline }) => !isInline).shown).toBeDefined());
});

test('the manual and the README keep to their lengths', () => {
  expect(wordsIn(MANUAL)).toBeLessThanOrEqual(22_000);
  expect(wordsIn([pageAt('README.md')])).toBeLessThanOrEqual(1100);
});

test('the README leads to every page, and every figure is shown', () => {
  const linked = targetsOf(pageAt('README.md')).map((url) => url.split('#')[0]);
  expect(MANUAL.map(({ path }) => path).filter((path) => !linked.includes(path))).toEqual([]);
  const isShown = (name) => PAGES.flatMap(targetsOf).some((url) => url.endsWith(`figures/${name}`));
  expect(readdirSync(join(ROOT, 'docs/figures')).filter((name) => !isShown(name))).toEqual([]);
});

test('the manual names every option of every command, and no option that does not exist', async () => {
  const flagsIn = (text) => new Set(text.match(/(?<![\w-])--[a-z][a-z-]*/g));
  const commands = (await hoptree('help')).stdout.match(/(?<=^ {2})[a-z]+(?= \[options)/gm);
  const helps = await Promise.all(commands.map((command) => hoptree(`help ${command}`)));
  const real = flagsIn(helps.map(({ stdout }) => stdout).join('\n'));
  const spans = PAGES.flatMap(({ nodes }) => nodes.filter(({ type }) => type === 'inlineCode'));
  const named = flagsIn(spans.map(({ value }) => value).join('\n'));
  const ofOtherPrograms = ['--ignore-scripts', '--use-angle', '--gpus', '--device', '--gres'];
  expect([...real].filter((flag) => !named.has(flag))).toEqual(['--help']);
  expect([...named].filter((flag) => !real.has(flag) && !ofOtherPrograms.includes(flag))).toEqual([]);
});

describe('a planted fault is noticed', () => {
  const planted = (text) => parsePage('docs/solve.md', text);

  test('in a link', async () => {
    const page = await planted(
      '[a](best.md#options) [b](best.md#option) [c](#limits) [d](#limit) ![e](figures/no.svg)',
    );
    expect(brokenLinks(page)).toEqual(['best.md#option', '#limit', 'figures/no.svg']);
  });

  test('in the use of a term', async () => {
    const page = await planted('Twins, a [twin](glossary.md#twin), a **band**, a band, [arcs](glossary.md#seed).');
    expect(undefinedTerms(page)).toEqual(['Arc', 'Twin']);
  });

  test('in an example that nothing runs', async () => {
    const page = await planted('Try `node bench/new.js`.\n\n```sh\nhoptree help\nmake all\n```');
    expect(untestedSteps(page)).toEqual(['node bench/new.js', 'make all']);
    const hidden = await planted('```text\nhoptree run --n 9\n```');
    expect(() => examplesOf(hidden)).toThrow(/neither sh nor js/);
  });

  test.each([
    ['1 trial; 3 s\nWebGPU on any\n\nweight 1.25\ndepth 3', true],
    ['…\nweight 1.2…\n…', true],
    ['…\nweight 1.26\n…', false],
    ['…\nweight 1.2\n…', false],
    ['…\nweight 1.25', false],
    ['…\ndepth 3\n…\nweight 1.25\n…', false],
  ])('in the output %j', (shown, isFair) => {
    expect(showsOutput(shown, '1 trial; 4.5 ms\nCPU (WebAssembly)\n\nweight 1.25\ndepth 3\n')).toBe(isFair);
  });
});
