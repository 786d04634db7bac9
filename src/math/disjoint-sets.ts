export class DisjointSets {
  /** A member's parent, or minus the size of the set at its root. */
  private readonly links: Int32Array;

  constructor(size: number) {
    this.links = new Int32Array(size).fill(-1);
  }

  find(member: number): number {
    const { links } = this;
    let at = member;
    for (let next = links[at]; next >= 0; next = links[at]) {
      if (links[next] >= 0) links[at] = links[next];
      at = links[at];
    }
    return at;
  }

  /** Joins two sets. Returns the root that stopped being one, or −1 if they were one set already. */
  join(a: number, b: number): number {
    const { links } = this;
    const rootA = this.find(a);
    const rootB = this.find(b);
    if (rootA === rootB) return -1;
    const larger = links[rootA] <= links[rootB] ? rootA : rootB;
    const smaller = rootA + rootB - larger;
    links[larger] += links[smaller];
    links[smaller] = larger;
    return smaller;
  }
}
