// Rules out many centres at once on a long thin graph. Round a ring every centre fails by its own opposite
// terminal, so a search from one rules out few others. But all paths between two sides cross a narrow level of
// a breadth-first search, and the hops from that level's vertices give the hops between any two across it.
import { hopsFrom } from './arcs.js';
import type { Instance } from './instance.js';

/** Hops from every vertex of the separator to every other vertex are held at once. */
const MOST_HOP_COUNTS = 40_000_000;
const FEW_TERMINALS = 8;

/** Terminals with like hops from each vertex of the separator, split in two when first needed. */
class TerminalGroup {
  private readonly most: number[] = [];
  private widest = { gate: 0, least: 0, range: -1 };
  private halves: TerminalGroup[] | null = null;

  constructor(
    private readonly gateHops: Int32Array[],
    private readonly members: Int32Array,
  ) {
    gateHops.forEach((hops, gate) => {
      let [least, most] = [Infinity, -Infinity];
      for (const v of members) {
        least = Math.min(least, hops[v]);
        most = Math.max(most, hops[v]);
      }
      this.most.push(most);
      if (most - least > this.widest.range) this.widest = { gate, least, range: most - least };
    });
  }

  /** True if some member is more hops from every gate than `allowed` for that gate. */
  hasOneBeyond(allowed: number[]): boolean {
    const { gateHops, members, widest } = this;
    if (this.most.some((most, gate) => most <= allowed[gate])) return false;
    if (widest.range === 0) return true;
    if (members.length <= FEW_TERMINALS)
      return members.some((v) => gateHops.every((hops, gate) => hops[v] > allowed[gate]));
    const isNear = (v: number): boolean => gateHops[widest.gate][v] < widest.least + widest.range / 2;
    this.halves ??= [members.filter((v) => !isNear(v)), members.filter(isNear)].map(
      (half) => new TerminalGroup(gateHops, half),
    );
    return this.halves.some((half) => half.hasOneBeyond(allowed));
  }
}

/** The narrowest level in the middle third of a search. */
function narrowLevel(levels: Int32Array): { level: number; width: number } {
  const last = levels.reduce((most, level) => Math.max(most, level));
  const widths = new Int32Array(last + 1);
  for (const level of levels) widths[level]++;
  let best = last >> 1;
  for (let level = Math.ceil(last / 3); 3 * level <= 2 * last; level++) if (widths[level] < widths[best]) best = level;
  return { level: best, width: widths[best] };
}

/**
 * Returns a test that is true only of roots that have some terminal too far away, or null if that would take more
 * than `searches` searches. `levels` are the hops from any vertex or edge.
 */
export function separatorTest(
  { graph, isTerminal, depth }: Instance,
  levels: Int32Array,
  searches: number,
): ((roots: number[]) => boolean) | null {
  const { level, width } = narrowLevel(levels);
  if (width > searches || width * graph.n > MOST_HOP_COUNTS) return null;
  const vertices = levels.map((_, v) => v);
  const gateHops = Array.from(
    vertices.filter((v) => levels[v] === level),
    (gate) => hopsFrom(graph, [gate]),
  );
  const [inner, outer] = [-1, 1].map(
    (side) =>
      new TerminalGroup(
        gateHops,
        vertices.filter((v) => isTerminal[v] && side * (levels[v] - level) >= 0),
      ),
  );
  return (roots) =>
    (roots.every((v) => levels[v] <= level) ? outer : inner).hasOneBeyond(
      gateHops.map((hops) => depth - Math.min(hops[roots[0]], hops[roots[roots.length - 1]])),
    );
}
