/** The weight of the lightest Steiner tree for terminals 0..m−1, by Dreyfus and Wagner's recursion. */
export function dreyfusWagner(n, terminals, edges) {
  const distance = Array.from({ length: n }, (_, u) => new Float64Array(n).fill(Infinity).fill(0, u, u + 1));
  for (const { u, v, weight } of edges) distance[u][v] = distance[v][u] = Math.min(weight, distance[u][v]);
  for (let via = 0; via < n; via++) {
    for (const row of distance) for (let v = 0; v < n; v++) row[v] = Math.min(row[v], row[via] + distance[via][v]);
  }
  // joining[set][v] is the lightest tree on a set of terminals 1..m−1 and the vertex v.
  const joining = [null];
  for (let set = 1; set < 2 ** (terminals - 1); set++) {
    const branching = new Float64Array(n).fill(Infinity);
    if ((set & (set - 1)) === 0) branching[Math.log2(set) + 1] = 0;
    for (let part = (set - 1) & set; part > 0; part = (part - 1) & set) {
      for (let v = 0; v < n; v++) branching[v] = Math.min(branching[v], joining[part][v] + joining[set ^ part][v]);
    }
    joining.push(
      distance.map((row) => row.reduce((least, length, v) => Math.min(least, length + branching[v]), Infinity)),
    );
  }
  return joining.at(-1)[0];
}

/**
 * The weight of the lightest tree for terminals 0..m−1 within a depth or a diameter, or Infinity. It goes through
 * the sets of vertices that the first levels can hold, so n must be about 12 at most.
 */
export function lightestByLevels(n, edges, { terminals, depth, diameter }) {
  // nearest[set * n + v] is v's lightest edge into a set.
  const nearest = new Float64Array(n << n).fill(Infinity);
  for (const { u, v, weight } of edges.filter(({ u, v }) => u !== v))
    nearest[(n << u) + v] = nearest[(n << v) + u] = Math.min(weight, nearest[(n << u) + v]);
  for (let set = 1; set < 1 << n; set++) {
    for (let v = 0; v < n; v++)
      nearest[set * n + v] = Math.min(nearest[(set & -set) * n + v], nearest[(set & (set - 1)) * n + v]);
  }
  let weights = new Float64Array(1 << n).fill(Infinity);
  for (let v = 0; v < (depth ? 1 : n); v++) {
    if (depth || diameter % 2 === 0) weights[1 << v] = 0;
    else for (let u = 0; u < v; u++) weights[(1 << u) | (1 << v)] = nearest[(n << u) + v];
  }
  const joining = new Float64Array(1 << n);
  for (let level = 0; level < (depth ?? diameter >> 1); level++) {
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
  const needed = (1 << terminals) - 1;
  return weights.reduce(
    (least, weight, set) => ((set & needed) === needed ? Math.min(least, weight) : least),
    Infinity,
  );
}

/** Dreyfus and Wagner's optimum for a problem in the product's own form, where any vertices may be the terminals. */
export function steinerOptimum({ graph: { n, low, high, weight }, isTerminal }) {
  const order = [...isTerminal.keys()].sort((a, b) => isTerminal[b] - isTerminal[a]);
  const terminals = isTerminal.reduce((sum, flag) => sum + flag);
  const edges = [...weight].map((w, e) => ({ u: order.indexOf(low[e]), v: order.indexOf(high[e]), weight: w }));
  return terminals === 1 ? 0 : dreyfusWagner(n, terminals, edges);
}
