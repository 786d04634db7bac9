// With prizes, no root and no bound, a tree can start at its vertex with the largest prize. Cuts do far better from a
// fixed root, so such trees are divided by that vertex. Each one that is passed over costs its prize, so few are tried.
import { CutDual } from '../bounds/unbounded.js';
import type { Search } from '../search.js';
import { CUTS } from '../tuning/bounds.js';
import { branchOn } from './branch.js';
import type { Part, Turn } from './queue.js';

/** The trees that have none of the `barred` vertices. */
export function withoutVertices(search: Search, barred: Uint8Array, known: number): Part {
  const instance = { ...search.instance, barred };
  const prize = instance.prize as Float64Array;
  const boundFrom = async (root: number | null, turn: Turn): Promise<number> => {
    const isTerminal = barred.map((_, v) => Number(v === root));
    const dual = await new CutDual({ ...instance, isTerminal }, root ?? 0).ascend(search.pause);
    await turn.spend(CUTS.nanoseconds.arc * (dual.visits + dual.left.length));
    return Math.max(part.bound, dual.bound);
  };
  const part: Part = {
    bound: known,
    async advance(turn) {
      const root = prize.reduce((best, each, v) => (!barred[v] && each > (prize[best] ?? 0) ? v : best), -1);
      part.bound = root < 0 ? Infinity : await boundFrom(null, turn);
      if (part.bound >= turn.target) return [];
      const frame = { instance, centre: { roots: [root], edge: -1 } };
      return [
        branchOn(search, () => frame, await boundFrom(root, turn)),
        withoutVertices(search, barred.with(root, 1), part.bound),
      ];
    },
  };
  return part;
}
