import { csvParseRows } from 'd3-dsv';
import { InputError } from '../model/errors.js';
import { TREE_FILE_STARTS, TREE_FORMATS, type TreeFormat } from '../solve/tree-files.js';
import { checkOurs, claimOutput, startOf } from './output.js';

const CHECKED_BYTES = 1 << 22;

/** A graph has our header too. Only in a tree has no vertex two parents. */
function isTree(start: string): boolean {
  const [header, ...rows] = csvParseRows(start.slice(0, start.lastIndexOf('\n') + 1));
  return header?.join() === 'u,v,weight' && new Set(rows.map(([, child]) => child)).size === rows.length;
}

export function treeFormatOf(path: string): TreeFormat {
  return TREE_FORMATS.find((format) => path.toLowerCase().endsWith(`.${format}`)) ?? 'csv';
}

/** Refuses, before any work, a place for the tree that holds anything but an earlier tree. */
export function claimTreeOutput(
  path: string,
  json: boolean | undefined,
  inputs: (string | undefined)[] = [],
  format: TreeFormat = 'csv',
): void {
  if (path === '-' && json) throw new InputError('--json and --tree-out - cannot share standard output');
  claimOutput(path, inputs);
  if (format !== 'csv') return checkOurs(path, TREE_FILE_STARTS[format]);
  const start = startOf(path, CHECKED_BYTES);
  if (start !== '' && !isTree(start))
    throw new InputError(
      `${JSON.stringify(path)} exists and is not a tree that hoptree wrote; remove it or choose another name`,
    );
}
