import { formatWeight } from '../../src/charts/wording.js';
import { element, setText } from '../dom.js';
import { oncePerFrame } from '../motion.js';
import { OrbitCamera } from '../tree-view/camera.js';
import { rootedAtCentre } from '../tree-view/centre.js';
import { GpuRenderer } from '../tree-view/gpu-renderer.js';
import { branchLayout, type Layout, ringLayout } from '../tree-view/layout.js';
import { darkScheme, weightRange } from '../tree-view/palette.js';
import { PlainRenderer, type Renderer } from '../tree-view/plain-renderer.js';
import { toStrokes } from '../tree-view/strokes.js';
import { capitalised, count } from '../words.js';
import { MOST_DRAWN_VERTICES, UNSHARED_GRAPHS } from './plan.js';
import type { Results } from './results.js';
import type { RunResult, Tree } from 'hoptree';

type Drawn = RunResult & { tree: Tree };

function laidOut({ tree, spec, trials }: Drawn): { tree: Tree; layout: Layout } {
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

function labelOf({ spec, trials: [{ weight, depth, heuristic }] }: Drawn): string {
  const unbounded = heuristic ? 'Steiner tree (heuristic)' : 'Minimum spanning tree';
  const bounded = spec.slice === 0 ? 'Greedy tree (no slicing)' : `${capitalised(spec.tree)} tree`;
  const title = spec.tree === 'mst' ? unbounded : bounded;
  return `${title}: depth ${depth}, weight ${formatWeight(weight)}`;
}

/** The chosen tree beside the unbounded one. A hardware GPU draws them if it built them, or else a plain canvas. */
export class TreePanel {
  private readonly stage = element('canvas');
  private readonly level = element<HTMLInputElement>('level');
  private readonly drawSoon = oncePerFrame(() => this.draw());
  private readonly camera = new OrbitCamera(this.stage, this.drawSoon);
  private renderer: Renderer = new PlainRenderer();
  private triedGpu = false;
  private loaded: Drawn[] = [];

  constructor() {
    this.stage.append(this.renderer.canvas);
    this.level.oninput = this.drawSoon;
    element('zoom-in').onclick = () => this.camera.zoom(1);
    element('zoom-out').onclick = () => this.camera.zoom(-1);
    element('reset-view').onclick = () => this.camera.reset();
    darkScheme.addEventListener('change', () => this.load(this.loaded));
    new ResizeObserver(this.drawSoon).observe(this.stage);
  }

  show({ settings, chosen, cells }: Results): void {
    const tooLarge = settings.n > MOST_DRAWN_VERTICES;
    setText(
      'tree-message',
      tooLarge
        ? `Trees are drawn up to n = ${count(MOST_DRAWN_VERTICES)}. The level charts below describe this one.`
        : '',
    );
    element('tree-view').hidden = tooLarge;
    const runs = [...new Set([chosen, cells.get('mst')])]
      .map((cell) => cell?.runs.at(0))
      .filter((run): run is Drawn => run?.tree !== undefined);
    if (runs.length !== this.loaded.length || runs.some((run, i) => run !== this.loaded[i])) this.load(runs);
    // A software adapter's canvas stays blank in some browsers.
    if (runs.at(0)?.device.software === false && !this.triedGpu) void this.tryGpu();
  }

  private async tryGpu(): Promise<void> {
    this.triedGpu = true;
    const fallBack = (trouble: string): void => {
      setText('renderer-message', `${trouble}, so the trees are now drawn without WebGPU.`);
      this.use(new PlainRenderer());
    };
    try {
      const onLost = (reason: string): void => fallBack(`The device that draws the tree was lost (${reason})`);
      this.use(await GpuRenderer.open(onLost));
    } catch (error) {
      fallBack(`WebGPU cannot draw here (${String(error)})`);
    }
  }

  private use(renderer: Renderer): void {
    this.renderer = renderer;
    this.stage.replaceChildren(renderer.canvas);
    this.load(this.loaded);
  }

  private load(runs: Drawn[]): void {
    const sameFirstTree = runs[0] === this.loaded[0];
    this.loaded = runs;
    const range = weightRange(runs.map((run) => run.tree));
    const drawings = runs.map(laidOut);
    this.renderer.load(drawings.map(({ tree, layout }) => toStrokes(tree, layout, range)));

    this.level.max = String(drawings.at(0)?.layout.depth ?? 0);
    if (!sameFirstTree) this.level.value = this.level.max;
    ['left-label', 'right-label'].forEach((id, i) => setText(id, runs[i] ? labelOf(runs[i]) : ''));
    element('right-label').hidden = runs.length < 2;
    element('splice-key').hidden = !runs.at(0)?.tree.representatives;
    for (const end of ['lightest', 'heaviest'] as const)
      setText(end, runs.length > 0 ? range[end].toExponential(0) : '');
    const sameGraph = runs.length < 2 || runs[0].spec.graph === 'dense';
    setText('graph-note', sameGraph ? '' : UNSHARED_GRAPHS);
    this.drawSoon();
  }

  private draw(): void {
    setText('level-shown', `${this.level.value} of ${this.level.max}`);
    this.renderer.draw((aspect) => this.camera.viewProjection(aspect), this.level.valueAsNumber);
  }
}
