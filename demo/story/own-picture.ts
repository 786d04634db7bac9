// A solved tree as a picture: points where they lie, and any other graph round its root.
import type { Picture } from '../tree-view/flat-view.js';
import { discLayout, type Layout } from '../tree-view/layout.js';
import { weightRange } from '../tree-view/palette.js';
import type { Point, SolveResult, Tree } from 'hoptree';

const MOST_NAMED = 40;
const MOST_DOTTED = 3000;

/** Places on the Earth are measured east of the first, so that a set across the date line stays together. */
function flattened(points: Point[]): number[][] {
  const [first] = points;
  return points.map((point) => {
    if ('x' in point) return 'x' in first ? [point.x - first.x, point.y - first.y] : [];
    const { latitude, longitude } = first as typeof point;
    const east = ((point.longitude - longitude + 900) % 360) - 180;
    return [east * Math.max(0.3, Math.cos((latitude * Math.PI) / 180)), point.latitude - latitude];
  });
}

/** Scaled first, since a layout's numbers have less range than a file's. */
function mapLayout(layout: Layout, points: Point[]): Layout {
  const places = flattened(points);
  const reach = places.reduce((most, [x, y]) => Math.max(most, Math.abs(x), Math.abs(y)), 0) || 1;
  return { ...layout, positions: Float32Array.from(places.flatMap(([x, y]) => [x / reach, y / reach, 0])) };
}

/** Several trees are laid out as the branches of one, whose middle is then left out. */
function forestLayout({ parent, weight }: Tree, roots: number): Layout {
  if (roots === 1) return discLayout({ parent, weight });
  const joined = Int32Array.from([-1, ...parent], (above, v) => (v === 0 || (v > roots && above < 0) ? -1 : above + 1));
  const { positions, level, depth } = discLayout({ parent: joined, weight });
  return {
    positions: positions.slice(3),
    level: level.slice(1).map((each) => Math.max(0, each - 1)),
    depth: depth - 1,
  };
}

export function pictureOf({ edges, roots }: SolveResult, points: Point[] | null): Picture {
  const everyName = [...roots, ...edges.map(({ v }) => v), ...(points ?? []).map(({ name }) => name)];
  const names = [...new Set(everyName.map(String))];
  const numbers = new Map(names.map((name, v) => [name, v]));
  const numberOf = (name: unknown): number => numbers.get(String(name))!;
  const tree = { parent: new Int32Array(names.length).fill(-1), weight: new Float64Array(names.length) };
  for (const { u, v, weight } of edges) [tree.parent[numberOf(v)], tree.weight[numberOf(v)]] = [numberOf(u), weight];
  const disc = forestLayout(tree, roots.length);
  return {
    tree,
    layout: points
      ? mapLayout(
          disc,
          points.toSorted((a, b) => numberOf(a.name) - numberOf(b.name)),
        )
      : disc,
    range: weightRange([tree]),
    roots: roots.length,
    dots: names.length <= MOST_DOTTED,
    names: names.length <= MOST_NAMED ? names : undefined,
  };
}
