// Finds the glossary's terms that a page uses before it defines them in bold or links them to the glossary.
import { anchorOf, pageAt } from './pages.js';

/** Terms that are used in more forms than the heading and its plural. "Windows" is the operating system. */
const FORMS = {
  Adapter: [/\badapters?\b/i, /\b(SwiftShader|lavapipe)\b/],
  'Cavity method': [/\bcavity( method)?\b/i],
  Centre: [/\b(centres?|central edge)\b/i],
  'Control variate': [/\bcontrol variates?\b/i],
  Δ: [/Δ/],
  'Dense graph': [/\bdense( graphs?)?\b/i],
  'Greedy tree': [/\bgreedy( trees?)?\b/i],
  Kernel: [/\bkernels?\b/i, /\bdispatch(es)?\b/i],
  'Lazy graph': [/\blazy( graphs?)?\b/i],
  Philox: [/\bPhilox(4x32-10)?/],
  'Spliced tree': [/\bspliced( trees?)?\b/i],
  'Steiner tree': [/\bSteiner( trees?)?\b/],
  Window: [/\b(windows?|Window)\b/],
  'ζ(3)': [/ζ\(3\)/],
};

export const TERMS = pageAt('docs/glossary.md').headings.slice(1);

/** Each has the `term`, the text `node` and the `match` in it. A link to another page explains itself. */
export function unexplainedUses({ nodes }) {
  const isElsewhere = ({ type, url }) => type === 'heading' || (type === 'link' && !url.includes('glossary.md#'));
  const prose = nodes.filter(({ type, ancestors }) => type === 'text' && !ancestors.some(isElsewhere));
  return TERMS.flatMap((term) =>
    (FORMS[term] ?? [new RegExp(`\\b${term.replace(' ', '\\s')}s?\\b`, 'i')]).flatMap((form) => {
      const node = prose.find(({ value }) => form.test(value));
      const explains = ({ type, url }) => type === 'strong' || url?.endsWith(`glossary.md#${anchorOf(term)}`);
      return !node || node.ancestors.some(explains) ? [] : [{ term, node, match: form.exec(node.value) }];
    }),
  );
}
