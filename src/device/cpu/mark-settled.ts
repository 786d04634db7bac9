import { findRoot } from './forest.js';
import type { Twin } from './twin.js';

export const markSettled: Twin<'markSettled'> = ({ n, vertices, links, settled }, first, end) => {
  let trialEnd = 0;
  let anchorRoot = 0;
  for (let item = first; item < end; item++) {
    for (let bits = ~settled[item]; bits !== 0; bits &= bits - 1) {
      const bit = bits & -bits;
      const vertex = 32 * item + 31 - Math.clz32(bit);
      if (vertex >= vertices) break;
      if (vertex >= trialEnd) {
        const anchor = vertex - (vertex % n);
        anchorRoot = findRoot(links, anchor);
        trialEnd = anchor + n;
      }
      if (findRoot(links, vertex) === anchorRoot) settled[item] |= bit;
    }
  }
};
