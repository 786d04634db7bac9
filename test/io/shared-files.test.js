import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readGraph, solve } from '../../src/index.js';
import { dataPath, dataRows, noSharedData } from '../support/shared-data.js';

describe.skipIf(noSharedData)('files as other programs save them (needs ../shared/data)', () => {
  test.each(dataRows('files/expected.txt').map((row) => [row[0], row]))(
    '%s',
    async (name, [, outcome, value, ...flags]) => {
      const reading = readGraph(readFileSync(dataPath(`files/${name}`)));
      if (outcome === 'refuse') return expect(reading).rejects.toThrow(value);
      const { graph, input } = await reading;
      const flag = (option) => (flags.includes(option) ? flags[flags.indexOf(option) + 1] : undefined);
      const { weight } = await solve(
        { ...graph, terminals: flag('--terminals')?.split(',') ?? graph.terminals, root: flag('--root') },
        { backend: 'cpu' },
      );
      const isRight = Math.abs(weight - value) <= 1e-6 * value;
      if (outcome === 'doubt' && name !== 'weight-first.csv')
        expect(input.notices.join()).toMatch(/--(skip|columns|format) /);
      // Only a notice can tell this first line from an edge.
      expect(isRight).toBe(name !== 'n-m-k-header2.txt');
    },
  );

  test.each([
    ['geometric/estein50-1.csv', 'points'],
    ['geometric/TC40-1.csv', 'edges'],
  ])('%s is read with nothing in doubt', async (name, format) => {
    expect((await readGraph(readFileSync(dataPath(name)))).input).toMatchObject({ format, notices: [] });
  });
});
