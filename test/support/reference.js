// Slow, obvious algorithms that share no code with the product.
import { graphEdges } from '../../src/index.js';

export function edgeList(options) {
  return [...graphEdges(options)].flatMap(({ u, v, weight }) =>
    u.map((_, i) => ({ u: u[i], v: v[i], weight: weight[i] })),
  );
}

export function graphOf({ n, seed, graph, weights }, trial = 0, below = null) {
  return edgeList({ n, seed, graph, weights, trial, below });
}

/** Cuts a uniform-law dense graph's keys to their top bits. */
export function withKeyBits(edges, bits) {
  return edges.map((edge) => ({ ...edge, weight: Math.floor(edge.weight * 2 ** bits) / 2 ** bits + 2 ** -33 }));
}

export const lighterFirst = (a, b) => a.weight - b.weight || a.u - b.u || a.v - b.v;

export function kruskal(n, edges) {
  const leader = Array.from({ length: n }, (_, v) => v);
  const find = (start) => {
    let v = start;
    while (leader[v] !== v) v = leader[v] = leader[leader[v]];
    return v;
  };
  return edges.toSorted(lighterFirst).filter(({ u, v }) => {
    const [a, b] = [find(u), find(v)];
    leader[a] = b;
    return a !== b;
  });
}

/** Section 2 of the paper, word for word. */
export function greedy({ terminals, diameter, levelSizes }, edges) {
  const sorted = edges.toSorted(lighterFirst);
  const inTree = new Set([0]);
  const tree = [];
  const grow = (level, size, wanted = () => true) => {
    const joined = new Set();
    for (const edge of sorted) {
      const outer = level.has(edge.u) ? edge.v : level.has(edge.v) ? edge.u : 0;
      if (joined.size === size || inTree.has(outer) || !wanted(outer)) continue;
      inTree.add(outer);
      joined.add(outer);
      tree.push(edge);
    }
    return joined;
  };
  let level = new Set([0]);
  if (diameter % 2 === 1) level = new Set([0, ...grow(level, 1)]);
  for (const size of levelSizes) level = grow(level, size);
  grow(level, Infinity, (vertex) => vertex < terminals);
  return tree.sort(lighterFirst);
}

export function edgesOfTree({ parent, weight }) {
  return [...parent]
    .flatMap((p, v) => (p < 0 ? [] : [{ u: Math.min(p, v), v: Math.max(p, v), weight: weight[v] }]))
    .sort(lighterFirst);
}

export function distancesFrom(start, edges) {
  const neighbours = new Map([[start, []]]);
  for (const { u, v } of edges) {
    for (const [a, b] of [
      [u, v],
      [v, u],
    ])
      (neighbours.get(a) ?? neighbours.set(a, []).get(a)).push(b);
  }
  const distance = new Map([[start, 0]]);
  for (const [vertex, hops] of distance) {
    for (const next of neighbours.get(vertex)) if (!distance.has(next)) distance.set(next, hops + 1);
  }
  return distance;
}

export function shapeOf(edges, root = 0) {
  const [farthest, depth] = [...distancesFrom(root, edges)].at(-1);
  return { depth, diameter: [...distancesFrom(farthest, edges).values()].at(-1) };
}

/** The correctly rounded sum, by whole-number arithmetic. */
export function bigSum(values) {
  return Number(values.reduce((sum, value) => sum + BigInt(value * 2 ** 200), 0n)) / 2 ** 200;
}
