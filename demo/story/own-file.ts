// Where step 5 gets its files.
import { element } from '../dom.js';
import { graphEdges, InputError } from 'hoptree';

/** The uniform weights of a small graph serve as coordinates. The first point, which is the root, is in the middle. */
export function exampleFile(): File {
  const numbers = [...graphEdges({ n: 25, weights: 'uniform' })].flatMap(({ weight }) => weight);
  const rows = Array.from(
    { length: 99 },
    (_, i) => `${(180 * numbers[2 * i]).toFixed(1)},${(100 * numbers[2 * i + 1]).toFixed(1)}\n`,
  );
  return new File(['x,y\n90,50\n', ...rows], 'An example: random points');
}

export function onChosen(chooser: HTMLInputElement, take: (file: File) => void): void {
  chooser.onchange = (event) => {
    event.stopPropagation();
    if (chooser.files?.[0]) take(chooser.files[0]);
    // The same file may be chosen again after an edit.
    chooser.value = '';
  };
}

/** Calls `take` with a graph file that is chosen, or dropped anywhere on the page. */
export function onFile(take: (file: File) => void): void {
  const step = element('own');
  onChosen(element('own-file'), take);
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

/** A browser will not read a file that has changed since it was chosen, and gives a baffling reason. */
export async function checkUnchanged(file: File): Promise<void> {
  try {
    await file.slice(0, 1).arrayBuffer();
  } catch {
    throw new InputError(`${JSON.stringify(file.name)} has been changed or moved; choose the file again`);
  }
}
