import { element, setText } from '../dom.js';
import { MOST_DRAWN_VERTICES } from '../plan.js';
import type { CellResult, Results } from '../results.js';
import { OrbitCamera } from './camera.js';
import { rootedAtCentre } from './centre.js';
import { branchLayout, type Layout, ringLayout } from './layout.js';
import { Renderer } from './renderer.js';
import { ramp, toStrokes } from './strokes.js';
import type { Tree } from 'hoptree';

type Drawn = CellResult & { tree: Tree };

const darkScheme = matchMedia('(prefers-color-scheme: dark)');

function laidOut({ tree, known: { spec }, trials }: Drawn): { tree: Tree; layout: Layout } {
  if (spec.tree === 'mst') return { tree, layout: branchLayout(tree) };
  if (spec.tree === 'best' && spec.diameter !== null) {
    const centred = rootedAtCentre(tree);
    return { tree: centred.tree, layout: ringLayout(centred.tree, spec.diameter % 2 === 1 ? centred.farEnd : -1) };
  }
  const rootEdge = trials[0].levels?.[0];
  const farEnd =
    rootEdge?.size === 2 ? tree.parent.findIndex((above, v) => above === 0 && tree.weight[v] === rootEdge.weight) : -1;
  return { tree, layout: ringLayout(tree, farEnd) };
}

function labelOf({ known: { spec }, trials: [{ weight, depth, heuristic }] }: Drawn): string {
  const unbounded = heuristic ? 'Steiner tree (heuristic)' : 'Minimum spanning tree';
  const title = spec.tree === 'mst' ? unbounded : `${spec.tree[0].toUpperCase()}${spec.tree.slice(1)} tree`;
  return `${title}: depth ${depth}, weight ${weight.toFixed(3)}`;
}

/** The weights that the ends of the colour ramp stand for: all but the extreme 3% at each end. */
function weightRange(cells: Drawn[]): { lightest: number; heaviest: number } {
  const sorted = Float64Array.from(cells.flatMap(({ tree }) => [...tree.weight].filter(Boolean))).sort();
  return { lightest: sorted[Math.floor(0.03 * sorted.length)], heaviest: sorted[Math.floor(0.97 * sorted.length)] };
}

/** The chosen tree beside the unbounded one. */
export class TreePanel {
  private readonly canvas = element<HTMLCanvasElement>('canvas');
  private readonly level = element<HTMLInputElement>('level');
  private readonly camera = new OrbitCamera(this.canvas, () => this.drawSoon());
  private renderer: Renderer | null = null;
  private obstacle = '';
  private results: Results | null = null;
  private loaded: Drawn[] = [];
  private drawQueued = false;

  constructor() {
    this.level.oninput = () => this.drawSoon();
    darkScheme.onchange = () => this.load(this.loaded);
    new ResizeObserver(() => this.drawSoon()).observe(this.canvas);
    void this.open();
  }

  show(results: Results | null): void {
    this.results = results;
    const tooLarge = results && results.settings.n > MOST_DRAWN_VERTICES;
    const message =
      this.obstacle ||
      (tooLarge
        ? `Trees are drawn up to n = ${MOST_DRAWN_VERTICES.toLocaleString('en-US')}. The level charts below describe this one.`
        : '');
    setText('tree-message', message);
    element('tree-view').hidden = message !== '';
    const cells = [...new Set([results?.chosen, results?.cells.get('mst')])].filter(
      (cell): cell is Drawn => cell?.tree !== undefined,
    );
    if (cells.length !== this.loaded.length || cells.some((cell, i) => cell !== this.loaded[i])) this.load(cells);
  }

  private async open(): Promise<void> {
    const giveUp = (reason: string): void => {
      [this.renderer, this.obstacle] = [null, reason];
      this.show(this.results);
    };
    try {
      this.renderer = await Renderer.open(this.canvas, (reason) =>
        giveUp(`The WebGPU device that draws the tree was lost (${reason}). Reload the page to draw again.`),
      );
      if (this.renderer) this.load(this.loaded);
      else giveUp('Drawing the tree needs WebGPU, which this browser does not offer. The charts do not.');
    } catch (error) {
      giveUp(`The tree cannot be drawn: ${String(error)}`);
    }
  }

  private load(cells: Drawn[]): void {
    const sameFirstTree = cells[0] === this.loaded[0];
    this.loaded = cells;
    const palette = { ...weightRange(cells), dark: darkScheme.matches };
    const drawings = cells.map(laidOut);
    this.renderer?.load(drawings.map(({ tree, layout }) => toStrokes(tree, layout, palette)));

    this.level.max = String(drawings.at(0)?.layout.depth ?? 0);
    if (!sameFirstTree) this.level.value = this.level.max;
    ['left-label', 'right-label'].forEach((id, i) => setText(id, cells[i] ? labelOf(cells[i]) : ''));
    element('right-label').hidden = cells.length < 2;
    element('splice-key').hidden = !cells.at(0)?.tree.representatives;
    element('ramp').style.background =
      `linear-gradient(to right, ${[0, 0.25, 0.5, 0.75, 1].map((share) => ramp(share, palette.dark)).join()})`;
    for (const end of ['lightest', 'heaviest'] as const)
      setText(end, cells.length > 0 ? palette[end].toExponential(0) : '');
    const sameGraph = cells.length < 2 || cells[0].known.spec.graph === 'dense';
    setText(
      'graph-note',
      sameGraph
        ? ''
        : 'At this size only the edges that a tree looks at are drawn at random, so the two trees need not share a graph.',
    );
    this.drawSoon();
  }

  private drawSoon(): void {
    if (this.drawQueued) return;
    this.drawQueued = true;
    requestAnimationFrame(() => {
      this.drawQueued = false;
      setText('level-shown', `${this.level.value} of ${this.level.max}`);
      this.renderer?.draw(this.camera, this.level.valueAsNumber);
    });
  }
}
