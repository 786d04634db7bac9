// Cuts a line into fields.
import { dsvFormat } from 'd3-dsv';

export type Splitter = (text: string) => string[] | 'unclosed' | 'malformed';

const OPENED = '"[^"]*(?:""[^"]*)*';

function tidied(fields: string[]): string[] {
  for (let i = 0; i < fields.length; i++) fields[i] = fields[i].trim();
  while (fields.length > 0 && fields[fields.length - 1] === '') fields.pop();
  return fields;
}

/** `split` takes twice as long. */
function cutAt(text: string, separator: string): string[] {
  const fields: string[] = [];
  let start = 0;
  for (let end; (end = text.indexOf(separator, start)) >= 0; start = end + 1) fields.push(text.slice(start, end));
  fields.push(text.slice(start));
  return fields;
}

const cutAtSpaces = (text: string): string[] => (/\t| {2}/.test(text) ? text.split(/[ \t]+/) : cutAt(text, ' '));

/** Fields come trimmed, less the empty ones at the end. Runs of spaces and tabs count as one space. */
export function splitter(separator: string): Splitter {
  const format = dsvFormat(separator);
  const between = `[${separator}]`;
  const padding = separator === '\t' ? ' *' : '[ \t]*';
  const padded = new RegExp(`(^|${between})${padding}(${OPENED}")${padding}(?=${between}|$)`, 'g');
  // The parser takes any text, so broken quotes are looked for first.
  const field = `(?:${OPENED}"|(?! *")[^${separator}]*)`;
  const sound = new RegExp(`^(?:${field}${between})*${field}$`);
  const unclosed = new RegExp(`^(?:${field}${between})* *${OPENED}$`);
  const parse = (line: string, isPadded: boolean = separator !== ' '): ReturnType<Splitter> => {
    if (sound.test(line)) return tidied(format.parseRows(line)[0]);
    if (isPadded) return parse(line.replace(padded, '$1$2'), false);
    return unclosed.test(line) ? 'unclosed' : 'malformed';
  };
  return (text) => {
    if (!text.includes('"')) return separator === ' ' ? cutAtSpaces(text.trim()) : tidied(cutAt(text, separator));
    const line =
      separator === ' '
        ? text.trim().replace(/("[^"]*")|[ \t]+/g, (_, inQuotes?: string) => inQuotes ?? ' ')
        : text.trimEnd();
    const fields = parse(line);
    // R's write.table escapes a quotation mark with a backslash.
    const unescaped = typeof fields === 'string' && line.includes('\\"') && parse(line.replaceAll('\\"', '""'));
    return Array.isArray(unescaped) || (unescaped && fields === 'malformed') ? unescaped : fields;
  };
}

const atCommas = splitter(',');

/** The words of a line in a format that is meant to have spaces, whatever a spreadsheet has put between them. */
export function words(text: string): string[] {
  const line = text.trim();
  if (!/[,;|"]|[^\S ]/.test(line)) return cutAtSpaces(line);
  if (!/[,;|"]/.test(line)) return line.split(/\s+/);
  const cells = /[\s;|]/.test(line) ? null : atCommas(line);
  return (Array.isArray(cells) ? cells : line.split(/[\s;|"]|(?<!\d),|,(?!\d)/)).filter(Boolean);
}
