import { connectControls } from './controls.js';
import { element, setText } from './dom.js';
import { offerDownloads } from './downloads.js';
import type { Report, Request } from './messages.js';
import { drawPanels } from './panels.js';
import { Results } from './results.js';
import { fromQuery, parseFields, type Settings, toQuery } from './settings.js';
import { TreePanel } from './tree-view/panel.js';

const MILLISECONDS_BETWEEN_DRAWS = 150;

const { fields, complaints } = fromQuery(location.search);
const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
const treePanel = new TreePanel();
let results = new Results(parseFields(fields));
let run = 0;
let drawQueued = false;

function drawSoon(): void {
  if (drawQueued) return;
  drawQueued = true;
  setTimeout(draw, MILLISECONDS_BETWEEN_DRAWS);
}

function draw(): void {
  drawQueued = false;
  drawPanels(results);
  treePanel.show(results);
  // Here, not on each change: browsers limit how often a page may rewrite its URL.
  if (location.search !== toQuery(results.settings)) history.replaceState(null, '', toQuery(results.settings));
}

function setStatus(state: 'running' | 'done' | 'stopped' | 'failed', text: string): void {
  document.body.dataset.state = state;
  // A disabled button would drop the keyboard's place.
  if (state !== 'running' && document.activeElement === element('stop')) element('run').focus();
  element<HTMLButtonElement>('stop').disabled = state !== 'running';
  setText('status', text);
}

/** Any request cancels the one before. */
function request(settings: Settings | null): void {
  worker.postMessage({ run: ++run, settings } satisfies Request);
  if (settings) {
    results = new Results(settings);
    element<HTMLProgressElement>('progress').value = 0;
    setStatus('running', 'Running…');
    drawSoon();
  } else {
    draw();
    setStatus('stopped', 'Stopped. Finished trials are kept.');
  }
}

function fail(message: string): void {
  setText('problem', `The run failed: ${message}.`);
  setStatus('failed', 'Failed. Finished trials are kept.');
}

worker.onmessage = ({ data: report }: MessageEvent<Report & { run: number }>) => {
  if (report.run !== run || document.body.dataset.state !== 'running') return;
  results.take(report);
  if (report.kind === 'device')
    setText('notice', report.notices.map((notice) => `${notice[0].toUpperCase()}${notice.slice(1)}.`).join(' '));
  if (report.kind === 'progress') element<HTMLProgressElement>('progress').value = report.fraction;
  else if (report.kind !== 'ended') drawSoon();
  else {
    draw();
    if (report.error === null) setStatus('done', 'Done.');
    else fail(report.error);
  }
};
worker.onerror = (event) => fail(event.message || 'the worker could not start');

element('stop').onclick = () => request(null);
addEventListener('resize', drawSoon);
offerDownloads(() => results);
connectControls(fields, request);
if (complaints.length > 0) setText('problem', `Part of this link was ignored. ${complaints.join(' ')}`);
