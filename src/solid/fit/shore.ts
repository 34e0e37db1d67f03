// Points of a new contact line: on the solid exactly, and on the liquid's skin as nearly as they can be.

import { apart, between, inner, lengthOf, minus, plus, type Triple, times, tripleAt } from '../../mesh/triple.js';
import { type Crease, type Face, PROBE_LENGTH, type Solid } from '../solid.js';
import type { Skin } from './skin.js';

export interface Anchor {
  point: Triple;
  /** One on a face, two on an edge, more at a corner. */
  faces: readonly Face[];
}

interface Station {
  share: number;
  height: number;
  rises: boolean;
}

/** Where the skin meets a face or an edge at a smaller sine, it does not tell where the line is. */
const TRANSVERSE = 0.05;
const TRANSVERSE_TO_EDGE = 0.3;
/** The cosine between the normals of faces that make a gap, and not a corner. */
const FACING = -0.8;
const MOST_SLIDES = 8;
/** Along an edge, in the search for a gap. */
const [STATIONS, GAP_HALVINGS] = [6, 12];
/** In edge lengths: a point of an edge this near a corner is put there, since no mesh could follow the rest. */
const NEAR_CORNER = 0.15;
/** In edge lengths. */
const ON = 1e-7;

export function shared(a: Anchor, b: Anchor): Face[] {
  return a.faces.filter((face) => b.faces.includes(face));
}

function isBetween({ left, right }: Crease, faces: readonly Face[]): boolean {
  return faces.includes(left) && faces.includes(right);
}

export class Shore {
  private readonly probe = new Float64Array(PROBE_LENGTH);

  /** Liquid within `gap` of the solid touches it. */
  constructor(
    readonly solid: Solid,
    readonly skin: Skin,
    readonly gap: number,
  ) {}

  /** Negative where the liquid has touched the solid or entered it. */
  clearance([x, y, z]: Triple): number {
    return this.solid.nearest(x, y, z, this.probe) - this.gap;
  }

  /** Whether a ball of this radius fits against the solid's nearest point. */
  hasRoom(point: Triple, radius: number): boolean {
    this.solid.nearest(...point, this.probe);
    return this.clearance(plus(this.probe, tripleAt(this.probe, 1), radius)) > radius / 2;
  }

  /** The width of the gap at a point of a face, if another faces it within twice the `reach`. Else Infinity. */
  widthAt(point: Triple, reach: number): number {
    this.solid.nearest(...point, this.probe);
    const normal = tripleAt(this.probe, 1);
    const beyond = this.solid.nearest(...plus(point, normal, reach), this.probe);
    return inner(normal, tripleAt(this.probe, 1)) < FACING ? Math.abs(reach + beyond) : Infinity;
  }

  /**
   * A point on the way between two others that is in the open, with solid before it and behind it; or with a `side` of
   * −1, the reverse. Null for none.
   */
  gapBetween(a: Triple, b: Triple, side = 1): Triple | null {
    const way = times(minus(b, a), side);
    const at = (share: number): Station => {
      const height = side * this.clearance(between(a, b, share));
      return { share, height, rises: inner(tripleAt(this.probe, 1), way) > 0 };
    };
    const stations = Array.from({ length: STATIONS + 1 }, (_, k) => at(k / STATIONS));
    const last = stations.findLastIndex(({ height }) => height < this.gap);
    const first = stations.findIndex(({ height }) => height < this.gap);
    for (let k = first; k < last; k++) {
      let [from, to] = [stations[k], stations[k + 1]];
      if (!from.rises || to.rises) continue;
      for (let i = 0; i < GAP_HALVINGS && -from.height - to.height < (to.share - from.share) * lengthOf(way); i++) {
        const middle = at((from.share + to.share) / 2);
        if (middle.rises) from = middle;
        else to = middle;
      }
      if (from.height > this.gap) return between(a, b, from.share);
    }
    return null;
  }

  /** The point, moved out of the solid if need be, to a height above it or to the middle of a narrower gap. */
  lifted(point: Triple, height: number): Triple {
    if (this.solid.nearest(...point, this.probe) >= height) return point;
    const [foot, normal] = [tripleAt(this.probe), tripleAt(this.probe, 1)];
    return plus(foot, normal, Math.min(height, this.widthAt(foot, 2 * height) / 2));
  }

  /** `length` is that of the mesh's edges here, and bounds the move over the solid. */
  anchorNear(point: Triple, length: number): Anchor {
    this.solid.nearest(...point, this.probe);
    return this.settled(this.at(tripleAt(this.probe), length), length, length);
  }

  /** The middle of the line between two neighbours. It is on the faces that they share, if those reach there. */
  middle(a: Anchor, b: Anchor): Anchor {
    const [faces, length, point] = [shared(a, b), apart(a.point, b.point), between(a.point, b.point)];
    const crease = faces.length > 1 && this.nearestCrease(point, length, (own) => isBetween(own, faces));
    if (crease) return { point: crease.point, faces: [crease.left, crease.right] };
    if (faces.length > 0) faces[0].project(...point, this.probe);
    const onFace = this.at(tripleAt(this.probe), length);
    if (!onFace.faces.includes(faces[0])) return this.anchorNear(point, length / 2);
    return this.slid({ ...onFace, faces: [faces[0]] }, length, length / 5);
  }

  /** The vertex that the line needs between two neighbours, where it changes face or turns a corner. Null for none. */
  junction(a: Anchor, b: Anchor, size: number): Anchor | null {
    const [common, length, point] = [shared(a, b).length, apart(a.point, b.point), between(a.point, b.point)];
    const reach = length + 2 * this.gap;
    if (common > 1 || (common === 1 && Math.min(a.faces.length, b.faces.length) === 1)) return null;
    const corner = this.cornersNear(point, reach).find(
      (own) =>
        Math.min(shared(a, own).length, shared(own, b).length) > common &&
        Math.min(apart(a.point, own.point), apart(own.point, b.point)) > ON * length &&
        Math.abs(this.skin(own.point).level) < 2 * this.gap + ON * length,
    );
    if (corner || common === 1) return corner ?? null;
    const joins = ({ left, right }: Crease): boolean =>
      (a.faces.includes(left) && b.faces.includes(right)) || (a.faces.includes(right) && b.faces.includes(left));
    // In a cusp the two are far nearer to each other than to its tip.
    const crease = this.nearestCrease(point, reach + size, joins);
    return crease ? this.settled(this.at(crease.point, reach), reach, reach) : this.anchorNear(point, length / 2);
  }

  private at(point: Triple, length: number): Anchor {
    return { point, faces: this.solid.facesAt(...point, ON * length) };
  }

  private nearestCrease(point: Triple, reach: number, test: (crease: Crease) => boolean): Crease | undefined {
    const creases = this.solid.creasesAt(...point, reach).filter(test);
    return creases.sort((a, b) => apart(a.point, point) - apart(b.point, point))[0];
  }

  private cornersNear(point: Triple, reach: number): Anchor[] {
    const end = new Float64Array(3);
    const corners: Triple[] = [];
    for (const { left, right, point: from, tangent } of this.solid.creasesAt(...point, reach)) {
      for (const way of [1, -1]) {
        const gone = this.solid.walk(
          [left, right],
          Float64Array.from(from),
          Float64Array.from(times(tangent, way)),
          reach,
          end,
        );
        const isNew = corners.every((corner) => apart(corner, end) > ON * reach);
        if (gone < reach && apart(end, point) <= reach && isNew) corners.push(tripleAt(end));
      }
    }
    return corners.sort((a, b) => apart(a, point) - apart(b, point)).map((corner) => this.at(corner, reach));
  }

  private settled(start: Anchor, length: number, reach: number): Anchor {
    let anchor = start.faces.length === 1 ? this.slid(start, length, reach) : start;
    const crease = anchor.faces.length === 1 && this.nearestCrease(anchor.point, this.gap, () => true);
    if (crease) anchor = this.at(crease.point, length);
    if (anchor.faces.length !== 2) return anchor;
    anchor = this.slid(anchor, length, reach);
    return (
      this.cornersNear(anchor.point, NEAR_CORNER * length).find((corner) => shared(corner, anchor).length > 1) ?? anchor
    );
  }

  /** Over its face or along its edge towards the skin, by at most `reach`, and no further than the next edge. */
  slid({ point: start, faces }: Anchor, length: number, reach: number): Anchor {
    const end = Float64Array.from(start);
    for (let [slide, left] = [0, reach]; slide < MOST_SLIDES && left > 0; slide++) {
      const point = tripleAt(end);
      const { level, normal } = this.skin(point);
      const way = this.freedom(point, faces, normal, length);
      const sine = lengthOf(way);
      if (sine < (faces.length === 1 ? TRANSVERSE : TRANSVERSE_TO_EDGE) || Math.abs(level) < ON * length) break;
      const wanted = Math.min(left, Math.abs(level) / sine);
      const heading = Float64Array.from(times(way, -Math.sign(level) / sine));
      if (this.solid.walk(faces, Float64Array.from(point), heading, wanted, end) < wanted) break;
      left -= wanted;
    }
    return this.at(tripleAt(end), length);
  }

  /** The part of a direction that a point of these faces can follow. */
  private freedom(point: Triple, faces: readonly Face[], direction: Triple, length: number): Triple {
    if (faces.length > 1) {
      const tangent = this.nearestCrease(point, length, (crease) => isBetween(crease, faces))?.tangent ?? [0, 0, 0];
      return times(tangent, inner(direction, tangent));
    }
    faces[0].project(...point, this.probe);
    const normal = tripleAt(this.probe, 1);
    return plus(direction, normal, -inner(direction, normal));
  }
}
