// The DIMACS challenges' graphs: "p sp" with arcs, and "p edge" with edges. PACE's "p tw" leaves out the "e".
import { InputError } from '../../model/errors.js';
import { LIMITS } from '../../model/limits.js';
import { words } from '../fields.js';
import type { GraphFile } from '../graph-file.js';
import { DIGITS } from '../numbers.js';
import { type Line, lineError, quoted } from '../text.js';

export const DIMACS_SIGN =
  /^[ \t"]*p[ \t,;|"]+(aux[ \t,;|"]+sp\b|(sp|edges?|col|clq|tw|td|ds|max|min|asn|mat|cnf)([ \t,;|"]+\d+){2})/im;

function readProblem(file: GraphFile, line: Line, [kind = '', nodes, edges]: string[]): { n: number; m: number } {
  if (!/^(sp|edges?|col|clq|tw|td|ds|mat)$/i.test(kind))
    throw lineError(
      line,
      `a DIMACS ${quoted(kind)} file is not read; give a "p sp" or "p edge" graph, or an edge list`,
    );
  return {
    n: file.count('the number of vertices', nodes, line, LIMITS.solveVertices),
    m: file.count('the number of edges', edges, line, LIMITS.solveEdges),
  };
}

export function readDimacs(file: GraphFile): void {
  let size: { n: number; m: number } | null = null;
  let [found, width, hasArcs] = [0, 0, false];
  for (const line of file.lines()) {
    const fields = words(line.text);
    const keyword = DIGITS.test(fields[0]) ? 'e' : (fields.shift() ?? 'c').toLowerCase();
    if (keyword === 'p' && !size) size = readProblem(file, line, fields);
    else if (keyword === 'c' || /^[#%]/.test(keyword) || !size) file.skip(line);
    else if (keyword !== 'a' && keyword !== 'e')
      throw lineError(line, `expected an "a" or "e" line of a DIMACS graph, got ${quoted(line.text)}`);
    else {
      if (found++ === 0) width = keyword === 'a' || fields.length > 2 ? 3 : 2;
      if (fields.length > width) throw lineError(line, `expected ${width} values, got ${fields.length}`);
      const [u, v] = [file.numbered(fields[0], size.n, line), file.numbered(fields[1], size.n, line)];
      const weight = width === 3 ? file.numbers.weight(fields[2], line) : 1;
      if (keyword === 'a') file.addArc(u, v, weight);
      else file.addEdge(u, v, weight);
      hasArcs ||= keyword === 'a';
    }
  }
  if (!size) throw new InputError('a DIMACS file needs a line such as "p sp 8 30"');
  // Some colouring files count each edge in both directions.
  if (found !== size.m && (hasArcs || 2 * found !== size.m))
    throw new InputError(`the file lists ${found} ${hasArcs ? 'arcs' : 'edges'}, but declares ${size.m}`);
  if (found !== size.m) file.notice(`the file declares ${size.m} edges and lists half as many; it may be cut short`);
  file.declaresArcs = hasArcs;
  file.columns = ['u', 'v', 'weight'].slice(0, width);
  file.spanAll(size.n);
}
