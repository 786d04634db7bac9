// Step 5's controls. The fields have the names of `hoptree solve`'s options, and the library checks their values.
import { fromShellWord, listIn } from '../../src/charts/wording.js';
import type { Question } from '../compute/messages.js';
import { element } from '../dom.js';
import { onChosen } from './own-file.js';
import { type Setting, settingsIn } from './own-hints.js';
import { InputError, type ReadOptions } from 'hoptree';

const WHOLE = { pattern: /^\d+$/, name: 'a whole number' };
const REAL = { pattern: /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i, name: 'a number such as 12.5' };

function numberIn(name: string, text: string, kind: typeof WHOLE): number {
  if (kind.pattern.test(text)) return Number(text);
  throw new InputError(`${name} must be ${kind.name}, not “${text}”`);
}

export class OwnOptions {
  private readonly form = element<HTMLFormElement>('own-options');
  private readonly slider = element<HTMLInputElement>('own-slider');
  private readonly bound = element<HTMLInputElement>('own-bound');
  private readonly boundName = element<HTMLSelectElement>('own-bound-name');
  prizes: File | undefined;

  /** After most changes the file must be read again. */
  constructor(private readonly onChange: (mustRead: boolean) => void) {
    const { form, slider, bound, boundName } = this;
    slider.oninput = () => {
      bound.value = slider.value;
      onChange(false);
    };
    bound.onchange = () => {
      slider.value = bound.value.trim();
      onChange(false);
    };
    boundName.onchange = () => {
      const [roots, hasNone] = [this.field('roots')!, boundName.value === 'diameter'];
      const mustRead = roots.disabled !== hasNone && roots.value !== '';
      roots.disabled = hasNone;
      slider.disabled = bound.disabled = boundName.value === 'none';
      onChange(mustRead);
    };
    form.onchange = ({ target }) => {
      const field = target as HTMLInputElement;
      const pasted = this.settingsFor(field.value);
      if (pasted.length === 0) return onChange(true);
      field.value = '';
      this.follow(pasted);
    };
    onChosen(this.field('prizes')!, (file) => {
      this.setPrizes(file);
      onChange(true);
    });
    element('own-no-prizes').onclick = () => {
      this.field('prizes')!.focus();
      this.setPrizes(undefined);
      onChange(true);
    };
  }

  reset(): void {
    this.form.reset();
    this.setPrizes(undefined);
  }

  /** Those of a hint such as `--skip 2 --columns 1,3`, and none of any other text. */
  settingsFor(text: string): Setting[] {
    const settings = settingsIn(text);
    return settings.every(({ name }) => this.field(name)) ? settings : [];
  }

  /** Fills in a hint's fields, and leads the visitor to the last. A hint with no value only leads there. */
  follow(settings: Setting[]): void {
    this.form.closest('details')!.open = true;
    let hasChanged = false;
    for (const { name, value } of settings) {
      const field = this.field(name)!;
      field.focus();
      if (field.type === 'checkbox') field.checked = true;
      else if (value !== undefined && field.type !== 'file') field.value = value;
      else continue;
      hasChanged = true;
    }
    if (hasChanged) this.onChange(true);
  }

  get reading(): ReadOptions {
    const word = (name: string): string | undefined => fromShellWord(this.text(name)) || undefined;
    const parsed = <Value>(name: string, parse: (text: string) => Value): Value | undefined =>
      word(name) === undefined ? undefined : parse(word(name)!);
    const asTyped = ['format', 'separator', 'decimal', 'encoding', 'zero', 'names'].map((name) => [name, word(name)]);
    return {
      ...(Object.fromEntries(asTyped) as ReadOptions),
      columns: parsed('columns', (text) => listIn('--columns', text)),
      nameColumn: word('name-column'),
      skip: parsed('skip', (text) => numberIn('--skip', text, WHOLE)),
      instance: parsed('instance', (text) => numberIn('--instance', text, WHOLE)),
      comments: parsed('comments', (text) => text === 'yes'),
      directed: this.isOn('directed'),
      maximise: this.isOn('maximise'),
      roots: this.text('roots') || undefined,
      prizes: this.prizes,
    };
  }

  get question(): Question {
    const [name, longest] = [this.boundName.value, this.text('max-link')];
    return {
      ...(name !== 'none' && { [name]: numberIn(`the ${name}`, this.bound.value.trim(), WHOLE) }),
      maxLink: longest === '' ? null : numberIn('the longest link', longest, REAL),
      directed: this.isOn('directed'),
      maximise: this.isOn('maximise'),
      forest: this.isOn('forest'),
      skipUnreachable: this.isOn('skip-unreachable'),
    };
  }

  private field(name: string): HTMLInputElement | null {
    return this.form.elements.namedItem(name) as HTMLInputElement | null;
  }

  private text(name: string): string {
    const { disabled, value } = this.field(name)!;
    return disabled ? '' : value.trim();
  }

  private isOn(name: string): boolean {
    return this.field(name)!.checked;
  }

  private setPrizes(file: File | undefined): void {
    this.prizes = file;
    Object.assign(element('own-no-prizes'), { hidden: !file, textContent: `Remove ${file?.name ?? ''}` });
  }
}
