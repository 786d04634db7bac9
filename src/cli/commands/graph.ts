import type { Command } from 'commander';
import { graphEdges, type GraphOptions } from '../../graphs/graph-edges.js';
import { graphCsv } from '../../io/edge-csv.js';
import { addGraphOptions, numberOption } from '../options.js';
import { print } from '../output.js';

export function addGraphCommand(program: Command): void {
  addGraphOptions(program.command('graph').description("print a trial's graph as CSV"))
    .addOption(numberOption('--below <weight>', 'only edges lighter than this'))
    .addOption(numberOption('--trial <number>', 'which trial (default: 0)'))
    .action((options: GraphOptions) => print(graphCsv(graphEdges(options))));
}
