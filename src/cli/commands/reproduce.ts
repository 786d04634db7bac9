import type { Command } from 'commander';
import { addDeviceOptions, numberOption } from '../options.js';
import type { ReproduceFlags } from '../reproduction.js';

export function addReproduceCommand(program: Command): void {
  const command = program
    .command('reproduce')
    .description('check the paper claim by claim, and write a page of the findings')
    .option('--preset <name>', 'smoke (seconds), quick (minutes) or full (for a real GPU)', 'quick')
    .option('--html <file>', 'the page', 'hoptree-reproduce.html')
    .option('--figures <folder>', 'also write each figure as a stand-alone SVG')
    .option('--no-title', 'leave the title and the caption out of each SVG')
    .addOption(numberOption('--seed <number>', 'names the graphs (default: 1)'))
    .option('--out <file>', 'keep the trials in this result file, and resume from it')
    .option('--json', 'print the findings as one JSON object');
  // The chart library takes a while to load, which other commands should not wait for.
  addDeviceOptions(command).action(async (flags: ReproduceFlags) =>
    (await import('../reproduction.js')).reproduce(flags),
  );
}
