// What NetworkX's write_edgelist writes by default: two names, and a Python dictionary of attributes.
import { chooseAttribute, endPairs, weightRank } from '../column-names.js';
import { words } from '../fields.js';
import type { GraphFile } from '../graph-file.js';
import { isNumber } from '../numbers.js';
import { type Line, lineError, quoted } from '../text.js';

const EDGE_LINE = /^(?![ \t]*#)[^\n{]*[ \t,;|]"?\{(\}|['"]{1,3}[^'"\n]*['"]{1,3}[:,; \t][^\n]*\})[ \t,;"]*$/;

const SAMPLE_EDGES = 1000;
const TOKEN = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[[({]|[\])}]|[:,]|[^'"[\](){}:,]+/g;

/** Whether a line ends with a dictionary of attributes, or most end with an empty one. */
export function isNetworkX(start: string): boolean {
  const lines = start.split('\n', SAMPLE_EDGES).filter((line) => /[^\s,;]/.test(line) && !/^\s*#/.test(line));
  const edges = lines.filter((line) => EDGE_LINE.test(line));
  // With a header, names that end in {} are likelier than edges that have no attributes.
  const isHeaded = (): boolean =>
    lines.slice(0, 3).some((line) => !line.includes('{') && endPairs(words(line).slice(0, 9))[0]?.sure);
  return (
    edges.length > 0 &&
    (edges.some((line) => !line.includes('{}')) || (2 * edges.length >= lines.length - 2 && !isHeaded()))
  );
}

/** The dictionary's own entries. NumPy's scalars print as np.float64(1.5). */
function attributesOf(dictionary: string): Map<string, string> {
  const entries = new Map<string, string>();
  const bare = (text: string): string =>
    text
      .trim()
      .replace(/^(?:np\.\w+|Decimal)\((.*)\)$/, '$1')
      .replace(/^['"]|['"]$/g, '');
  let [depth, key, text] = [0, '', ''];
  for (const token of `${dictionary},`.match(TOKEN) ?? []) {
    if (depth === 0 && token === ':') [key, text] = [bare(text), ''];
    else if (depth === 0 && token === ',') {
      if (key !== '') entries.set(key, bare(text));
      key = text = '';
    } else {
      if ('[({'.includes(token)) depth++;
      else if ('])}'.includes(token)) depth--;
      text += token;
    }
  }
  return entries;
}

function endsOf(text: string): string[] {
  // The vertices of a grid are tuples, which hold commas and spaces.
  const tuples = /^(\([^()]*\))[\s,;|]+(\([^()]*\))[\s,;|]*$/.exec(text.trim());
  if (tuples) return tuples.slice(1);
  const cut = (separator: string | RegExp): string[] =>
    text
      .split(separator)
      .map((name) => name.trim())
      .filter(Boolean);
  const separator = /[\t,;|]$/.exec(text.replace(/(?<! ) +$/, ''))?.[0];
  return text.includes('"') ? words(text) : cut(separator ?? /[ \t]/);
}

function* edgesOf(
  file: GraphFile,
  skip: (line: Line) => void,
): Generator<{ line: Line; ends: string[]; attributes: Map<string, string> }> {
  let begun = false;
  for (const line of file.lines()) {
    const [open, close] = [line.text.indexOf('{'), line.text.lastIndexOf('}')];
    const isComment = /^\s*#/.test(line.text) && (file.options.comments !== false || open < 0);
    if (isComment || (!begun && open < 0) || words(line.text).length === 0) {
      skip(line);
      continue;
    }
    begun = true;
    if (open < 0 || close < open)
      throw lineError(line, `expected two vertices and their attributes in braces, got ${quoted(line.text)}`);
    const ends = endsOf(line.text.slice(0, open).replace(/"$/, ''));
    if (ends.length !== 2)
      throw lineError(
        line,
        `expected two vertices, got ${ends.length}; if names hold spaces, write with delimiter=","`,
      );
    yield { line, ends, attributes: attributesOf(line.text.slice(open + 1, close)) };
  }
}

export function readNetworkX(file: GraphFile): void {
  const numeric = new Map<string, boolean>();
  let sampled = 0;
  for (const { attributes } of edgesOf(file, () => undefined)) {
    for (const [name, value] of attributes) numeric.set(name, numeric.get(name) || isNumber(value));
    if (++sampled === SAMPLE_EDGES) break;
  }
  const chosen = chooseAttribute(
    file,
    [...numeric].map(([name, isNumeric]) => ({ name, handle: name, isNumeric })),
  );
  const skip = (line: Line): void => {
    file.skip(line);
    if (line.text.includes('{') && file.options.comments === undefined)
      file.notice('edges that start with # are skipped as comments; if # starts a name, give --comments no');
  };
  for (const { line, ends, attributes } of edgesOf(file, skip)) {
    if (!chosen && !file.options.columns && [...attributes.keys()].some((name) => weightRank(name) >= 0))
      throw lineError(line, 'this edge has a weight, and the first ones have none');
    file.addArc(
      file.names.vertex(ends[0]),
      file.names.vertex(ends[1]),
      chosen ? file.numbers.weight(attributes.get(chosen.name), line) : 1,
    );
  }
}
