import { closeSync, openSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { readResults } from '../../experiments/read-results.js';
import type { TrialRecord } from '../../experiments/record.js';
import { CSV_HEADER, CSV_START, csvLine, summaryRows } from '../../experiments/tables.js';
import { CellTally, compareCells } from '../../experiments/tally.js';
import { counted } from '../../io/describe.js';
import { InputError } from '../../model/errors.js';
import { FORMAT } from '../../model/result.js';
import { checkOurs, claimOutput, printJson, printLines, replaceFile, writeWhole } from '../output.js';
import { table } from '../table.js';
import { notice } from '../terminal.js';

interface ReportFlags {
  csv?: string;
  html?: string;
  json?: boolean;
}

const CSV_BUFFER_LENGTH = 1 << 16;

async function tallyFiles(paths: string[], onTrial?: (record: TrialRecord) => void): Promise<CellTally[]> {
  const tallies = new Map<string, CellTally>();
  let repeats = 0;
  for (const path of paths) {
    const ending = await readResults(path, (record, key) => {
      const tally = tallies.get(key) ?? new CellTally(record);
      tallies.set(key, tally);
      if (tally.add(record)) onTrial?.(record);
      else repeats++;
    });
    if (ending.kind === 'torn') notice(`ignoring the torn last line of ${path} (line ${ending.line})`);
  }
  if (tallies.size === 0) throw new InputError('the files hold no trials');
  if (repeats > 0) notice(`${counted(repeats, 'repeated trial')} counted once`);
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

async function reportCommand(paths: string[], { csv, html, json }: ReportFlags): Promise<void> {
  if (csv !== undefined && html !== undefined && resolve(csv) === resolve(html))
    throw new InputError('the CSV and the HTML need different files');
  if (json && (csv === '-' || html === '-'))
    throw new InputError('--json and an output of - both need standard output');
  for (const output of [csv, html]) if (output !== undefined) claimOutput(output, paths);
  if (csv !== undefined) checkOurs(csv, CSV_START);
  // The chart library takes a while to load.
  if (html !== undefined) checkOurs(html, (await import('../../experiments/page.js')).PAGE_START);

  const tallies = await (csv === undefined ? tallyFiles(paths) : tallyIntoCsv(paths, csv));
  const summaries = tallies.map((tally) => tally.summary());
  if (json) await printJson({ format: FORMAT, cells: summaries });
  else {
    const rows = summaryRows(summaries);
    const devices = new Set(summaries.flatMap((summary) => summary.devices));
    await printLines([
      table('r'.repeat(rows[0].length), rows),
      '',
      ...[...devices].map((device) => device.replace(/\p{Cc}/gu, ' ')),
    ]);
  }
  if (html !== undefined)
    await writeWhole(html, [(await import('../../experiments/report-page.js')).reportPage(paths, tallies, summaries)]);
}

export function addReportCommand(program: Command): void {
  program
    .command('report')
    .description('merge result files into a table, a CSV and a page of charts')
    .argument('<files...>', 'result files from sweep')
    .option('--csv <file>', 'write a row for each trial')
    .option('--html <file>', 'write one self-contained page')
    .option('--json', 'print the table as one JSON object')
    .action(reportCommand);
}
