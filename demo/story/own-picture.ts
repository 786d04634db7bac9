// A solved tree as a picture: points where they lie, and any other graph round its root.
import type { Picture } from '../tree-view/flat-view.js';
import { discLayout, type Layout } from '../tree-view/layout.js';
import { weightRange } from '../tree-view/palette.js';
import type { Point, SolveResult } from 'hoptree';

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

export function pictureOf({ edges, spec }: SolveResult, points: Point[] | null): Picture {
  const top = edges.at(0)?.u ?? spec.root ?? points?.[0].name ?? '';
  const everyName = [top, ...edges.map(({ v }) => v), ...(points ?? []).map(({ name }) => name)];
  const names = [...new Set(everyName.map(String))];
  const numbers = new Map(names.map((name, v) => [name, v]));
  const numberOf = (name: unknown): number => numbers.get(String(name))!;
  const tree = { parent: new Int32Array(names.length).fill(-1), weight: new Float64Array(names.length) };
  for (const { u, v, weight } of edges) [tree.parent[numberOf(v)], tree.weight[numberOf(v)]] = [numberOf(u), weight];
  const disc = discLayout(tree);
  return {
    tree,
    layout: points
      ? mapLayout(
          disc,
          points.toSorted((a, b) => numberOf(a.name) - numberOf(b.name)),
        )
      : disc,
    range: weightRange([tree]),
    dots: names.length <= MOST_DOTTED,
    names: names.length <= MOST_NAMED ? names : undefined,
  };
}
