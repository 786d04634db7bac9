// The optimiser meets a diameter bound round a centre of its own choice, and the tree is drawn from there.
import { walk } from './layout.js';
import type { Tree } from 'hoptree';

/** The middle vertex of a longest path, or its middle two. */
function middleOf(tree: Tree): number[] {
  const { parent } = tree;
  const height = new Int32Array(parent.length);
  const tallestChild = new Int32Array(parent.length);
  let longest = { length: 0, top: 0 };
  for (const v of walk(tree, -1).order.slice(1).reverse()) {
    const [above, arm] = [parent[v], height[v] + 1];
    if (arm + height[above] > longest.length) longest = { length: arm + height[above], top: above };
    if (arm > height[above]) [height[above], tallestChild[above]] = [arm, v];
  }
  let middle = longest.top;
  while (height[middle] > Math.ceil(longest.length / 2)) middle = tallestChild[middle];
  return longest.length % 2 === 0 ? [middle] : [middle, tallestChild[middle]];
}

/** The same tree with its centre renumbered to be the root. `farEnd` is the other end of a central edge, or −1. */
export function rootedAtCentre(tree: Tree): { tree: Tree; farEnd: number } {
  const [centre, farEnd = -1] = middleOf(tree);
  const [parent, weight] = [tree.parent.slice(), tree.weight.slice()];
  for (let v = centre; v !== 0; v = tree.parent[v])
    [parent[tree.parent[v]], weight[tree.parent[v]]] = [v, tree.weight[v]];
  [parent[centre], weight[centre]] = [-1, 0];
  const swapped = (v: number): number => (v === centre ? 0 : v === 0 ? centre : v);
  return {
    tree: {
      parent: parent.map((_, v) => swapped(parent[swapped(v)])),
      weight: weight.map((_, v) => weight[swapped(v)]),
    },
    farEnd,
  };
}
