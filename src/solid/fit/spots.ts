// Places where a fit went wrong. A gap there may be too narrow for the mesh, so the next try has shorter edges. Or the
// shape may graze a face, a corner or a cusp, so that no edges would do: then it is dented or swollen a little.

import { apart, type Triple } from '../../mesh/triple.js';
import { norm } from '../../mesh/vector.js';
import { GRADING } from './fitter.js';
import type { Field } from './skin.js';

/** In the usual edge of the line, for each failure at one place in turn. */
const REMEDIES = [
  { size: 0.4, dent: 0 },
  { size: 0.4, dent: 0.15 },
  { size: 0.4, dent: -0.15 },
  { size: 0.15, dent: 0 },
  { size: 0.25, dent: 0.35 },
  { size: 0.25, dent: -0.35 },
  { size: 0.25, dent: 0.8 },
  { size: 0.25, dent: -0.8 },
  { size: 0.06, dent: 0 },
];
/** In the same edge: the radius of a dent, beyond twice its depth. */
const RADIUS = 1.2;

interface Spot {
  at: Triple;
  edge: number;
  remedy: (typeof REMEDIES)[number];
}

export class Spots {
  private readonly spots: Spot[] = [];

  /** The faults of one try. Those within an edge of a spot are that spot's, which goes on to its next remedy. */
  note(faults: readonly Triple[], edgeAt: (point: Triple) => number): void {
    const seen = new Set<Spot>();
    for (const at of faults) {
      const known = this.spots.find((spot) => apart(spot.at, at) < spot.edge);
      if (known && !seen.has(known)) {
        known.at = at;
        known.remedy = REMEDIES[(REMEDIES.indexOf(known.remedy) + 1) % REMEDIES.length];
      }
      if (!known) this.spots.push({ at, edge: edgeAt(at), remedy: REMEDIES[0] });
      seen.add(known ?? this.spots[this.spots.length - 1]);
    }
  }

  sizeAt(point: Triple): number {
    let size = Infinity;
    for (const { at, edge, remedy } of this.spots)
      size = Math.min(size, remedy.size * edge + GRADING * Math.max(0, apart(at, point) - edge / 2));
    return size;
  }

  /** The field with the dents, as they are whenever it is asked. */
  applied(field: Field): Field {
    return (x, y, z) => {
      let level = field(x, y, z);
      for (const { at, edge, remedy } of this.spots) {
        const reach =
          remedy.dent === 0 ? 1 : norm(x - at[0], y - at[1], z - at[2]) / ((RADIUS + 2 * Math.abs(remedy.dent)) * edge);
        if (reach < 1) level += remedy.dent * edge * (1 - reach * reach) ** 2;
      }
      return level;
    };
  }
}
