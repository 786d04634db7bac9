// Turns a laid-out tree into the strokes that a renderer draws.
import { type Layout, walk } from './layout.js';
import { type Colour, coloursOf, heaviness, shadeOf, type WeightRange } from './palette.js';
import type { Tree } from 'hoptree';

/** Start (3), end (3), width, colour (4). A stroke of no length is a vertex. */
export const STROKE_FLOATS = 11;

export interface Strokes {
  data: Float32Array<ArrayBuffer>;
  /** Strokes are in order of level: levels 0 to i take the first upTo[i]. */
  upTo: number[];
}

/** Few enough that a plain canvas can draw many edges with one pen. */
const SHADES = 24;
const ROOT_WIDTH = 8;

/** A colour for each vertex of a spliced tree, which changes from a piece to its parent and to its neighbour. */
export function pieceColours(tree: Tree): Colour[] {
  const heads = new Set(tree.representatives);
  const palette = coloursOf('--pieces');
  const numbers = new Uint8Array(tree.parent.length);
  let next = 0;
  for (const v of walk(tree, -1).order.slice(1)) {
    const above = numbers[tree.parent[v]];
    if (heads.has(v) && ++next % palette.length === above) next++;
    numbers[v] = heads.has(v) ? next % palette.length : above;
  }
  return Array.from(numbers, (number) => palette[number]);
}

/** Heavy edges are wide, strong and on top. In a spliced tree, colour tells the pieces apart instead. */
export function toStrokes(tree: Tree, { positions, level, depth }: Layout, range: WeightRange): Strokes {
  const [ramp, [spliceColour], [ink]] = ['--ramp', '--splice', '--ink'].map(coloursOf);
  const heads = new Set(tree.representatives);
  const pieces = heads.size > 0 ? pieceColours(tree) : null;
  const levels = Array.from({ length: depth + 1 }, (): number[] => []);
  tree.parent.forEach((above, v) => above >= 0 && levels[level[v]].push(v));
  const edges = levels.reduce((sum, vertices) => sum + vertices.length, 0);

  const data = new Float32Array(STROKE_FLOATS * (edges + 1));
  const at = (v: number): Float32Array => positions.subarray(3 * v, 3 * v + 3);
  data.set([...at(0), ...at(0), ROOT_WIDTH, ...ink, 1]);
  let count = 1;
  const upTo = levels.map((vertices) => {
    // Crowded levels get thinner, fainter strokes, so that they do not become one blot.
    const room = 22 / Math.sqrt(Math.max(vertices.length, edges / 4));
    const [width, opacity] = [Math.min(2, Math.max(0.7, room)), Math.max(0.05, room)];
    for (const v of vertices.sort((a, b) => tree.weight[a] - tree.weight[b])) {
      const heavy = Math.round(SHADES * heaviness(tree.weight[v], range)) / SHADES;
      const [strong, wide] = [Math.min(1, opacity * (1 + heavy)), width * (0.75 + 1.6 * heavy ** 2)];
      const look = !pieces
        ? [wide, ...shadeOf(ramp, heavy), strong]
        : heads.has(v)
          ? [wide, ...spliceColour, strong * (0.2 + 0.55 * heavy)]
          : [1.2 * width, ...pieces[v], Math.min(1, 1.5 * opacity)];
      data.set([...at(tree.parent[v]), ...at(v), ...look], STROKE_FLOATS * count++);
    }
    return count;
  });
  return { data, upTo };
}
