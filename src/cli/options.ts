// Options that several commands share. Parsers only read text; the library judges the values.
import { type Command, Option } from 'commander';
import { formatCount, wholeNumber } from '../model/checks.js';
import { InputError } from '../model/errors.js';
import { LAW_NAMES } from '../model/laws.js';
import { type Levels, TREE_KINDS } from '../model/spec.js';
import type { NodeSimulatorOptions } from '../node/options.js';
import type { PlatformOptions } from '../node/platform.js';
import { notice } from './terminal.js';

const LONGEST_RANGE = 100_000;
const DECIMAL = /^[+-]?(\d+(_\d+)*\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** In these, 2.000 is a decimal like any other. The rest are counts. */
const REAL_VALUED = /^(below|delta|gap|root-share|split|time-limit)\b/;

export function parseNumber(name: string, text: string): number {
  if (!DECIMAL.test(text.trim())) {
    throw new InputError(`${name} must be a number such as 1000000, 1e6 or 1_000_000; got ${JSON.stringify(text)}`);
  }
  if (/^\+?[1-9]\d{0,2}\.\d{3}$/.test(text.trim()) && !REAL_VALUED.test(name))
    throw new InputError(
      `${name} ${JSON.stringify(text)} is ambiguous, for the point may group thousands; ` +
        `write ${text.replace('.', '')}${text.endsWith('.000') ? ` or ${Number(text)}` : ''}`,
    );
  return Number(text.replaceAll('_', ''));
}

/** One item of a list: a whole number, or a range of them. */
export function parseCounts(name: string, item: string): number[] {
  const ends = item.split('..');
  const [first, last = first] = ends.map((end) => wholeNumber(name, parseNumber(name, end), 0));
  if (ends.length > 2 || last < first || last - first >= LONGEST_RANGE)
    throw new InputError(
      `${name}: ${JSON.stringify(item)} must be a rising range such as 2..8, ` +
        `of at most ${formatCount(LONGEST_RANGE)} values`,
    );
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}

export function parseLevels(text: string): Levels {
  if (text === 'optimal' || text === 'paper') return text;
  if (!/^[\d\s+-]/.test(text))
    throw new InputError(`levels must be optimal, paper or sizes such as 10,200; got ${JSON.stringify(text)}`);
  return text.split(',').map((size) => parseNumber('levels: each size', size));
}

export function numberOption(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return option.argParser((text) => parseNumber(option.name(), text));
}

export function parseGap(text: string): string | number {
  return text.endsWith('%') ? text : parseNumber('gap', text);
}

export function gapOption(description: string): Option {
  return new Option('--gap <share>', description).argParser(parseGap);
}

export function addGraphOptions(command: Command): Command {
  return command
    .addOption(numberOption('--n <count>', 'number of vertices').makeOptionMandatory())
    .option('--weights <law>', `${LAW_NAMES.join(', ')} (default: exp)`)
    .option('--graph <kind>', 'auto, dense or lazy (default: auto, which is dense up to n = 30,000)')
    .addOption(numberOption('--seed <number>', 'names the graphs (default: 1)'));
}

export function addTreeOptions(command: Command): Command {
  return command
    .addOption(numberOption('--depth <k>', 'most edges from vertex 0 to any vertex'))
    .addOption(numberOption('--diameter <d>', 'most edges between any two vertices'))
    .option(
      '--terminals <m>',
      'reach only vertices 0 to m-1; a count, or a share such as 10% (default: all)',
      (text) => (text === 'all' || text.endsWith('%') ? text : parseNumber('terminals', text)),
    )
    .option('--tree <kind>', `${TREE_KINDS.join(', ')} (default: greedy with a bound, mst without)`)
    .option(
      '--levels <sizes>',
      'optimal, paper, or the sizes of levels 1 to k-1 such as 10,200 (default: optimal)',
      parseLevels,
    )
    .addOption(
      numberOption('--slice <diameter>', 'spliced: the largest diameter of a piece (default: chosen for the bound)'),
    )
    .addOption(
      numberOption(
        '--split <epsilon>',
        "spliced: the proof's split of the weights (default: none on dense, chosen on lazy)",
      ),
    )
    .addOption(
      numberOption('--effort <sweeps>', 'best: trades time for a lighter tree and a closer bound (default: 100)'),
    )
    .addOption(gapOption('best: work on until the proved gap is this small, such as 3%'));
}

export type DeviceFlags = Pick<NodeSimulatorOptions, 'backend' | 'gpu' | 'browser' | 'threads'>;

export function addDeviceOptions(command: Command): Command {
  return command
    .option('--backend <kind>', 'auto (default), hardware (a real GPU or an error), gpu (any WebGPU adapter) or cpu')
    .option('--gpu <index|name>', 'which GPU, from the list that doctor prints')
    .option('--browser <path>', 'the Chrome, Chromium or Edge to use, or "bundled" (also: HOPTREE_BROWSER)')
    .addOption(numberOption('--threads <count>', 'most threads for the CPU backend (default: one for each core)'));
}

export function simulatorOptions({ backend, gpu, browser, threads }: DeviceFlags): PlatformOptions {
  return {
    backend,
    gpu,
    browser,
    threads,
    // The library spells the option as a program would.
    onNotice: (message) => notice(message.replace(/backend: '(\w+)'/, '--backend $1')),
    onBrowserStart:
      backend === 'gpu' || backend === 'hardware' ? () => notice('starting a browser for WebGPU…') : undefined,
  };
}

/** Parts the simulator's options from a command's other flags. */
export function splitDeviceFlags<Flags extends DeviceFlags>(
  flags: Flags,
): [PlatformOptions, Omit<Flags, keyof DeviceFlags>] {
  const { backend, gpu, browser, threads, ...rest } = flags;
  return [simulatorOptions({ backend, gpu, browser, threads }), rest];
}
