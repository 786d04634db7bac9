// Step 1: a graph small enough to show every weight.
import { element, html, setText } from '../dom.js';
import { DozenPicture, hundredths, nameOf } from './dozen-picture.js';
import { lightestTrees, type SmallTree } from './lightest-trees.js';
import { graphEdges } from 'hoptree';

const VERTICES = 12;
/** In this seed's graph, the tree changes with every level. */
const FIRST_SEED = 75;
/** A graph that needs more levels is passed over, since its edges would have no room for their weights. */
const MOST_LEVELS = 6;

/** In hundredths, so that the weights on show add up to the total on show. */
function weightsOf(seed: number): number[][] {
  const weights = Array.from({ length: VERTICES }, () => Array<number>(VERTICES).fill(0));
  for (const { u, v, weight } of graphEdges({ n: VERTICES, seed }))
    weight.forEach((value, i) => (weights[u[i]][v[i]] = weights[v[i]][u[i]] = Math.max(1, Math.round(100 * value))));
  return weights;
}

function drawTable(weights: number[][], { parent }: SmallTree): void {
  const cell = (u: number, v: number): HTMLElement => {
    const text = hundredths(weights[u][v]);
    return html('td', {}, parent[u] === v || parent[v] === u ? html('mark', {}, text) : text);
  };
  const earlier = (v: number): number[] => [...Array(v).keys()];
  element('dozen-table').replaceChildren(
    ...earlier(VERTICES)
      .slice(1)
      .map((v) => html('tr', {}, html('th', { scope: 'row' }, nameOf(v)), ...earlier(v).map((u) => cell(u, v)))),
    html('tr', {}, html('td', {}), ...earlier(VERTICES - 1).map((u) => html('th', { scope: 'col' }, nameOf(u)))),
  );
}

function drawBars(trees: SmallTree[], depth: number): void {
  const bar = ({ weight }: SmallTree, index: number): HTMLElement =>
    html('span', {
      class: index + 1 === depth ? 'current' : '',
      style: `height: ${(100 * weight) / trees[0].weight}%`,
    });
  element('dozen-bars').replaceChildren(...trees.map(bar));
}

export function connectDozen(): void {
  const slider = element<HTMLInputElement>('dozen-depth');
  const picture = new DozenPicture(element<SVGSVGElement>('dozen-tree'));
  let nextSeed = FIRST_SEED;

  const load = (): void => {
    const weights = weightsOf(nextSeed++);
    const trees = lightestTrees(weights);
    if (trees.length > MOST_LEVELS) return load();
    const show = (): void => {
      const depth = slider.valueAsNumber;
      const tree = trees[depth - 1];
      const ratio = tree.weight / trees.at(-1)!.weight;
      setText('dozen-k', slider.value);
      setText('dozen-weight', (tree.weight / 100).toFixed(2));
      setText(
        'dozen-ratio',
        depth === trees.length ? 'nothing extra' : `${(100 * (ratio - 1)).toFixed(ratio < 1.1 ? 1 : 0)}% extra`,
      );
      picture.show(weights, tree, depth, trees.length);
      drawTable(weights, tree);
      drawBars(trees, depth);
    };
    slider.max = String(trees.length);
    slider.oninput = show;
    show();
  };

  element('dozen-new').onclick = load;
  load();
}
