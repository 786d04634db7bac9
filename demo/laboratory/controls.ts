import { element, setText } from '../dom.js';
import { DEFAULT_FIELDS, FieldError, type Fields, parseFields, type Settings } from './settings.js';

const NAMES = Object.keys(DEFAULT_FIELDS) as (keyof Fields)[];

function field(name: keyof Fields): HTMLInputElement {
  return element<HTMLFormElement>('controls').elements.namedItem(name) as HTMLInputElement;
}

function moveSlider(n: number): void {
  element<HTMLInputElement>('n-slider').valueAsNumber = Math.log10(n);
  element('n-slider').setAttribute('aria-valuetext', n.toLocaleString('en-US'));
}

/** The form's settings, or null after saying what is wrong with them. */
export function readForm(): Settings | null {
  for (const name of NAMES) field(name).removeAttribute('aria-invalid');
  try {
    const settings = parseFields(Object.fromEntries(NAMES.map((name) => [name, field(name).value])) as Fields);
    setText('problem', '');
    moveSlider(settings.n);
    return settings;
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    field(error.field).setAttribute('aria-invalid', 'true');
    setText('problem', error.message);
    return null;
  }
}

export function fillForm(fields: Fields): void {
  for (const name of NAMES) field(name).value = fields[name];
  moveSlider(parseFields(fields).n);
}

/** Calls `onChange` after every change to the form. */
export function connectControls(onChange: (isDragged: boolean) => void): void {
  const form = element<HTMLFormElement>('controls');
  const slider = element<HTMLInputElement>('n-slider');
  slider.oninput = () => {
    field('n').value = String(Number((10 ** slider.valueAsNumber).toPrecision(2)));
    onChange(true);
  };
  form.onchange = (event) => void (event.target !== slider && onChange(false));
  form.onsubmit = (event) => {
    event.preventDefault();
    onChange(false);
  };
}
