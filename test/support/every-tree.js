/**
 * The least objective of any tree, by going through the sets of vertices that its first levels can hold, so n must be
 * about 11 at most. `arcs` are { u, v, weight } from parent to child. `tops` are the possible levels 0, each with its
 * vertices and its own weight. The objective adds the prizes that are left out. It is Infinity if there is no tree.
 */
export function leastObjective(n, arcs, { tops, depth = n, terminals, prizes = [] }) {
  const nearest = new Float64Array(n << n).fill(Infinity);
  for (const { u, v, weight } of arcs) nearest[(n << u) + v] = Math.min(weight, nearest[(n << u) + v]);
  for (let set = 1; set < 1 << n; set++) {
    for (let v = 0; v < n; v++)
      nearest[set * n + v] = Math.min(nearest[(set & -set) * n + v], nearest[(set & (set - 1)) * n + v]);
  }
  const setOf = (vertices) => vertices.reduce((set, v) => set | (1 << v), 0);
  let weights = new Float64Array(1 << n).fill(Infinity);
  for (const { roots, weight = 0 } of tops) weights[setOf(roots)] = Math.min(weights[setOf(roots)], weight);
  const joining = new Float64Array(1 << n);
  for (let level = 0; level < Math.min(depth, n); level++) {
    const next = weights.slice();
    weights.forEach((weight, set) => {
      const rest = weight < Infinity ? (1 << n) - 1 - set : 0;
      for (let added = rest & -rest; added > 0; added = (added - rest) & rest) {
        joining[added] = joining[added & (added - 1)] + nearest[set * n + 31 - Math.clz32(added & -added)];
        next[set | added] = Math.min(next[set | added], weight + joining[added]);
      }
    });
    weights = next;
  }
  const needed = setOf(terminals);
  const lost = (set) => prizes.reduce((sum, prize, v) => sum + (set & (1 << v) ? 0 : prize), 0);
  return weights.reduce(
    (least, weight, set) => ((set & needed) === needed ? Math.min(least, weight + lost(set)) : least),
    Infinity,
  );
}

export const bothWays = (edges) =>
  edges.flatMap(({ u, v, weight }) => [
    { u, v, weight },
    { u: v, v: u, weight },
  ]);

/** For terminals 0..m−1, within a depth from vertex 0 or a diameter, or with no bound. */
export function lightestByLevels(n, edges, { terminals, depth, diameter }) {
  const vertices = [...Array(n).keys()];
  const tops = !diameter
    ? [{ roots: [0] }]
    : diameter % 2 === 0
      ? vertices.map((v) => ({ roots: [v] }))
      : edges.filter(({ u, v }) => u !== v).map(({ u, v, weight }) => ({ roots: [u, v], weight }));
  const levels = diameter ? diameter >> 1 : depth;
  return leastObjective(n, bothWays(edges), { tops, depth: levels, terminals: vertices.slice(0, terminals) });
}
