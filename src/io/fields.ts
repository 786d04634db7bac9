// Cuts a line into fields.
import Papa from 'papaparse';

export type Splitter = (text: string) => string[] | 'unclosed' | 'malformed';

function tidied(fields: string[]): string[] {
  for (let i = 0; i < fields.length; i++) fields[i] = fields[i].trim();
  while (fields.length > 0 && fields[fields.length - 1] === '') fields.pop();
  return fields;
}

/** Fields come trimmed, less the empty ones at the end. Runs of spaces and tabs count as one space. */
export function splitter(separator: string): Splitter {
  const parser = new Papa.Parser({ delimiter: separator, newline: '\n' });
  const spaceBeforeQuote = new RegExp(`(^|[${separator}]) +"`, 'g');
  const parse = (line: string): ReturnType<Splitter> => {
    const { data, errors } = parser.parse(line, 0, false) as Papa.ParseResult<string[]>;
    if (errors.length > 0) return errors[0].code === 'MissingQuotes' ? 'unclosed' : 'malformed';
    return tidied(data[0]);
  };
  return (text) => {
    if (!text.includes('"')) return separator === ' ' ? text.trim().split(/[ \t]+/) : tidied(text.split(separator));
    const line =
      separator === ' '
        ? text.trim().replace(/("[^"]*")|[ \t]+/g, (_, inQuotes?: string) => inQuotes ?? ' ')
        : text.trimEnd().replace(spaceBeforeQuote, '$1"');
    const fields = parse(line);
    // R's write.table escapes a quotation mark with a backslash.
    return typeof fields === 'string' && line.includes('\\"') ? parse(line.replaceAll('\\"', '""')) : fields;
  };
}

const atCommas = splitter(',');

/** The words of a line in a format that is meant to have spaces, whatever a spreadsheet has put between them. */
export function words(text: string): string[] {
  const line = text.trim();
  if (!/[,;|"]/.test(line)) return line.split(/\s+/);
  const cells = /[\s;|]/.test(line) ? null : atCommas(line);
  return (Array.isArray(cells) ? cells : line.split(/[\s;|"]|(?<!\d),|,(?!\d)/)).filter(Boolean);
}
