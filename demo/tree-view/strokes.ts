// Turns a laid-out tree into the strokes that the renderer draws.
import { rgb } from 'd3-color';
import { interpolateViridis } from 'd3-scale-chromatic';
import { TREE_STYLES } from '../../src/charts/style.js';
import type { Layout } from './layout.js';
import type { Tree } from 'hoptree';

/** Start (3), end (3), width, colour (4). */
export const STROKE_FLOATS = 11;

export interface Strokes {
  data: Float32Array<ArrayBuffer>;
  /** Strokes are in order of level: levels 0 to i take the first upTo[i]. */
  upTo: number[];
}

export interface Palette {
  lightest: number;
  heaviest: number;
  dark: boolean;
}

const SHADES = 64;

/** Viridis, less the end that would vanish against the page. */
export function ramp(share: number, dark: boolean): string {
  return interpolateViridis(dark ? 0.25 + 0.75 * share : 0.88 * share);
}

function channels(colour: string): number[] {
  const { r, g, b } = rgb(colour);
  return [r / 255, g / 255, b / 255];
}

export function toStrokes(
  tree: Tree,
  { positions, level, depth }: Layout,
  { lightest, heaviest, dark }: Palette,
): Strokes {
  const shades = Array.from({ length: SHADES + 1 }, (_, shade) => channels(ramp(shade / SHADES, dark)));
  const spliceColour = channels(TREE_STYLES.spliced.colour);
  const spliced = new Set(tree.representatives);
  const levels = Array.from({ length: depth + 1 }, (): number[] => []);
  tree.parent.forEach((above, v) => above >= 0 && levels[level[v]].push(v));
  const edges = levels.reduce((sum, vertices) => sum + vertices.length, 0);

  const data = new Float32Array(STROKE_FLOATS * (edges + 1));
  const at = (v: number): Float32Array => positions.subarray(3 * v, 3 * v + 3);
  data.set([...at(0), ...at(0), 7, ...channels(dark ? '#fff' : '#000'), 1]);
  let count = 1;
  const upTo = levels.map((vertices) => {
    // Crowded levels get thinner, fainter strokes, so that they do not become one blot.
    const crowd = Math.max(vertices.length, edges / 6);
    const [width, opacity] = [
      Math.min(2.2, Math.max(0.8, 22 / Math.sqrt(crowd))),
      Math.min(0.95, Math.max(0.05, 22 / Math.sqrt(crowd))),
    ];
    for (const v of vertices) {
      const share = Math.log(tree.weight[v] / lightest) / Math.log(heaviest / lightest);
      const look = spliced.has(v)
        ? [1.6 * width, ...spliceColour, Math.min(1, 1.5 * opacity)]
        : [width, ...shades[Math.round(SHADES * Math.min(1, Math.max(0, share || 0)))], opacity];
      data.set([...at(tree.parent[v]), ...at(v), ...look], STROKE_FLOATS * count++);
    }
    return count;
  });
  return { data, upTo };
}
