import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readGraph, solve } from '../../src/index.js';
import { dataPath, dataRows, noSharedData } from '../support/shared-data.js';

describe.skipIf(noSharedData)('files as other programs save them (needs ../shared/data)', () => {
  test.each(dataRows('files/expected.txt').map((row) => [row[0], row]))(
    '%s',
    async (name, [, outcome, value, ...flags]) => {
      const content = readFileSync(dataPath(`files/${name}`));
      if (outcome === 'refuse') return expect(readGraph(content)).rejects.toThrow(value);
      const flag = (option) => (flags.includes(option) ? flags[flags.indexOf(option) + 1] : undefined);
      const weigh = async ({ graph }) => {
        const terminals = flag('--terminals')?.split(',') ?? graph.terminals;
        return (await solve({ ...graph, terminals, root: flag('--root') }, { backend: 'cpu' })).weight;
      };
      const read = await readGraph(content);
      const weights = [await weigh(read)];
      // A doubtful first line may be read either way, if the notice's option gives the other.
      const skip = outcome === 'doubt' && /--skip (\d+)/.exec(read.input.notices.join())?.[1];
      if (skip) weights.push(await weigh(await readGraph(content, { skip: Number(skip) })));
      expect(weights.map((weight) => Math.abs(weight - value) <= 1e-6 * value)).toContain(true);
    },
  );

  test.each([
    ['geometric/estein50-1.csv', 'points'],
    ['geometric/TC40-1.csv', 'edges'],
  ])('%s is read with nothing in doubt', async (name, format) => {
    expect((await readGraph(readFileSync(dataPath(name)))).input).toMatchObject({ format, notices: [] });
  });
});
