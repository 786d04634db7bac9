import { onResize } from '../dom.js';
import { Player } from '../motion.js';
import type { Layout } from './layout.js';
import { coloursOf, cssColour, darkScheme, type WeightRange } from './palette.js';
import { drawStrokes, freshPen, type Projection } from './pen.js';
import { pieceColours, type Strokes, toStrokes } from './strokes.js';
import type { Tree } from 'hoptree';

export interface Picture {
  tree: Tree;
  layout: Layout;
  range: WeightRange;
  /** How many of the first vertices are roots. Default: one. */
  roots?: number;
  /** Whether each vertex has a dot, in the tree or not. */
  dots?: boolean;
  names?: string[];
}

const MARGIN = 12;
const MARGIN_FOR_NAMES = 36;
const LONGEST_NAME = 14;
const BUBBLE_OPACITY = 0.2;

function placeOf(v: number, { positions }: Layout, project: Projection): [number, number] {
  return project(positions[3 * v], positions[3 * v + 1], 0);
}

/** The largest upright view of the layout that fits. */
function fitted({ positions }: Layout, width: number, height: number, margin: number): Projection {
  const [across, up] = [0, 1].map((axis) => {
    const values = positions.filter((_, at) => at % 3 === axis).sort();
    return { middle: (values[0] + values.at(-1)!) / 2, span: values.at(-1)! - values[0] || 1e-9 };
  });
  const scale = Math.min((width - 2 * margin) / across.span, (height - 2 * margin) / up.span);
  return (x, y) => [width / 2 + scale * (x - across.middle), height / 2 - scale * (y - up.middle)];
}

function drawBubbles(
  pen: CanvasRenderingContext2D,
  { tree, layout }: Picture,
  project: Projection,
  levels: number,
): void {
  if (!layout.bubbles) return;
  const colours = pieceColours(tree);
  const scale = project(1, 0, 0)[0] - project(0, 0, 0)[0];
  for (const { head, radius } of layout.bubbles) {
    if (layout.level[head] > levels) continue;
    pen.fillStyle = cssColour([...colours[head], BUBBLE_OPACITY]);
    pen.beginPath();
    pen.arc(...placeOf(head, layout, project), scale * radius, 0, 2 * Math.PI);
    pen.fill();
  }
}

function drawEdges(pen: CanvasRenderingContext2D, strokes: Strokes, project: Projection, levels: number): void {
  const { upTo } = strokes;
  const whole = Math.floor(levels);
  drawStrokes(pen, strokes, project, [1, upTo[whole]]);
  if (whole < levels) drawStrokes(pen, strokes, project, [upTo[whole], upTo[whole + 1]], levels - whole);
}

function drawVertices(
  pen: CanvasRenderingContext2D,
  { layout, roots = 1, dots, names }: Picture,
  project: Projection,
): void {
  const [[ink], [paper]] = ['--ink', '--paper'].map(coloursOf);
  const vertices = layout.level.length;
  Object.assign(pen, { fillStyle: cssColour(ink), font: `12px ${getComputedStyle(pen.canvas).fontFamily}` });
  Object.assign(pen, { strokeStyle: cssColour(paper), lineWidth: 3, lineJoin: 'round', textAlign: 'center' });
  for (let v = 0; v < (dots ? vertices : roots); v++) {
    const [x, y] = placeOf(v, layout, project);
    pen.beginPath();
    pen.arc(x, y, v < roots ? 4.5 : Math.min(2.5, 26 / Math.sqrt(vertices)), 0, 2 * Math.PI);
    if (v < roots) pen.stroke();
    pen.fill();
    if (!names) continue;
    const name = names[v].length > LONGEST_NAME ? `${names[v].slice(0, LONGEST_NAME - 1)}…` : names[v];
    pen.strokeText(name, x, y - 8);
    pen.fillText(name, x, y - 8);
  }
}

/** One tree, flat on a plain canvas. */
export class FlatView {
  private readonly player = new Player();
  private picture: Picture | null = null;

  constructor(private readonly canvas: HTMLCanvasElement) {
    onResize(canvas, () => this.show(this.picture));
    darkScheme.addEventListener('change', () => this.show(this.picture));
  }

  /** Given a time, the tree grows from its root, and `onLevel` is told of each level as it starts. */
  show(picture: Picture | null, milliseconds: number = 0, onLevel?: (level: number) => void): void {
    this.picture = picture;
    const { canvas } = this;
    if (!picture) return this.player.play(0, () => freshPen(canvas));
    const { tree, layout, range, names } = picture;
    const strokes = toStrokes(tree, layout, range);
    const project = fitted(layout, canvas.clientWidth, canvas.clientHeight, names ? MARGIN_FOR_NAMES : MARGIN);
    this.player.play(milliseconds, (share) => {
      const [pen, levels] = [freshPen(canvas), share * layout.depth];
      drawBubbles(pen, picture, project, levels);
      drawEdges(pen, strokes, project, levels);
      drawVertices(pen, picture, project);
      onLevel?.(Math.ceil(levels));
    });
  }
}
