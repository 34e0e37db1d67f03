// A region as the wall of a 2D scene has it: its cut along y = 0, stretched over all y.

import {
  type Box,
  type Figure,
  type Segment,
  type TracedRegion,
  tracedFigure,
  WHOLE_WALL,
  withRange,
} from '../region.js';

export class Section implements TracedRegion {
  readonly bounds: Box;

  constructor(private readonly region: TracedRegion) {
    this.bounds = withRange(WHOLE_WALL, 0, region.bounds[0], region.bounds[2]);
  }

  contains(x: number): boolean {
    return this.region.contains(x, 0);
  }

  coverage([from, , to]: Box): number {
    const cuts = [from, ...this.edgesBetween(from, to), to];
    let sum = 0;
    for (let k = 1; k < cuts.length; k++) if (this.contains((cuts[k - 1] + cuts[k]) / 2)) sum += cuts[k] - cuts[k - 1];
    return to > from ? sum / (to - from) : Number(this.contains(from));
  }

  crossings({ x, dx }: Segment, found: number[]): void {
    if (dx !== 0) this.region.crossings({ x, y: 0, dx, dy: 0 }, found);
  }

  /** The search widens until it has the edge that is next to those in the box. */
  featureIn([from, , to]: Box): number {
    const size = this.bounds[2] - this.bounds[0];
    const inBox = (x: number): boolean => x >= from && x <= to;
    for (let reach = Math.max(Math.min(size, to - from), size * 1e-9); ; reach *= 4) {
      const edges = this.edgesBetween(Math.max(from, this.bounds[0]) - reach, Math.min(to, this.bounds[2]) + reach);
      let least = Infinity;
      for (let k = 1; k < edges.length; k++) {
        if (inBox(edges[k - 1]) || inBox(edges[k])) least = Math.min(least, edges[k] - edges[k - 1]);
      }
      if (least < Infinity || reach > size || !edges.some(inBox)) return least;
    }
  }

  figure(): Figure {
    return tracedFigure(this);
  }

  private edgesBetween(from: number, to: number): number[] {
    const found: number[] = [];
    if (to > from) this.crossings({ x: from, y: 0, dx: to - from, dy: 0 }, found);
    return found.sort((a, b) => a - b).map((t) => from + t * (to - from));
  }
}
