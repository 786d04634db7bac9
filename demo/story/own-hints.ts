// The library's messages suggest options of the command line. Here each suggestion is a button.
import { asFlags, fromShellWord } from '../../src/charts/wording.js';
import { html } from '../dom.js';
import { capitalised } from '../words.js';

export interface Setting {
  name: string;
  value?: string;
}

interface Follower {
  settingsFor(hint: string): Setting[];
  follow(settings: Setting[]): void;
}

const FLAG = '--[a-z][a-z-]*';
/** Quoted as for a shell, or bare. A bare one may be the last word of a sentence. */
const VALUE = String.raw`'(?:'\\''|[^'])*'|"[^"]*"|(?!--)[^\s;]+?(?=\. [A-Z]|[\s;]|$)`;
const OPTION = `${FLAG}(?: +(?:${VALUE}))?`;
const OPTIONS = `${OPTION}(?: +${OPTION})*`;
/** A file's own words stand in quotes, and are no hint. A flag has a value only where it is offered. */
const QUOTE_OR_HINT = new RegExp(String.raw`("(?:[^"\\]|\\.)*"|(?<=\b(?:give|as in|as with|or) )${OPTIONS}|${FLAG})`);

/** A field takes a pair of quotes off too, so a value that starts and ends with its own keeps the shell's. */
function forField(word: string): string {
  const value = fromShellWord(word);
  return fromShellWord(value) === value ? value : word;
}

/** None unless the text is options and nothing else. */
export function settingsIn(text: string): Setting[] {
  if (!new RegExp(`^${OPTIONS}$`).test(text.trim())) return [];
  return Array.from(text.matchAll(new RegExp(`(${FLAG})(?: +(${VALUE}))?`, 'g')), ([, flag, value]) => ({
    name: flag.slice(2),
    value: value && forField(value),
  }));
}

/** The message as text and buttons. */
export function withHints(message: string, follower: Follower): (Node | string)[] {
  const parts = capitalised(asFlags(message))
    .split(QUOTE_OR_HINT)
    .map((part) => {
      const settings = follower.settingsFor(part);
      if (settings.length === 0) return part;
      const button = html('button', { class: 'hint' }, part);
      button.onclick = () => follower.follow(settings);
      return button;
    });
  // A full stop would be copied with a command.
  return message.includes('python3 -c "') ? parts : [...parts, '. '];
}
