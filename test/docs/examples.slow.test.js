// Runs each page's commands and programs in order, in a folder of the page's own, and compares what it shows of them.
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { CLI, useScratchFolder } from '../support/cli.js';
import { put } from '../support/stand-ins.js';
import { examplesOf, showsOutput } from './examples.js';
import { PAGES, ROOT } from './pages.js';
import { ruleFor } from './rules.js';

const scratch = useScratchFolder();
const isProgram = (step) => step.startsWith('import ');

function shell(line, cwd, variables) {
  const env = { ...process.env, PATH: scratch('bin') + delimiter + process.env.PATH, ...variables };
  return new Promise((resolve) => {
    const ended = (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr });
    execFile('bash', ['-e', '-o', 'pipefail', '-c', line], { cwd, env }, ended).stdin.end();
  });
}

async function runStep(step, { as = (line) => line, before, env }, folder) {
  if (before) expect(await shell(before, folder)).toMatchObject({ code: 0 });
  return shell(isProgram(step) ? `node "${put(join(folder, 'example.mjs'), step)}"` : as(step), folder, env);
}

/** A command in running text is run once, and not at all if some page has it in a block. */
function withoutRepeats(pages) {
  const all = pages.map((page) => ({ ...page, examples: examplesOf(page) }));
  const seen = new Set(all.flatMap(({ examples }) => examples.flatMap((each) => (each.isInline ? [] : each.steps))));
  const isNew = ({ isInline, steps: [step] }) => !isInline || (!seen.has(step) && seen.add(step));
  return all.map((page) => ({ ...page, examples: page.examples.filter(isNew) }));
}

const withoutLinks = (text) => text.replace(/\[(.*?)\]\(.*?\)/g, '$1');
const tableHeads = (text) => withoutLinks(text).match(/^\|.*\|(?=\n\|-)/gm) ?? [];

beforeAll(() => put(scratch('bin/hoptree'), `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`, 0o755));

for (const { path, text, nodes, examples } of withoutRepeats(PAGES)) {
  const folder = scratch(basename(path, '.md'), 'project');
  const isRunHere = (step) => !ruleFor(step, path)?.by;
  const here = examples.filter(({ steps, shown }) => shown || steps.some(isRunHere));
  if (here.length === 0) continue;

  describe(path, () => {
    beforeAll(() => {
      mkdirSync(join(folder, 'node_modules'), { recursive: true });
      symlinkSync(ROOT, join(folder, 'node_modules/hoptree'));
      cpSync(join(ROOT, 'examples'), join(folder, 'examples'), { recursive: true });
    });

    test.for(here.map((example) => [example.steps[0].split('\n')[0], example]))(
      '%s',
      async ([, { steps, shown }], { skip }) => {
        const output = { stdout: '', stderr: '' };
        for (const step of steps.filter(isRunHere)) {
          const rule = ruleFor(step, path);
          if (rule.needs) skip((await shell(rule.needs, folder)).code !== 0, `it needs ${rule.needs}`);
          const { code, stdout, stderr } = await runStep(step, rule, folder);
          expect(code, `${step}\n${stderr}`).toBe(shown?.stream === 'error' ? 2 : 0);
          if (rule.tables) expect(tableHeads(text)).toEqual(expect.arrayContaining(tableHeads(stdout)));
          if (rule.tables) expect(stdout).toMatch(/^\|-.*\n\| /m);
          output.stdout += stdout;
          output.stderr += stderr;
        }
        const real = output[shown?.stream === 'stdout' ? 'stdout' : 'stderr'];
        if (shown) expect(showsOutput(shown.text, real), `${path} shows\n${shown.text}\n\nfor\n${real}`).toBe(true);
      },
    );

    const named = (url) => examples.some(({ steps }) => steps.some((step) => step.includes(basename(url))));
    const drawn = nodes.filter(({ type, url }) => type === 'image' && named(url)).map(({ url }) => url);
    if (drawn.length > 0)
      test.each(drawn)('%s is what its command draws', (url) => {
        const fresh = [join(folder, url), join(folder, basename(url))].find(existsSync);
        expect(readFileSync(fresh, 'utf8')).toBe(readFileSync(join(ROOT, 'docs', url), 'utf8'));
      });
  });
}
