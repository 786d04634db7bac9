import { closeSync, openSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { CSV_HEADER, CSV_START, csvLine } from '../../charts/csv.js';
import { type Block, distinct, PAGE_WIDTH, TERMINAL_WIDTH, wrap } from '../../experiments/fit.js';
import { controlledMeans, type Pair, pairsAgainst } from '../../experiments/paired.js';
import { readResults } from '../../experiments/read-results.js';
import { hasWrongRootEdge, type TrialRecord, wrongRootEdgeNotice } from '../../experiments/record.js';
import { CELLS_START, cellsCsv, type ReportedCell, statisticsBlocks, summaryBlocks } from '../../experiments/tables.js';
import { CellTally, compareCells } from '../../experiments/tally.js';
import { counted } from '../../io/describe.js';
import { oneOf } from '../../model/checks.js';
import { InputError } from '../../model/errors.js';
import { FORMAT } from '../../model/result.js';
import { TREE_KINDS, type TreeKind } from '../../model/spec.js';
import { checkOurs, claimOutput, printJson, printLines, replaceFile, writeWhole } from '../output.js';
import { blockLines } from '../table.js';
import { notice } from '../terminal.js';

interface ReportFlags {
  csv?: string;
  cells?: string;
  html?: string;
  figures?: string;
  title: boolean;
  json?: boolean;
  variance?: boolean;
  against?: TreeKind;
  control?: boolean;
}

const CSV_BUFFER_LENGTH = 1 << 16;
const MOST_CELLS_DRAWN = 60;

async function tallyFiles(paths: string[], onTrial?: (record: TrialRecord) => void): Promise<CellTally[]> {
  const tallies = new Map<string, CellTally>();
  let [repeats, wrong] = [0, 0];
  const count = (record: TrialRecord, key: string): void => {
    const tally = tallies.get(key) ?? new CellTally(record);
    tallies.set(key, tally);
    if (!tally.add(record)) return void repeats++;
    if (hasWrongRootEdge(record)) wrong++;
    onTrial?.(record);
  };
  for (const path of paths) {
    const ending = await readResults(path, count, { runsToo: true });
    if (ending.kind === 'torn') notice(`ignoring the torn last line of ${path} (line ${ending.line})`);
  }
  if (tallies.size === 0) throw new InputError('the files hold no trials');
  if (repeats > 0) notice(`${counted(repeats, 'repeated trial')} counted once`);
  if (wrong > 0)
    notice(`the files hold ${wrongRootEdgeNotice(wrong)}: figures leave them out, and a sweep runs them again`);
  return [...tallies.values()].sort((a, b) => compareCells(a.cell, b.cell) || (a.revision ?? 0) - (b.revision ?? 0));
}

/** Writes each trial as it is read, so that none is held. */
function tallyIntoCsv(paths: string[], csv: string): Promise<CellTally[]> {
  return replaceFile(csv, async (target) => {
    const descriptor = openSync(target, 'w');
    let text = CSV_HEADER;
    try {
      const tallies = await tallyFiles(paths, (record) => {
        text += csvLine(record);
        if (text.length < CSV_BUFFER_LENGTH) return;
        writeFileSync(descriptor, text);
        text = '';
      });
      writeFileSync(descriptor, text);
      return tallies;
    } finally {
      closeSync(descriptor);
    }
  });
}

async function claimOutputs(paths: string[], { csv, cells, html, figures, json }: ReportFlags): Promise<void> {
  const outputs = [csv, cells, html].filter((output) => output !== undefined);
  if (distinct(outputs.map((output) => resolve(output))).length < outputs.length)
    throw new InputError('--csv, --cells and --html need different files');
  if (json && outputs.includes('-')) throw new InputError('--json and an output of - both need standard output');
  for (const output of outputs) claimOutput(output, paths);
  if (csv !== undefined) checkOurs(csv, CSV_START);
  if (cells !== undefined) checkOurs(cells, CELLS_START);
  // The chart library takes a while to load.
  if (html !== undefined) checkOurs(html, (await import('../../experiments/page.js')).PAGE_START);
  if (figures !== undefined) (await import('../figure-files.js')).checkFigureFolder(figures, outputs);
}

const SAME_GRAPHS = 'of the same n, seed, law and graph; on the lazy graph only best and mst share one';

function summariesOf(tallies: CellTally[], control: boolean): ReportedCell[] {
  if (!control) return tallies.map((tally) => tally.summary());
  const means = controlledMeans(tallies);
  if (means.size === 0)
    throw new InputError(`--control needs three spanning MSTs and three other trees ${SAME_GRAPHS}`);
  return tallies.map((tally) => ({ ...tally.summary(), controlled: means.get(tally) ?? null }));
}

function pairsOf(tallies: CellTally[], against: TreeKind): Pair[] {
  const pairs = pairsAgainst(tallies, against);
  if (pairs.length === 0) throw new InputError(`--against ${against} needs that tree and another ${SAME_GRAPHS}`);
  return pairs;
}

async function reportCommand(paths: string[], flags: ReportFlags): Promise<void> {
  await claimOutputs(paths, flags);
  const { csv, cells, html, figures, title, json, variance = false, against, control = false } = flags;
  const tallies = await (csv === undefined ? tallyFiles(paths) : tallyIntoCsv(paths, csv));
  const summaries = summariesOf(tallies, control);
  const pairs = against && pairsOf(tallies, against);
  const statistics = (width: number): Block[] => statisticsBlocks(summaries, pairs ?? [], variance, width);
  if (json) await printJson({ format: FORMAT, cells: summaries, pairs });
  else {
    const devices = distinct(summaries.flatMap((summary) => summary.devices));
    await printLines([
      ...blockLines([...summaryBlocks(summaries, TERMINAL_WIDTH), ...statistics(TERMINAL_WIDTH)]),
      ...devices.flatMap((device) => wrap(device.replace(/\p{Cc}/gu, ' '), TERMINAL_WIDTH)),
    ]);
  }
  if (cells !== undefined) await writeWhole(cells, cellsCsv(summaries));
  if (html === undefined && figures === undefined) return;

  const { reportFigures, reportPage } = await import('../../experiments/report-page.js');
  const drawn = reportFigures(tallies, summaries);
  if (html !== undefined) await writeWhole(html, [reportPage(paths, summaries, drawn, statistics(PAGE_WIDTH))]);
  if (figures === undefined) return;
  if (drawn.cells.length > MOST_CELLS_DRAWN)
    notice(`trials and levels are drawn for the first ${MOST_CELLS_DRAWN} of ${counted(drawn.cells.length, 'cell')}`);
  const files = [...drawn.comparisons, ...drawn.trees, ...drawn.cells.slice(0, MOST_CELLS_DRAWN).flat()];
  await (await import('../figure-files.js')).writeFigures(figures, files, title);
}

export function addReportCommand(program: Command): void {
  program
    .command('report')
    .description('merge results into tables, figures and a page')
    .argument('<files...>', "what sweep, run --json or the demo's JSON download wrote; - for standard input")
    .option('--csv <file>', 'write a row for each trial')
    .option('--cells <file>', 'write the table as CSV, a row for each cell')
    .option('--html <file>', 'write one self-contained page')
    .option('--figures <folder>', 'write each figure as a stand-alone SVG')
    .option('--no-title', 'leave the title and the caption out of each SVG')
    .option('--variance', "add each cell's variance and 95% interval")
    .option('--against <tree>', 'add differences from this tree, and ratios to it, on the same graphs', (text) =>
      oneOf('against', text, TREE_KINDS),
    )
    .option('--control', 'add means with the MST of each graph as a control variate')
    .option('--json', 'print the table as one JSON object')
    .action(reportCommand);
}
