// The commands and programs on a page, and the output that it shows for them.
// A `text` block is the output of the block before it. Marked `stderr`, it is that stream; marked `error`, the command
// must also exit with code 2. In it, "…" stands for anything: for whole lines if it is alone on one.

const PROGRAM_NAMES = /^(hoptree|npx|npm|node|deno|python3?|sbatch|bash|sh|git|rsvg-convert) |^(\.ci|scripts)\/\S+$/;

function blockExample({ lang, value }, next) {
  const isShown = next?.type === 'code' && next.lang === 'text';
  const shown = isShown ? { text: next.value, stream: next.meta ?? 'stdout' } : undefined;
  if (lang === 'js') return { steps: [value], shown };
  return { steps: value.split('\n').map((line) => line.replace(/\s+# .*/, '')), shown };
}

/** Each has `steps`, which are lines for a shell or one program, and perhaps what is `shown` of their output. */
export function examplesOf({ path, nodes }) {
  return nodes.flatMap((node) => {
    const text = node.value?.replace(/\s+/g, ' ');
    if (node.ancestors.some(({ type }) => type === 'link')) return [];
    if (node.type === 'inlineCode') return PROGRAM_NAMES.test(text) ? { steps: [text], isInline: true } : [];
    if (node.type !== 'code') return [];
    const siblings = node.ancestors.at(-1).children;
    const at = siblings.findIndex(({ position }) => position === node.position);
    const isRunnable = (block) => ['sh', 'js'].includes(block?.lang);
    if (isRunnable(node)) return blockExample(node, siblings[at + 1]);
    if (node.lang === 'text' && isRunnable(siblings[at - 1])) return [];
    throw new Error(`${path}:${node.position.start.line}: this block is neither sh nor js, nor the output of one`);
  });
}

const withoutMachine = (text) =>
  text
    .replace(/\b\d[\d.,]* m?s\b/g, 'TIME')
    .replace(/^(CPU \(.*|WebGPU on .*)$/gm, 'ADAPTER')
    .trimEnd();

/** Whether a page's text is a fair copy of the output, times and adapter aside. */
export function showsOutput(shown, output) {
  const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const lines = withoutMachine(shown)
    .split('\n')
    .map((line) => (line === '…' ? '(?:.*\\n)+?' : `${line.split('…').map(literal).join('.*')}\\n`));
  return new RegExp(`^${lines.join('')}$`).test(`${withoutMachine(output)}\n`);
}
