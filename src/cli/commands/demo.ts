import { once } from 'node:events';
import { copyFile, mkdir, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Command } from 'commander';
import { wholeNumber } from '../../model/checks.js';
import { InputError, messageOf } from '../../model/errors.js';
import { serveOnLoopback } from '../../node/loopback.js';
import { builtFile } from '../../node/package-files.js';
import { numberOption } from '../options.js';
import { printLines, replaceFile, startOf } from '../output.js';
import { interruption, notice } from '../terminal.js';

/** They make the page cross-origin isolated, so that its threads can share memory. */
const HEADERS = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };
const PAGE = 'index.html';
const OUR_TITLE = '<title>hoptree:';
/** A bundler's file, whose name changes with its content. */
const OUR_ASSET = /^(index|worker)-[\w-]{8}\.(js|css)$/;

/** Writes the page last, so that after a failure the old one still has its assets. Other files in the folder stay. */
async function copyDemo(folder: string): Promise<void> {
  if (folder === '-') throw new InputError('the demo is a folder, so it cannot go to standard output');
  const entries = await readdir(folder).catch((error: NodeJS.ErrnoException) => (error.code === 'ENOENT' ? [] : null));
  if (!entries || (entries.length > 0 && !startOf(join(folder, PAGE), 2000).includes(OUR_TITLE)))
    throw new InputError(`${JSON.stringify(folder)} must be a new or empty folder, or one that holds the demo`);
  const source = builtFile('demo');
  const assets = await readdir(join(source, 'assets'));
  const others = (await readdir(source)).filter((name) => name !== 'assets' && name !== PAGE);
  await mkdir(join(folder, 'assets'), { recursive: true });
  for (const name of [...assets.map((asset) => join('assets', asset)), ...others, PAGE])
    await replaceFile(join(folder, name), (target) => copyFile(join(source, name), target));
  for (const name of await readdir(join(folder, 'assets')))
    if (OUR_ASSET.test(name) && !assets.includes(name)) await rm(join(folder, 'assets', name));
  notice(`wrote the page to ${folder}`);
}

async function serveDemo(port: number): Promise<void> {
  const { default: sirv } = await import('sirv');
  const files = sirv(builtFile('demo'), { setHeaders: (response) => response.setHeaders(new Headers(HEADERS)) });
  const server = await serveOnLoopback(files, wholeNumber('port', port, 0, 65_535)).catch((error: unknown) => {
    throw new Error(`cannot listen on port ${port}: ${messageOf(error)}`, { cause: error });
  });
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
