// Random problems whose lightest tree needs no search: one level below the centre, or a path between two terminals.
import { ln } from '../../../math/portable-math.js';
import { treeOfEdges } from '../../../model/sparse-graph.js';
import { depthBound } from '../../../model/spec.js';
import { emptyTree, type Tree } from '../../../model/tree.js';
import { exactTree } from '../../searches/exact-cases.js';
import { EDGES } from '../../tuning/random-edges.js';
import type { Instance } from '../instance.js';
import { centreDraws } from './centre-edges.js';
import { Stars } from './stars.js';
import type { TrialGraph } from './trial-graph.js';

export interface Exact {
  tree: Tree;
  /** The weight from which stand-ins took the place of the lazy graph's edges, if the tree has one. */
  agreesBelow?: number;
}

/** The last of m edges comes after the time ln m + c with probability about e^−c. */
const STAR_MARGIN = 2;
/** Where a root's true edges are out of reach, this share of the most arrivals is searched. */
const TOKEN_SHARE = 1 / 32;

async function rootedStar(graph: TrialGraph): Promise<Exact> {
  const { n, terminals, graph: kind } = graph.batch.spec;
  const mostBands = Math.floor((2 * EDGES.mostCentreArrivals) / n);
  const wanted = Math.ceil(n * (ln(terminals) + STAR_MARGIN));
  const within = wanted <= mostBands;
  for (let bands = within ? wanted : Math.ceil(TOKEN_SHARE * mostBands); ; bands = Math.min(2 * bands, mostBands)) {
    const draws = (await centreDraws(graph.batch, [0], bands))[0].subarray(1, terminals);
    const allTrue = kind === 'dense' || draws.every((draw) => draw < graph.drawAt(bands));
    if (!allTrue && within && bands < mostBands) continue;
    const tree = emptyTree(n);
    tree.parent.fill(0, 1, terminals);
    tree.weight.set(await graph.weighed(draws), 1);
    return allTrue ? { tree } : { tree, agreesBelow: await graph.weightAt(bands) };
  }
}

/** Null unless the tree is lighter than any edge that the instance omits. */
async function provedOn(graph: TrialGraph, instance: Instance): Promise<Exact | null> {
  const found = await exactTree(instance, () => graph.batch.runner.pause());
  return found && found.weight <= instance.omittedWeight ? { tree: treeOfEdges(instance.graph, found.edges) } : null;
}

/** Takes more and more of the light edges. */
async function amongLightEdges(graph: TrialGraph, firstDegree: number): Promise<Exact | null> {
  const { n } = graph.batch.spec;
  const most = Math.min(n / 2, (2 * EDGES.mostExact) / n);
  for (let degree = firstDegree; degree === firstDegree || degree <= most; degree *= 2) {
    const exact = await provedOn(graph, await graph.light(degree));
    if (exact) return exact;
  }
  return null;
}

async function amongAllStars(graph: TrialGraph): Promise<Exact | null> {
  const { n, terminals, diameter } = graph.batch.spec;
  const affordable =
    diameter === 2
      ? terminals * (n - terminals / 2) <= EDGES.mostStarDraws
      : (n * n * terminals) / 2 <= EDGES.mostDoubleStarSteps;
  const stars = affordable ? await Stars.of(graph) : null;
  const finalists = await (diameter === 2 ? stars?.star() : stars?.doubleStar());
  return finalists ? provedOn(graph, finalists) : null;
}

/** The lightest tree, or null if the problem is not of these kinds or has too many edges to look at. */
export async function exactRandomTree(graph: TrialGraph, leastDegree: number): Promise<Exact | null> {
  const { spec } = graph.batch;
  const { n, terminals, diameter } = spec;
  const oneLevel = (depthBound(spec) ?? 0) <= 1;
  if (oneLevel && diameter === null) return rootedStar(graph);
  if (!oneLevel && terminals > 2) return null;

  if (n > EDGES.wholeN) {
    const lightFirst = terminals <= EDGES.mostTerminalsAmongLight && !(diameter === 2 && spec.graph === 'dense');
    const exact =
      (lightFirst ? await amongLightEdges(graph, leastDegree) : null) ?? (oneLevel ? await amongAllStars(graph) : null);
    if (exact) return exact;
  }
  return (n * (n - 1)) / 2 <= EDGES.mostExact ? provedOn(graph, await graph.whole()) : null;
}
