/**
 * The lightest trees of bounded depth or diameter, by a recursion over sets of terminals. It shares nothing with the
 * optimiser. A vertex that the recursion uses twice only makes a heavier walk, so its least value is a tree's.
 */
export function exactDepth(n, edges, terminals, depth) {
  const sets = 1 << terminals;
  // below[set][v]: the least weight that joins v to the set, within the levels so far.
  let below = Array.from({ length: sets }, (_, set) =>
    Float64Array.from({ length: n }, (_, v) => (set === 0 || (v < terminals && set === 1 << v) ? 0 : Infinity)),
  );
  for (let level = 0; level < depth; level++) {
    const next = below.map((row) => row.slice());
    for (let set = 1; set < sets; set++) {
      const [from, to] = [below[set], next[set]];
      for (const { u, v, weight } of edges) {
        to[u] = Math.min(to[u], from[v] + weight);
        to[v] = Math.min(to[v], from[u] + weight);
      }
      for (let part = (set - 1) & set; part > 0; part = (part - 1) & set)
        for (let v = 0; v < n; v++) to[v] = Math.min(to[v], next[part][v] + next[set ^ part][v]);
    }
    below = next;
  }
  const roundVertex = (v) => below[sets - 1][v];
  const roundEdge = ({ u, v, weight }) =>
    weight + below.reduce((least, row, set) => Math.min(least, row[u] + below[(sets - 1) ^ set][v]), Infinity);
  const least = (values) => values.reduce((low, value) => Math.min(low, value), Infinity);
  return {
    roundVertex,
    roundEdge,
    root: () => roundVertex(0),
    vertex: () => least(below[sets - 1]),
    edge: () => least(edges.map(roundEdge)),
  };
}

export function exactOptimum({ n, terminals, depth, diameter }, edges) {
  const exact = exactDepth(n, edges, terminals, depth ?? diameter >> 1);
  return depth ? exact.root() : diameter % 2 === 0 ? exact.vertex() : exact.edge();
}
