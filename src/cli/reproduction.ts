import { openSimulator } from '../engine/simulator.js';
import { judge, type Measure, type Preset, PRESETS } from '../experiments/claims/claim.js';
import { estimateRows, type Finding, findingsPage, VERDICT_TEXT } from '../experiments/claims/findings.js';
import { CLAIMS, thresholdCells } from '../experiments/claims/paper.js';
import { Laboratory } from '../experiments/laboratory.js';
import { PAGE_START } from '../experiments/page.js';
import { currentPoolKey, type TrialRecord } from '../experiments/record.js';
import { summaryRows } from '../experiments/tables.js';
import { CellTally, type Summary } from '../experiments/tally.js';
import { describeDevice } from '../io/describe.js';
import { oneOf } from '../model/checks.js';
import { InputError } from '../model/errors.js';
import { FORMAT } from '../model/result.js';
import type { Problem } from '../model/spec.js';
import { nodePlatform } from '../node/platform.js';
import { resolveSpec } from '../plan/resolve-spec.js';
import { type DeviceFlags, simulatorOptions } from './options.js';
import { checkOurs, checkWritable, claimOutput, printJson, printLines, writeWhole } from './output.js';
import { runWithProgress } from './run-with-progress.js';
import { table } from './table.js';
import { interruption, notice } from './terminal.js';

export interface ReproduceFlags extends DeviceFlags {
  preset: string;
  html: string;
  out?: string;
  json?: boolean;
}

type MeasureRecords = (problem: Problem) => Promise<TrialRecord[]>;

async function checkClaims(measure: Measure, preset: Preset): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [index, claim] of CLAIMS.entries()) {
    notice(`${index + 1} of ${CLAIMS.length + 1}: ${claim.title}`);
    const { title, statement, kind, axes } = claim;
    const estimates = await claim.measure(measure, preset);
    findings.push({ title, statement, kind, axes, verdict: judge(claim, estimates), estimates });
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

export async function reproduce({ preset: presetName, html, out, json, ...device }: ReproduceFlags): Promise<void> {
  const preset = PRESETS[oneOf('preset', presetName, Object.keys(PRESETS) as (keyof typeof PRESETS)[])];
  const options = simulatorOptions(device);
  const platform = nodePlatform(options);
  if (out !== undefined) checkWritable(out);
  if (json && html === '-') throw new InputError('--json and --html - both need standard output');
  claimOutput(html, [out]);
  checkOurs(html, PAGE_START);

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
    const spec = resolveSpec(problem);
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

  const method = `Measured with the ${presetName} preset on: ${[...devices].join('; ')}.`;
  if (json) await printJson({ format: FORMAT, preset: presetName, devices: [...devices], findings, curves });
  else {
    const curveRows = summaryRows(curves);
    const sections = findings.flatMap((finding) => [
      `${finding.title}: ${VERDICT_TEXT[finding.verdict]}`,
      table('lrrrr', estimateRows(finding)),
      '',
    ]);
    await printLines([
      ...sections,
      `The threshold: ${VERDICT_TEXT.trend}`,
      table('r'.repeat(curveRows[0].length), curveRows),
      '',
      method,
    ]);
  }
  await writeWhole(html, [findingsPage(findings, curves, method)]);
  notice(`wrote ${html}`);
  if (findings.some((finding) => finding.verdict === 'disagrees'))
    throw new Error('a measurement disagrees with an exact result: run `hoptree doctor`');
}
