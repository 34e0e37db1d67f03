// Union–find over the integers below a count.

export class DisjointSets {
  private readonly parent: Int32Array;

  constructor(count: number) {
    this.parent = new Int32Array(count).map((_, i) => i);
  }

  find(member: number): number {
    const { parent } = this;
    let i = member;
    while (parent[i] !== i) i = parent[i] = parent[parent[i]];
    return i;
  }

  unite(a: number, b: number): void {
    this.parent[this.find(a)] = this.find(b);
  }

  /** Each set in ascending order, and the sets in the order of their first members. */
  groups(): number[][] {
    const groups = new Map<number, number[]>();
    for (let i = 0; i < this.parent.length; i++) {
      const group = groups.get(this.find(i));
      if (group) group.push(i);
      else groups.set(this.find(i), [i]);
    }
    return [...groups.values()];
  }
}
