// SteinLib's .stp format, and PACE's .gr, which is a part of it.
import { LIMITS } from '../../model/limits.js';
import { words } from '../fields.js';
import type { GraphFile } from '../graph-file.js';
import { type Line, lineError, quoted } from '../text.js';

export const STP_SIGN = /^[ \t"]*(33d32945\b|section[ \t,;|"]+(comments?|graph)[ \t,;|"]*$)/im;

class StpReader {
  private readonly declared = new Map<string, number>();
  private edges = 0;
  private section: string | null = null;

  constructor(private readonly file: GraphFile) {}

  read(): void {
    let last = { number: 1 };
    for (const line of this.file.lines()) {
      last = line;
      const [word = '', ...values] = words(line.text.replace(/#.*/, ''));
      const keyword = word.toLowerCase();
      if (keyword === 'eof') return this.finish(line);
      if (keyword === 'section') this.open(line, values.join(' ').toLowerCase());
      else if (keyword === 'end') this.close(line);
      else if (keyword !== '' && (this.section === 'graph' || this.section === 'terminals'))
        this.entry(line, keyword, values);
      else if (this.section === null && /^[et]$/.test(keyword))
        throw lineError(line, `${word} stands outside its section`);
      else if (keyword !== '33d32945') this.file.skip(line);
    }
    throw lineError(
      last,
      `the file ends ${this.section === null ? 'without EOF' : `inside its ${this.section} section`}: it seems cut short`,
    );
  }

  private open(line: Line, section: string): void {
    if (this.section !== null) throw lineError(line, `the ${this.section} section has no END`);
    if (/^(maximumdegrees?|nodeweights|presolve)$/.test(section))
      throw lineError(line, `the ${section} section describes a problem that hoptree does not solve`);
    this.section = section;
    if (section === 'terminals') this.file.terminals ??= [];
  }

  private close(line: Line): void {
    const [name, found] =
      this.section === 'graph' ? ['edges', this.edges] : [this.section ?? '', this.file.terminals?.length];
    const declared = this.declared.get(name);
    if (declared !== undefined && declared !== found)
      throw lineError(line, `the section lists ${found} ${name}, but declares ${declared}`);
    this.section = null;
  }

  private entry(line: Line, keyword: string, values: string[]): void {
    const { file } = this;
    if (/^a(rcs)?$/.test(keyword)) throw lineError(line, 'directed graphs are not supported');
    if (/^(tp|rootp)$/.test(keyword) || (keyword === 't' && values.length === 2))
      throw lineError(
        line,
        'this is a prize-collecting STP file, a problem that hoptree does not solve; to reach all its terminals, write each "TP v prize" as "T v"',
      );
    if (values.length > (keyword === 'e' ? 3 : 1))
      throw lineError(line, `too many values after ${quoted(keyword.toUpperCase())}`);
    const [first, second, weight] = values;
    if (keyword === 'e') {
      file.addEdge(this.vertex(line, first), this.vertex(line, second), file.numbers.weight(weight, line));
      this.edges++;
    } else if (keyword === 't' && file.terminals) file.terminals.push(this.vertex(line, first));
    else if (keyword === 'root') file.root = this.vertex(line, first);
    else if (/^(nodes|edges|terminals)$/.test(keyword)) {
      const most = keyword === 'edges' ? LIMITS.solveEdges : LIMITS.solveVertices;
      this.declared.set(keyword, file.count(keyword, first, line, most));
    } else throw lineError(line, `${quoted(keyword)} is not known in the ${this.section} section`);
  }

  private vertex(line: Line, text?: string): string {
    const nodes = this.declared.get('nodes');
    if (nodes === undefined) throw lineError(line, 'the Nodes line must come first');
    return this.file.numbered(text, nodes, line);
  }

  private finish(line: Line): void {
    if (this.section !== null) throw lineError(line, `the ${this.section} section has no END`);
    if (!this.file.terminals) this.file.spanAll(this.declared.get('nodes') ?? 0);
  }
}

export function readStp(file: GraphFile): void {
  new StpReader(file).read();
}
