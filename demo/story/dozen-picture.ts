// The small tree, hanging from its root above a floor that the bound sets.
import { svg } from '../dom.js';
import { between, easeOut, Player } from '../motion.js';
import { coloursOf, cssColour, darkScheme, heaviness, shadeOf } from '../tree-view/palette.js';
import type { SmallTree } from './lightest-trees.js';

interface Place {
  x: number;
  y: number;
}

interface Scene {
  places: Place[];
  floor: number;
}

const BOX = { width: 380, height: 266, top: 14, bottom: 232 };
const RADIUS = 9.5;
const FLOOR_GAP = 15;
const RANGE = { lightest: 4, heaviest: 150 };
const MILLISECONDS = 260;

export const nameOf = (vertex: number): string => String.fromCharCode(65 + vertex);
export const hundredths = (weight: number): string => (weight / 100).toFixed(2).replace(/^0/, '');

/** Leaves stand evenly apart, and a parent over the middle of its children. Few levels get more room each. */
function sceneOf({ parent }: SmallTree, depth: number, deepest: number): Scene {
  const rowHeight = (BOX.bottom - BOX.top) / between(depth, deepest, 0.13);
  const leafWidth = BOX.width / parent.filter((_, v) => !parent.includes(v)).length;
  const places: Place[] = [];
  let leaves = 0;
  const place = (v: number, level: number): number => {
    const below = parent.flatMap((above, child) => (above === v ? place(child, level + 1) : []));
    const x = below.length > 0 ? (below[0] + below.at(-1)!) / 2 : leafWidth * (leaves++ + 0.5);
    places[v] = { x, y: BOX.top + rowHeight * level };
    return x;
  };
  place(0, 0);
  return { places, floor: BOX.top + rowHeight * depth + FLOOR_GAP };
}

function blend(from: Scene, to: Scene, share: number): Scene {
  return {
    places: from.places.map(({ x, y }, v) => ({
      x: between(x, to.places[v].x, share),
      y: between(y, to.places[v].y, share),
    })),
    floor: between(from.floor, to.floor, share),
  };
}

function marksOf({ places, floor }: Scene, weights: number[][], { parent }: SmallTree, depth: number): SVGElement[] {
  const ramp = coloursOf('--ramp');
  const segment = (u: number, v: number): string => `M${places[u].x},${places[u].y}L${places[v].x},${places[v].y}`;
  const children = [...parent.keys()].slice(1);
  const edge = (v: number): SVGElement => {
    const heavy = heaviness(weights[v][parent[v]], RANGE);
    const stroke = cssColour(shadeOf(ramp, 0.12 + 0.88 * heavy));
    return svg('path', { class: 'edge', d: segment(v, parent[v]), stroke, 'stroke-width': 1.6 + 3 * heavy ** 2 });
  };
  const label = (v: number): SVGElement => {
    const [own, above] = [places[v], places[parent[v]]];
    // Near the child, where a parent's edges are furthest apart. In a star, that is still beside the next child.
    const share = Math.min(0.5, 20 / Math.max(1, own.y - above.y));
    const at = { x: between(own.x, above.x, depth === 1 ? share / 3 : share), y: between(own.y, above.y, share) };
    return svg('text', { class: 'weight', ...at }, hundredths(weights[v][parent[v]]));
  };
  return [
    svg('rect', { class: 'beyond', y: floor, width: BOX.width, height: BOX.height - floor }),
    svg('path', { class: 'floor', d: `M0,${floor}H${BOX.width}` }),
    svg('text', { class: 'limit', x: BOX.width / 2, y: floor + 9 }, `nothing below depth ${depth}`),
    svg('path', {
      class: 'unused',
      d: places.flatMap((_, v) => places.slice(0, v).map((_, u) => segment(u, v))).join(''),
    }),
    ...children.map(edge),
    ...children.map(label),
    ...places.map(({ x, y }, v) =>
      svg(
        'g',
        { class: v === 0 ? 'vertex root' : 'vertex', transform: `translate(${x},${y})` },
        svg('circle', { r: RADIUS }),
        svg('text', {}, nameOf(v)),
      ),
    ),
  ];
}

export class DozenPicture {
  private readonly player = new Player();
  private scene: Scene | null = null;
  private redraw = (): void => undefined;

  constructor(private readonly canvas: SVGSVGElement) {
    canvas.setAttribute('viewBox', `0 0 ${BOX.width} ${BOX.height}`);
    darkScheme.addEventListener('change', () => this.redraw());
  }

  /** The edges change at once, and the vertices glide to their new levels. */
  show(weights: number[][], tree: SmallTree, depth: number, deepest: number): void {
    const [from, to] = [this.scene, sceneOf(tree, depth, deepest)];
    const pairs = tree.parent.slice(1).map((above, i) => `${nameOf(above)}–${nameOf(i + 1)}`);
    this.canvas.setAttribute('aria-label', `The lightest tree of depth at most ${depth}: ${pairs.join(', ')}`);
    this.redraw = () => this.canvas.replaceChildren(...marksOf(this.scene!, weights, tree, depth));
    this.player.play(from ? MILLISECONDS : 0, (share) => {
      this.scene = blend(from ?? to, to, easeOut(share));
      this.redraw();
    });
  }
}
