import { openSimulator } from '../engine/simulator.js';
import {
  cellToRun,
  judge,
  type Measure,
  MOST_SEED,
  type Preset,
  PRESETS,
  whatWasTested,
} from '../experiments/claims/claim.js';
import {
  estimateBlocks,
  type Finding,
  findingFigure,
  findingsPage,
  TESTED_NOTE,
  VERDICT_TEXT,
  verdictRows,
} from '../experiments/claims/findings.js';
import { CLAIMS, thresholdCells } from '../experiments/claims/paper.js';
import { comparisonFigures } from '../experiments/figures/comparisons.js';
import { treeFigures } from '../experiments/figures/one-size.js';
import { sizesText, trialsRange } from '../experiments/figures/samples.js';
import { distinct, TERMINAL_WIDTH, wrap } from '../experiments/fit.js';
import { Laboratory } from '../experiments/laboratory.js';
import { PAGE_START } from '../experiments/page.js';
import { currentPoolKey, type TrialRecord } from '../experiments/record.js';
import { summaryBlocks } from '../experiments/tables.js';
import { CellTally, type Summary } from '../experiments/tally.js';
import { describeDevice } from '../io/describe.js';
import { oneOf, wholeNumber } from '../model/checks.js';
import { InputError } from '../model/errors.js';
import { FORMAT } from '../model/result.js';
import type { Problem, Spec } from '../model/spec.js';
import { nodePlatform } from '../node/platform.js';
import { resolveSpec } from '../plan/resolve-spec.js';
import { checkFigureFolder, writeFigures } from './figure-files.js';
import { type DeviceFlags, simulatorOptions } from './options.js';
import { checkOurs, checkWritable, claimOutput, printJson, printLines, writeWhole } from './output.js';
import { runWithProgress } from './run-with-progress.js';
import { blockLines, table } from './table.js';
import { interruption, notice } from './terminal.js';

export interface ReproduceFlags extends DeviceFlags {
  preset: string;
  html: string;
  figures?: string;
  title: boolean;
  seed?: number;
  out?: string;
  json?: boolean;
}

type MeasureRecords = (problem: Problem) => Promise<TrialRecord[]>;

async function checkClaims(measure: Measure, preset: Preset): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [index, claim] of CLAIMS.entries()) {
    notice(`${index + 1} of ${CLAIMS.length + 1}: ${claim.title}`);
    const { title, statement, kind, axes } = claim;
    const cells: { spec: Spec; trials: number }[] = [];
    const noteCell: Measure = (problem) => {
      const spec = resolveSpec(problem);
      cells.push({ spec, trials: spec.trials });
      return measure(problem);
    };
    const estimates = await claim.measure(noteCell, preset);
    const laws = distinct(cells.map(({ spec }) => spec.weights)).join(' and ');
    const measuredOn = `${sizesText(cells)}; ${laws} weights; ${trialsRange(cells)} a cell`;
    const verdict = judge(claim, estimates);
    findings.push({
      title,
      statement,
      kind,
      axes,
      verdict,
      tested: whatWasTested(kind, verdict),
      estimates,
      measuredOn,
    });
  }
  return findings;
}

async function thresholdCurves(measure: MeasureRecords, preset: Preset): Promise<Summary[]> {
  notice(`${CLAIMS.length + 1} of ${CLAIMS.length + 1}: The threshold`);
  const curves: Summary[] = [];
  for (const problem of thresholdCells(preset)) {
    const records = await measure(problem);
    const tally = new CellTally(records[0]);
    for (const record of records) tally.add(record);
    curves.push(tally.summary());
  }
  return curves;
}

function findingLines(findings: Finding[], curves: Summary[], method: string): string[] {
  return [
    ...findings.flatMap((finding) => [
      `${finding.title}: ${VERDICT_TEXT[finding.verdict]}`,
      '',
      ...blockLines(estimateBlocks(finding)).map((lines) => lines.replace(/^(?=.)/gm, '  ')),
    ]),
    'The threshold',
    '',
    ...blockLines(summaryBlocks(curves, TERMINAL_WIDTH)),
    table('lll', verdictRows(findings)),
    '',
    ...wrap(TESTED_NOTE, TERMINAL_WIDTH),
    '',
    ...wrap(method, TERMINAL_WIDTH),
  ];
}

export async function reproduce(flags: ReproduceFlags): Promise<void> {
  const { preset: presetName, html, figures, title, seed = 1, out, json, ...device } = flags;
  wholeNumber('seed', seed, 1, MOST_SEED);
  const preset = PRESETS[oneOf('preset', presetName, Object.keys(PRESETS) as (keyof typeof PRESETS)[])];
  const options = simulatorOptions(device);
  const platform = nodePlatform(options);
  if (out !== undefined) checkWritable(out);
  if (json && html === '-') throw new InputError('--json and --html - both need standard output');
  claimOutput(html, [out]);
  checkOurs(html, PAGE_START);
  if (figures !== undefined) checkFigureFolder(figures, [html, out]);

  const records = new Map<string, TrialRecord[]>();
  const laboratory = await Laboratory.open(out, {
    signal: interruption(),
    onNotice: notice,
    openSimulator: () => openSimulator(platform, options, []),
    onRecord(key, record) {
      const list = records.get(key) ?? [];
      list[record.trial] = record;
      records.set(key, list);
    },
  });
  const devices = new Set<string>();
  const measure: MeasureRecords = async (problem) => {
    const spec = resolveSpec(cellToRun(problem, preset, seed));
    await runWithProgress(laboratory, laboratory.missing(spec, 0, spec.trials));
    const found = records.get(currentPoolKey(spec))?.slice(0, spec.trials) ?? [];
    for (const record of found) devices.add(describeDevice(record.device));
    return found;
  };
  const work = async (): Promise<[Finding[], Summary[]]> => [
    await checkClaims(measure, preset),
    await thresholdCurves(measure, preset),
  ];
  const [findings, curves] = await work().finally(() => laboratory.close());

  const method = `Measured with the ${presetName} preset and seed ${seed} on: ${[...devices].join('; ')}.`;
  if (json) await printJson({ format: FORMAT, preset: presetName, seed, devices: [...devices], findings, curves });
  else await printLines(findingLines(findings, curves, method));
  const curveFigures = [...treeFigures(curves), ...comparisonFigures(curves)];
  await writeWhole(html, [findingsPage(findings, curveFigures, method)]);
  notice(`wrote ${html}`);
  if (figures !== undefined) await writeFigures(figures, [...curveFigures, ...findings.map(findingFigure)], title);
  const failed = findings.filter((finding) => finding.verdict === 'disagrees').map((finding) => finding.title);
  if (failed.length > 0) throw new Error(`measurements disagree with: ${failed.join('; ')}. Run \`hoptree doctor\``);
}
