// SteinLib's .stp format, and PACE's .gr, which is a part of it.
import { LIMITS } from '../../model/limits.js';
import { words } from '../fields.js';
import type { GraphFile } from '../graph-file.js';
import { type Line, lineError, quoted } from '../text.js';

export const STP_SIGN = /^[ \t"]*(33d32945\b|section[ \t,;|"]+(comments?|graph)[ \t,;|"]*$)/im;

/** Keywords and sections of other problems. */
const OTHER_PROBLEMS: [RegExp, string][] = [
  [/^(budget|profitablevertices|pv)$/, 'a problem with a budget'],
  [/^(maximumdegrees?|md)$/, 'a problem with bounded degrees'],
  [/^(nodeweights|nw)$/, 'a problem with weights on its vertices'],
  [/^presolve$/, 'a problem that has been presolved'],
];

function refuseOtherProblem(line: Line, word: string): void {
  const other = OTHER_PROBLEMS.find(([sign]) => sign.test(word));
  if (other) throw lineError(line, `this STP file states ${other[1]}, which hoptree does not solve`);
}

class StpReader {
  private readonly declared = new Map<string, number>();
  private readonly found = { edges: 0, arcs: 0, terminals: 0 };
  private hopLimit: Line | null = null;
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
      else if (this.section === null && /^([aet]|tp)$/.test(keyword))
        throw lineError(line, `${word} stands outside its section`);
      else if (keyword === 'problem' && /maximum[- ](node )?weight/i.test(line.text))
        refuseOtherProblem(line, 'nodeweights');
      else if (keyword !== '33d32945') this.file.skip(line);
    }
    throw lineError(
      last,
      `the file ends ${this.section === null ? 'without EOF' : `inside its ${this.section} section`}: ` +
        'it seems cut short',
    );
  }

  private open(line: Line, section: string): void {
    if (this.section !== null) throw lineError(line, `the ${this.section} section has no END`);
    refuseOtherProblem(line, section);
    this.section = section;
    if (section === 'terminals') this.file.terminals ??= [];
  }

  private close(line: Line): void {
    const { edges, arcs, terminals } = this.found;
    // Some files count their arcs under Edges, and some count the root among their prizes.
    const graph: Record<string, number> = this.declared.has('arcs') ? { edges, arcs } : { edges: edges + arcs };
    for (const [name, found] of Object.entries<number>(
      this.section === 'graph' ? graph : this.section === 'terminals' ? { terminals } : {},
    )) {
      const declared = this.declared.get(name) ?? found;
      const isRootCounted =
        name === 'terminals' && this.file.prizes && this.file.root !== null && declared === found + 1;
      if (declared !== found && !isRootCounted)
        throw lineError(line, `the section lists ${found} ${name}, but declares ${declared}`);
    }
    this.section = null;
  }

  private entry(line: Line, keyword: string, values: string[]): void {
    const { file } = this;
    const isEdge = keyword === 'e' || keyword === 'a';
    if (!isEdge)
      refuseOtherProblem(
        line,
        keyword === 't' && values.length === 2 && values[1].startsWith('-') ? 'nodeweights' : keyword,
      );
    if (values.length > (isEdge ? 3 : /^tp?$/.test(keyword) ? 2 : 1))
      throw lineError(line, `too many values after ${quoted(keyword.toUpperCase())}`);
    const [first, second, third] = values;
    if (isEdge) {
      const [u, v] = [file.names.vertex(this.vertex(line, first)), file.names.vertex(this.vertex(line, second))];
      const weight = file.numbers.weight(third, line);
      if (keyword === 'a') file.addArc(u, v, weight);
      else file.addEdge(u, v, weight);
      this.found[keyword === 'a' ? 'arcs' : 'edges']++;
    } else if (/^tp?$/.test(keyword) && file.terminals) {
      const name = this.vertex(line, first);
      this.found.terminals++;
      if (keyword === 't' && second === undefined) file.terminals.push(name);
      else if (file.prizes?.has(name)) throw lineError(line, `vertex ${name} has a prize already`);
      else (file.prizes ??= new Map()).set(name, file.numbers.prize(second, line));
    } else if (/^rootp?$/.test(keyword)) file.root = this.vertex(line, first);
    else if (keyword === 'hoplimit') this.hopLimit = line;
    else if (/^(nodes|edges|arcs|terminals)$/.test(keyword)) {
      const most = /^(edges|arcs)$/.test(keyword) ? LIMITS.solveEdges : LIMITS.solveVertices;
      this.declared.set(keyword, file.count(keyword, first, line, most));
    } else throw lineError(line, `${quoted(keyword)} is not known in the ${this.section} section`);
  }

  private vertex(line: Line, text?: string): string {
    const nodes = this.declared.get('nodes');
    if (nodes === undefined) throw lineError(line, 'the Nodes line must come first');
    return this.file.numberedName(text, nodes, line);
  }

  private finish(line: Line): void {
    if (this.section !== null) throw lineError(line, `the ${this.section} section has no END`);
    const { file, hopLimit } = this;
    // A budget, which is the greater obstacle, may follow this line.
    if (hopLimit)
      throw lineError(hopLimit, "a HopLimit is not read; remove the line, and bound the tree's depth instead");
    const n = this.declared.get('nodes') ?? 0;
    if (file.terminals) file.declareVertices(n);
    else file.spanAll(n);
    file.declaresArcs = this.found.arcs > 0;
  }
}

export function readStp(file: GraphFile): void {
  new StpReader(file).read();
}
