import { once } from 'node:events';
import { cp, readdir } from 'node:fs/promises';
import type { Command } from 'commander';
import { wholeNumber } from '../../model/checks.js';
import { InputError, messageOf } from '../../model/errors.js';
import { serveOnLoopback } from '../../node/loopback.js';
import { builtFile } from '../../node/package-files.js';
import { numberOption } from '../options.js';
import { printLines } from '../output.js';
import { interruption, notice } from '../terminal.js';

async function copyDemo(folder: string): Promise<void> {
  const entries = await readdir(folder).catch((error: NodeJS.ErrnoException) => (error.code === 'ENOENT' ? [] : null));
  if (entries?.length !== 0) throw new InputError(`${JSON.stringify(folder)} must be a new or empty folder`);
  await cp(builtFile('demo'), folder, { recursive: true });
  notice(`wrote the page to ${folder}`);
}

async function serveDemo(port: number): Promise<void> {
  const { default: sirv } = await import('sirv');
  const server = await serveOnLoopback(sirv(builtFile('demo')), wholeNumber('port', port, 0, 65_535)).catch(
    (error: unknown) => {
      throw new Error(`cannot listen on port ${port}: ${messageOf(error)}`, { cause: error });
    },
  );
  const stopped = once(interruption(), 'abort');
  await printLines([`${server.origin}/`]);
  notice('open that address in a browser; Ctrl-C stops the server');
  await stopped;
  server.close();
}

export function addDemoCommand(program: Command): void {
  program
    .command('demo')
    .description('serve the demo page on this machine')
    .addOption(numberOption('--port <number>', 'default: any free port'))
    .option('--out <folder>', 'write the page as static files, and serve nothing')
    .action(({ port = 0, out }: { port?: number; out?: string }) =>
      out === undefined ? serveDemo(port) : copyDemo(out),
    );
}
