// Step 2: three kinds of tree at each depth, all in one graph of thousands of vertices.
import { formatGap, gapOf } from '../../src/charts/wording.js';
import { activityOf } from '../compute/activity.js';
import { chosenBackend } from '../compute/backend.js';
import { Computer } from '../compute/computer.js';
import { element, onResize, setText } from '../dom.js';
import { oncePerFrame } from '../motion.js';
import { FlatView } from '../tree-view/flat-view.js';
import { discLayout } from '../tree-view/layout.js';
import { pieceLayout } from '../tree-view/piece-layout.js';
import { count } from '../words.js';
import { storyProblem } from './problem.js';
import { DEPTHS, type Kind, KINDS, N, thousandsChart } from './thousands-chart.js';
import type { RunResult } from 'hoptree';

/** The same for every tree, so that a tighter bound makes the picture glow. */
const RANGE = { lightest: 1 / N, heaviest: 24 / N };
const GROWTH = { firstMilliseconds: 450, millisecondsPerLevel: 550 };

function explain({ spec, trials: [{ weight, lowerBound = 0, pieces = 0, optimal }] }: RunResult): string {
  if (optimal) return 'From a search. It is proved that no tree is lighter.';
  if (spec.tree === 'best')
    return `From a search. It is proved that no tree is over ${formatGap(gapOf(weight, lowerBound))} lighter.`;
  if (spec.tree === 'greedy') return 'Each ring is a level, and takes the lightest edges to the one before.';
  return spec.slice === 0
    ? 'This depth leaves no room to slice, so the tree is the greedy one.'
    : `The unbounded tree, sliced into ${count(pieces)} pieces and spliced greedily.`;
}

class Thousands {
  private readonly slider = element<HTMLInputElement>('thousands-depth');
  private readonly kinds = element<HTMLFormElement>('thousands-kinds').elements.namedItem('kind') as RadioNodeList;
  private readonly chart = element('thousands-chart');
  private readonly view = new FlatView(element('thousands-tree'));
  private readonly activity = activityOf(element('thousands'), {
    recover: () => this.start(),
    onState: () => this.describe(),
  });
  private readonly computer = new Computer();
  private readonly drawChartSoon = oncePerFrame(() => this.drawChart());
  private readonly runs = new Map<string, RunResult>();

  constructor() {
    this.slider.oninput = () => this.choose(0);
    element('thousands-kinds').onchange = () => this.choose(GROWTH.firstMilliseconds);
    element('thousands-grow').onclick = () => this.drawTree(GROWTH.millisecondsPerLevel * this.depth);
    onResize(this.chart, this.drawChartSoon);
    this.drawChartSoon();
  }

  /** The order is settled anew after each tree, so the visitor's choice never waits long. */
  start(): Promise<void> {
    return this.activity.start(async (signal) => {
      for (let next = this.nextMissing(); next; next = this.nextMissing()) {
        // The CPU builds most of these small trees before a GPU would be ready.
        const backend = chosenBackend() === 'auto' ? 'cpu' : chosenBackend();
        const input = { problem: storyProblem(N, ...next), keepTree: true };
        const run = await this.computer.call('run', input, { signal, backend });
        this.runs.set(String(next), run);
        if (run === this.chosen) this.drawTree(GROWTH.firstMilliseconds);
        // A quick series is drawn when it is whole, and the slow one point by point.
        if (run === this.chosen || run.spec.tree === 'best' || this.nextMissing()?.[0] !== run.spec.tree)
          this.drawChartSoon();
      }
    });
  }

  private get depth(): number {
    return this.slider.valueAsNumber;
  }

  private get kind(): Kind {
    return this.kinds.value as Kind;
  }

  private get chosen(): RunResult | undefined {
    return this.runOf(this.kind, this.depth);
  }

  private runOf(tree: Kind | 'mst', depth: number | null): RunResult | undefined {
    return this.runs.get(String([tree, depth]));
  }

  private nextMissing(): [Kind | 'mst', number | null] | undefined {
    const wanted: [Kind | 'mst', number | null][] = [
      [this.kind, this.depth],
      ['mst', null],
      ...KINDS.flatMap((kind) => DEPTHS.map((depth): [Kind, number] => [kind, depth])),
    ];
    return wanted.find((each) => !this.runOf(...each));
  }

  private choose(milliseconds: number): void {
    setText('thousands-k', this.slider.value);
    this.drawTree(milliseconds);
    this.drawChartSoon();
    if (element('thousands').dataset.state === 'failed') void this.start();
  }

  private drawTree(milliseconds: number): void {
    const run = this.chosen;
    const isPieced = Boolean(run?.spec.slice);
    const picture = run?.tree && {
      tree: run.tree,
      layout: (isPieced ? pieceLayout : discLayout)(run.tree),
      range: RANGE,
    };
    element('thousands-pieces').hidden = !isPieced;
    element('thousands-ramp').hidden = isPieced;
    this.describe();
    setText('thousands-weight', run?.mean.toFixed(3) ?? '…');
    setText('thousands-level', '');
    this.view.show(picture ?? null, milliseconds, (level) =>
      setText('thousands-level', `level ${level} of ${picture?.layout.depth}`),
    );
  }

  private describe(): void {
    const hasFailed = element('thousands').dataset.state === 'failed';
    setText('thousands-note', this.chosen ? explain(this.chosen) : hasFailed ? '' : 'Building this tree…');
  }

  private drawChart(): void {
    const weightOf = (tree: Kind | 'mst', depth: number | null): number | undefined => {
      const run = this.runOf(tree, depth);
      return run?.spec.slice === 0 ? undefined : run?.mean;
    };
    const marked = { kind: this.kind, depth: this.depth, weight: this.chosen?.mean };
    this.chart.replaceChildren(thousandsChart(this.chart, weightOf, marked));
  }
}

/** Returns the function that starts its work. */
export function connectThousands(): () => Promise<void> {
  const step = new Thousands();
  return () => step.start();
}
