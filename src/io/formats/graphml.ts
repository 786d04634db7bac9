import { SaxesParser } from 'saxes';
import { InputError } from '../../model/errors.js';
import { type Attribute, chooseAttribute } from '../column-names.js';
import type { GraphFile } from '../graph-file.js';
import { lineError, type Place, quoted } from '../text.js';

export const GRAPHML_SIGN = /(^[ \t"]*|>[ \t]*)<(\w+:)?graphml[\s>]/im;

interface Key extends Attribute {
  /** NetworkX declares a key for each type that an attribute's values have. */
  ids: string[];
  fallback?: string;
}

type Attributes = Partial<Record<string, string>>;

class GraphMlReader {
  private readonly parser = new SaxesParser();
  /** The open elements, outermost first. */
  private readonly path: string[] = [];
  private readonly keys: Key[] = [];
  private key: Key | null = null;
  private weightKey: Key | null = null;
  private edge: { u: string; v: string; isArc: boolean; weight?: string } | null = null;
  /** The text so far, inside an element whose text is wanted. */
  private text: string | null = null;
  private graphs = 0;
  private isDirected = false;
  private linesBefore = 0;

  constructor(private readonly file: GraphFile) {}

  private get place(): Place {
    return { number: this.linesBefore + this.parser.line };
  }

  read(): void {
    const { parser, file } = this;
    const gather = (text: string): void => void (this.text !== null && (this.text += text));
    parser.on('opentag', ({ name, attributes }) => {
      const lowered: Attributes = {};
      for (const key in attributes) lowered[key.toLowerCase()] = attributes[key];
      this.open(name.slice(name.indexOf(':') + 1).toLowerCase(), lowered);
    });
    parser.on('closetag', () => this.close());
    parser.on('text', gather);
    parser.on('cdata', gather);
    parser.on('error', ({ message }) => {
      throw lineError(this.place, `the XML is broken or cut short: ${message.replace(/^[\d:]+ /, '').slice(0, 100)}`);
    });
    let begun = false;
    for (const chunk of file.text.chunks()) {
      // XML allows nothing before its declaration, and that only in lower case. It has served its purpose.
      const before: string = begun ? '' : (/^[^<]*(<\?xml[^>]*>)?/i.exec(chunk)?.[0] ?? '');
      for (const text of before.split('\n').slice(0, -1)) {
        this.linesBefore++;
        if (text.trim() !== '') file.skip({ number: this.linesBefore });
      }
      begun = true;
      parser.write(chunk.slice(before.length));
    }
    parser.close();
    if (this.graphs === 0) throw new InputError('the file has no <graph>');
    file.holds(this.graphs);
  }

  private open(tag: string, attributes: Attributes): void {
    const { file, path } = this;
    const parent = path.at(-1);
    path.push(tag);
    if (tag === 'key' && parent === 'graphml') this.declare(attributes);
    else if (tag === 'default' && parent === 'key') this.text = '';
    else if (tag === 'graph' && parent === 'graphml' && ++this.graphs === 1)
      this.weightKey = chooseAttribute(file, this.keys);
    if (this.graphs !== (file.options.instance ?? 1)) return;

    if (tag === 'graph') this.isDirected = /^directed$/i.test(attributes.edgedefault ?? '');
    if (tag === 'data' && parent === 'edge' && this.weightKey?.ids.includes(attributes.key ?? '')) this.text = '';
    else if (tag === 'graph' && parent !== 'graphml')
      throw lineError(this.place, 'nested graphs are not read; ungroup the nodes, and export again');
    else if (parent !== 'graph') return;
    else if (tag === 'hyperedge') throw lineError(this.place, 'hyperedges are not read: an edge has two ends');
    else if (tag === 'node') file.names.vertex(this.name(attributes, 'id'));
    else if (tag === 'edge') {
      const isArc = attributes.directed === undefined ? this.isDirected : /^(true|1)$/i.test(attributes.directed);
      this.edge = { u: this.name(attributes, 'source'), v: this.name(attributes, 'target'), isArc };
    }
  }

  private declare({
    id = '',
    for: owner = 'all',
    'attr.name': name,
    'attr.type': type = '',
    ...rest
  }: Attributes): void {
    const isOfEdges = /^(edge|all)$/i.test(owner) && !('yfiles.type' in rest);
    this.key = null;
    if (!isOfEdges) return;
    this.key = this.keys.find((key) => key.name === name) ?? {
      ids: [],
      name: name ?? id,
      handle: name ?? id,
      isNumeric: false,
    };
    this.key.isNumeric ||= /^(int|long|float|double)/i.test(type);
    if (this.key.ids.push(id) === 1) this.keys.push(this.key);
  }

  private name(attributes: Attributes, attribute: string): string {
    const name = attributes[attribute]?.trim().normalize();
    if (!name) throw lineError(this.place, `<${this.path.at(-1)}> has no ${attribute}`);
    return name;
  }

  private close(): void {
    const { file, edge, weightKey, text } = this;
    const tag = this.path.pop();
    if (text !== null && (tag === 'default' || tag === 'data')) {
      if (tag === 'default' && this.key) this.key.fallback = text.trim();
      if (tag === 'data' && edge) edge.weight = text.trim();
      this.text = null;
    }
    if (tag !== 'edge' || !edge) return;
    const weight = edge.weight ?? weightKey?.fallback;
    if (weightKey && weight === undefined)
      throw lineError(this.place, `the edge has no ${quoted(weightKey.name)}, and its key has no default`);
    const [u, v] = [file.names.vertex(edge.u), file.names.vertex(edge.v)];
    const value = weightKey ? file.numbers.weight(weight, this.place) : 1;
    file.declaresArcs ||= edge.isArc;
    if (edge.isArc) file.addArc(u, v, value);
    else file.addEdge(u, v, value);
    this.edge = null;
  }
}

export function readGraphMl(file: GraphFile): void {
  new GraphMlReader(file).read();
}
