import { accessSync, constants, existsSync, mkdirSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { type Figure, figureSvg, namedFiles, SVG_START } from '../experiments/figures/figure.js';
import { counted } from '../io/describe.js';
import { InputError, messageOf } from '../model/errors.js';
import { checkOurs, checkWritable, writeWhole } from './output.js';
import { notice } from './terminal.js';

/** Refuses a folder that could not be made or written to, before the work is done. */
export function checkFigureFolder(folder: string, otherOutputs: (string | undefined)[]): void {
  try {
    if (folder === '' || folder === '-') throw new Error('they need a folder');
    if (otherOutputs.some((path) => path !== undefined && resolve(path) === resolve(folder)))
      throw new Error('another output has that name');
    let nearest = resolve(folder);
    while (!existsSync(nearest) && nearest !== dirname(nearest)) nearest = dirname(nearest);
    if (!statSync(nearest).isDirectory()) throw new Error(`${nearest} is not a folder`);
    accessSync(nearest, constants.W_OK);
  } catch (error) {
    throw new InputError(`cannot write figures to ${JSON.stringify(folder)}: ${messageOf(error)}`);
  }
}

/** Writes none if any would replace a file that is not ours. */
export async function writeFigures(folder: string, figures: Figure[], titled: boolean): Promise<void> {
  if (figures.length === 0)
    return notice('no figure can be drawn: that takes two bounds, two sizes, two shares of terminals or ten trials');
  const files = [...namedFiles(figures)].map(([name, figure]) => ({ path: join(folder, name), figure }));
  for (const { path } of files.filter((file) => existsSync(file.path))) {
    checkWritable(path);
    checkOurs(path, SVG_START);
  }
  for (const { path, figure } of files) {
    mkdirSync(dirname(path), { recursive: true });
    await writeWhole(path, [figureSvg(figure, titled)]);
  }
  notice(`wrote ${counted(files.length, 'figure')} to ${folder}`);
}
