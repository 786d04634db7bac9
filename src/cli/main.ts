#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '../model/errors.js';
import { PACKAGE_VERSION } from '../node/package-files.js';
import { addBenchCommand } from './commands/bench.js';
import { addDemoCommand } from './commands/demo.js';
import { addDoctorCommand } from './commands/doctor.js';
import { addEstimateCommand } from './commands/estimate.js';
import { addGraphCommand } from './commands/graph.js';
import { addReportCommand } from './commands/report.js';
import { addReproduceCommand } from './commands/reproduce.js';
import { addRunCommand } from './commands/run.js';
import { addSolveCommand } from './commands/solve.js';
import { addSweepCommand } from './commands/sweep.js';
import { addTheoryCommand } from './commands/theory.js';
import { notice } from './terminal.js';

const BAD_INPUT = 2;

const program = new Command('hoptree')
  .description('Light, shallow trees in random complete graphs, on WebGPU.')
  .version(PACKAGE_VERSION)
  .exitOverride()
  .configureOutput({
    outputError: (text) =>
      notice(
        text
          .replace(/^error: /, '')
          .trim()
          .replaceAll('\n', ' '),
      ),
  });

const commands = [
  addRunCommand,
  addGraphCommand,
  addTheoryCommand,
  addEstimateCommand,
  addSolveCommand,
  addSweepCommand,
  addReportCommand,
  addReproduceCommand,
  addBenchCommand,
  addDoctorCommand,
  addDemoCommand,
];
for (const add of commands) add(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
  } else {
    notice(messageOf(error));
    process.exitCode ??= error instanceof InputError ? BAD_INPUT : 1;
  }
}
