// Where step 5 gets its file, and how the visitor says to read it.
import { csvParseRows } from 'd3-dsv';
import { element } from '../dom.js';
import { graphEdges, InputError, type ReadOptions } from 'hoptree';

/** The uniform weights of a small graph serve as coordinates. The first point, which is the root, is in the middle. */
export function exampleFile(): File {
  const numbers = [...graphEdges({ n: 25, weights: 'uniform' })].flatMap(({ weight }) => weight);
  const rows = Array.from(
    { length: 99 },
    (_, i) => `${(180 * numbers[2 * i]).toFixed(1)},${(100 * numbers[2 * i + 1]).toFixed(1)}\n`,
  );
  return new File(['x,y\n90,50\n', ...rows], 'An example: random points');
}

/** Calls `take` with a file that is chosen, or dropped anywhere on the page. */
export function onFile(take: (file: File) => void): void {
  const [step, chooser] = [element('own'), element<HTMLInputElement>('own-file')];
  chooser.onchange = () => {
    if (chooser.files?.[0]) take(chooser.files[0]);
    // The same file may be chosen again after an edit.
    chooser.value = '';
  };
  addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    step.classList.add('dropping');
  });
  addEventListener('dragleave', () => step.classList.remove('dropping'));
  addEventListener('drop', (event) => {
    step.classList.remove('dropping');
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    take(file);
    step.scrollIntoView({ block: 'nearest' });
  });
}

function valueOf(name: string, text: string): unknown {
  if (name === 'columns') return csvParseRows(text)[0].map((column) => column.trim());
  if (name === 'comments') return text === 'yes';
  if (name !== 'skip' && name !== 'instance') return text;
  if (/^\d+$/.test(text)) return Number(text);
  throw new InputError(`${name} must be a whole number, not “${text}”`);
}

/** The fields have the names of `hoptree solve`'s options, and the library checks their values. */
export function readOptionsOf(form: HTMLFormElement): ReadOptions {
  const given = [...new FormData(form)].map(([name, value]) => [name, (value as string).trim()]);
  return Object.fromEntries(given.filter(([, text]) => text !== '').map(([name, text]) => [name, valueOf(name, text)]));
}
