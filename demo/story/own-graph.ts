// Step 5: the visitor's own graph or points. The file is read in a worker, and sent nowhere.
import { namedEdgeCsv } from '../../src/charts/csv.js';
import { activityOf } from '../compute/activity.js';
import { Computer } from '../compute/computer.js';
import type { Calls, Opened } from '../compute/messages.js';
import { element, saveFile, setText } from '../dom.js';
import { FlatView } from '../tree-view/flat-view.js';
import { counted, provedGap, sentence } from '../words.js';
import { exampleFile, onFile, readOptionsOf } from './own-file.js';
import { pictureOf } from './own-picture.js';
import { InputError, type SolveResult } from 'hoptree';

const MOST_DRAWN_EDGES = 200_000;

const digits = (weight: number): string => String(Number(weight.toPrecision(7)));

/** Rounded down, so that the figure is a lower bound too. */
function digitsBelow(bound: number): string {
  const nearest = Number(digits(bound));
  return digits(nearest <= bound ? nearest : nearest - 10 ** (Math.floor(Math.log10(bound)) - 6));
}

function showBracket(weight: number | null, lowerBound: number, optimal: boolean = false): void {
  setText('own-weight', weight === null ? '…' : digits(weight));
  setText('own-lower', weight === null ? '…' : optimal ? digits(weight) : digitsBelow(lowerBound));
  setText('own-gap', weight === null ? '…' : provedGap(weight, lowerBound));
}

function verdict({ optimal, interrupted, depth, diameter, edges, spec }: SolveResult): string {
  const shape = spec.root === null ? `diameter ${diameter}` : `depth ${depth} from “${spec.root}”`;
  return [
    interrupted ? 'Stopped early.' : '',
    `This tree has ${counted(edges.length, 'edge')} and ${shape}.`,
    spec.terminals < spec.vertices ? `It need reach only the file's ${counted(spec.terminals, 'terminal')}.` : '',
    optimal ? 'It is proved to be the lightest.' : 'The lightest tree weighs between the two figures.',
    edges.length > MOST_DRAWN_EDGES ? `Trees are drawn up to ${counted(MOST_DRAWN_EDGES, 'edge')}.` : '',
  ]
    .filter(Boolean)
    .join(' ');
}

class OwnGraph {
  private readonly slider = element<HTMLInputElement>('own-slider');
  private readonly bound = element<HTMLInputElement>('own-bound');
  private readonly boundName = element<HTMLSelectElement>('own-bound-name');
  private readonly root = element<HTMLInputElement>('own-root');
  private readonly options = element<HTMLFormElement>('own-options');
  private readonly view = new FlatView(element('own-tree'));
  private readonly activity = activityOf(element('own'));
  private readonly computer = new Computer();
  private stopper = new AbortController();
  private file = exampleFile();
  private opened: Opened | null = null;
  private result: SolveResult | null = null;

  constructor() {
    const solve = (): void => void this.start();
    const reread = (): void => {
      this.opened = null;
      solve();
    };
    this.slider.oninput = () => {
      this.bound.value = this.slider.value;
      solve();
    };
    this.bound.onchange = () => {
      this.slider.value = this.bound.value;
      solve();
    };
    this.boundName.onchange = this.root.onchange = solve;
    this.options.onchange = reread;
    onFile((file) => {
      this.file = file;
      this.root.value = '';
      this.options.reset();
      reread();
    });
    element('own-stop').onclick = () => {
      this.stopper.abort();
      // The button is about to vanish, and would take the keyboard's place with it.
      this.slider.focus();
    };
    element('own-save').onclick = () =>
      this.result && saveFile('tree.csv', 'text/csv', [...namedEdgeCsv(this.result.edges)]);
  }

  start(): Promise<void> {
    return this.activity.start(async (signal) => {
      this.show(null);
      const { signal: stop } = (this.stopper = new AbortController());
      const { points } = (this.opened ??= await this.read(signal));
      const result = await this.computer.call('solve', this.chosenBound(), {
        signal,
        stop,
        onProgress: ({ weight = null, lowerBound = 0 }) => showBracket(weight, lowerBound),
      });
      this.show(result);
      this.view.show(result.edges.length > MOST_DRAWN_EDGES ? null : pictureOf(result, points));
    });
  }

  private chosenBound(): Calls['solve'][0] {
    const [name, text] = [this.boundName.value, this.bound.value.trim()];
    this.root.disabled = name === 'diameter';
    if (!/^\d+$/.test(text)) throw new InputError(`the ${name} must be a whole number, not “${text}”`);
    return name === 'depth'
      ? { depth: Number(text), root: this.root.value.normalize() || null }
      : { diameter: Number(text) };
  }

  private async read(signal: AbortSignal): Promise<Opened> {
    this.view.show(null);
    setText('own-name', this.file.name);
    for (const id of ['own-account', 'own-notices']) setText(id, '');
    const opened = await this.computer.call(
      'read',
      { content: this.file, options: readOptionsOf(this.options) },
      { signal },
    );
    const { format, vertices, edges, columns, metric, linesSkipped, notices } = opened.input;
    const parts = [
      `read as ${format}`,
      opened.points
        ? counted(vertices, 'point')
        : `${counted(vertices, 'vertex', 'vertices')}, ${counted(edges, 'edge')}`,
      metric && `${metric} distances${metric === 'great-circle' ? ' in km' : ''}`,
      columns && `columns ${columns.join(', ')}`,
      linesSkipped > 0 && `${counted(linesSkipped, 'line')} skipped`,
    ];
    setText('own-account', sentence(parts.filter(Boolean).join('; ')));
    setText('own-notices', notices.map(sentence).join(' '));
    return opened;
  }

  private show(result: SolveResult | null): void {
    this.result = result;
    showBracket(result?.weight ?? null, result?.lowerBound ?? 0, result?.optimal);
    setText('own-verdict', result ? verdict(result) : '');
    element<HTMLButtonElement>('own-save').disabled = !result;
    if (result && result.spec.root !== null) this.root.placeholder = String(result.spec.root);
  }
}

/** Returns the function that solves the example. */
export function connectOwnGraph(): () => Promise<void> {
  const step = new OwnGraph();
  return () => step.start();
}
