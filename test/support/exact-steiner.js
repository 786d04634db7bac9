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

/** Dreyfus and Wagner's optimum for a problem in the product's own form, where any vertices may be the terminals. */
export function steinerOptimum({ graph: { n, low, high, weight }, isTerminal }) {
  const order = [...isTerminal.keys()].sort((a, b) => isTerminal[b] - isTerminal[a]);
  const terminals = isTerminal.reduce((sum, flag) => sum + flag);
  const edges = [...weight].map((w, e) => ({ u: order.indexOf(low[e]), v: order.indexOf(high[e]), weight: w }));
  return terminals === 1 ? 0 : dreyfusWagner(n, terminals, edges);
}
