// Step 5's answer: the figures, the verdict, the picture and the file.
import { type Bracket, formatBracket } from '../../src/charts/wording.js';
import { element, saveFile, setText } from '../dom.js';
import { FlatView } from '../tree-view/flat-view.js';
import { counted, sentence } from '../words.js';
import { pictureOf } from './own-picture.js';
import { formatTree, InputError, type Point, type SolveResult } from 'hoptree';

const MOST_DRAWN_EDGES = 200_000;
const MOST_NAMED = 5;
const FILE_TYPES = {
  csv: 'text/csv',
  geojson: 'application/geo+json',
  graphml: 'application/graphml+xml',
  svg: 'image/svg+xml',
};

function someOf(names: (string | number)[]): string {
  const shown = names.slice(0, MOST_NAMED).map((name) => `“${name}”`);
  return shown.join(', ') + (names.length > MOST_NAMED ? ' and others' : '');
}

function verdict(result: SolveResult): string {
  const { optimal, interrupted, depth, diameter, edges, roots, leftOut, skipped, spec } = result;
  const kind = roots.length > 1 ? 'forest' : 'tree';
  const best = leftOut ? 'best' : spec.maximise ? 'heaviest' : 'lightest';
  const shape = spec.diameter === null ? `depth ${depth} from ${someOf(roots)}` : `diameter ${diameter}`;
  const isSteiner = !leftOut && spec.terminals < spec.vertices;
  return [
    interrupted && 'Stopped early.',
    `This ${kind} has ${counted(edges.length, 'edge')} and ${shape}.`,
    isSteiner && `It need reach only ${counted(spec.terminals, 'terminal')}.`,
    leftOut && `It weighs ${formatBracket(result).weight}, and leaves out ${counted(leftOut.length, 'prize')}.`,
    skipped?.length && `It skips ${counted(skipped.length, 'terminal')} out of reach: ${someOf(skipped)}.`,
    optimal ? `It is proved to be the ${best}.` : `The ${best} ${kind} lies between the two figures.`,
    edges.length > MOST_DRAWN_EDGES && `Trees are drawn up to ${counted(MOST_DRAWN_EDGES, 'edge')}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function nameFigures(hasPrizes: boolean, maximise: boolean): void {
  setText('own-weight-name', hasPrizes ? 'weight + prizes left out' : 'weight');
  setText('own-bound-side', maximise ? 'above' : 'below');
}

export function showFigures(bracket: Bracket | null): void {
  const figures = bracket && formatBracket(bracket);
  setText('own-weight', figures?.objective ?? '…');
  setText('own-lower', figures?.bound ?? '…');
  setText('own-gap', figures?.gap ?? '…');
}

export class OwnResult {
  private readonly view = new FlatView(element('own-tree'));
  private readonly format = element<HTMLSelectElement>('own-format');
  private readonly save = element<HTMLButtonElement>('own-save');

  /** While work goes on, the figures may be ahead of the tree that could be saved. */
  hold(status: string): void {
    setText('own-verdict', status);
    this.save.disabled = true;
  }

  /** The picture stays until the next one, so that it does not flash while the bound is dragged. */
  clear(keepPicture: boolean): void {
    showFigures(null);
    this.hold('');
    if (!keepPicture) this.view.show(null);
  }

  show(result: SolveResult, points: Point[] | null): void {
    showFigures(result);
    setText('own-verdict', verdict(result));
    this.view.show(result.edges.length > MOST_DRAWN_EDGES ? null : pictureOf(result, points));
    const geoJson = this.format.querySelector<HTMLOptionElement>('[value=geojson]')!;
    geoJson.disabled = !(points && 'latitude' in points[0]);
    if (geoJson.disabled && geoJson.selected) this.format.value = 'csv';
    this.save.disabled = false;
    this.save.onclick = () => this.saveAs(this.format.value as keyof typeof FILE_TYPES, result, points);
  }

  private saveAs(format: keyof typeof FILE_TYPES, result: SolveResult, points: Point[] | null): void {
    try {
      saveFile(`tree.${format}`, FILE_TYPES[format], [formatTree(result, format, points)]);
      setText('own-problem', '');
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      setText('own-problem', sentence(error.message));
    }
  }
}
