// SteinLib's .stp format, and PACE's .gr, which is a part of it.
import { formatCount } from '../model/checks.js';
import { LIMITS } from '../model/limits.js';
import type { GraphFile } from './graph-file.js';
import { type Line, lineError } from './text.js';
import { type DecimalMark, readWeights, type WeightField } from './weights.js';

export function isStp(lines: Line[]): boolean {
  return lines.slice(0, 200).some(({ text }) => /^\s*(33d32945\b|section\s+(comments?|graph)\s*$)/i.test(text));
}

class StpReader {
  private readonly edges: (WeightField & { u: string; v: string })[] = [];
  private readonly declared = new Map<string, number>();
  private terminals: string[] | null = null;
  private root: string | null = null;
  private section: string | null = null;

  read(lines: Line[], decimal?: DecimalMark): GraphFile {
    for (const line of lines) {
      const [word, ...values] = line.text.replace(/#.*/, '').trim().split(/\s+/);
      const keyword = word.toLowerCase();
      if (keyword === 'eof') return this.finish(line, decimal);
      if (keyword === 'section') this.open(line, values.join(' ').toLowerCase());
      else if (keyword === 'end') this.close(line);
      else if (keyword !== '' && (this.section === 'graph' || this.section === 'terminals'))
        this.entry(line, keyword, values);
      else if (this.section === null && /^[et]$/.test(keyword))
        throw lineError(line, `${word} stands outside its section`);
    }
    throw lineError(
      lines[lines.length - 1],
      `the file ends ${this.section === null ? 'without EOF' : `inside its ${this.section} section`}: it seems cut short`,
    );
  }

  private open(line: Line, section: string): void {
    if (this.section !== null) throw lineError(line, `the ${this.section} section has no END`);
    if (/^(maximumdegrees?|nodeweights|presolve)$/.test(section))
      throw lineError(line, `the ${section} section describes a problem that hoptree does not solve`);
    this.section = section;
    if (section === 'terminals') this.terminals ??= [];
  }

  private close(line: Line): void {
    const [name, found] =
      this.section === 'graph' ? ['edges', this.edges.length] : [this.section ?? '', this.terminals?.length];
    const declared = this.declared.get(name);
    if (declared !== undefined && declared !== found)
      throw lineError(line, `the section lists ${found} ${name}, but declares ${declared}`);
    this.section = null;
  }

  private entry(line: Line, keyword: string, values: string[]): void {
    if (/^a(rcs)?$/.test(keyword)) throw lineError(line, 'directed graphs are not supported');
    if (values.length > (keyword === 'e' ? 3 : 1))
      throw lineError(line, `too many values after ${keyword.toUpperCase()}`);
    const [first = '', second = '', weight = ''] = values;
    if (keyword === 'e')
      this.edges.push({ number: line.number, u: this.vertex(line, first), v: this.vertex(line, second), weight });
    else if (keyword === 't' && this.terminals) this.terminals.push(this.vertex(line, first));
    else if (keyword === 'root') this.root = this.vertex(line, first);
    else if (/^(nodes|edges|terminals)$/.test(keyword)) {
      const most = keyword === 'edges' ? LIMITS.solveEdges : LIMITS.solveVertices;
      if (!/^\d+$/.test(first) || Number(first) > most)
        throw lineError(
          line,
          `${keyword} must be a count of at most ${formatCount(most)}, got ${JSON.stringify(first)}`,
        );
      this.declared.set(keyword, Number(first));
    } else throw lineError(line, `${JSON.stringify(keyword)} is not known in the ${this.section} section`);
  }

  private vertex(line: Line, text: string): string {
    const nodes = this.declared.get('nodes');
    if (nodes === undefined) throw lineError(line, 'the Nodes line must come first');
    if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= nodes) return String(Number(text));
    throw lineError(
      line,
      text === '' ? 'a vertex is missing' : `a vertex must be a number from 1 to ${nodes}, got ${JSON.stringify(text)}`,
    );
  }

  private finish(line: Line, decimal?: DecimalMark): GraphFile {
    if (this.section !== null) throw lineError(line, `the ${this.section} section has no END`);
    const weights = readWeights(this.edges, false, decimal);
    return {
      edges: this.edges.map(({ u, v }, i) => ({ u, v, weight: weights[i] })),
      terminals: this.terminals ?? Array.from({ length: this.declared.get('nodes') ?? 0 }, (_, i) => String(i + 1)),
      root: this.root,
    };
  }
}

export function readStp(lines: Line[], decimal?: DecimalMark): GraphFile {
  return new StpReader().read(lines, decimal);
}
