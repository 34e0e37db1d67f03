// Placing new nodes on a solid, or clear of it.

import { tripleAt } from '../../../mesh/triple.js';
import { type Face, PROBE_LENGTH, type Solid } from '../../../solid/solid.js';
import { normalOf, ontoFaces, withinFace } from '../../../solid/tracks.js';
import { lengthOf, middleOf, pointAt } from '../closures/closure.js';

/** A point lies on a face that passes within this part of the surgery's scale. */
const ON_FACE = 1e-7;
/** Of a chord that crosses a crease. */
const HALVINGS = 12;
/** A corner has three faces to be pushed out of. */
const PUSHES = 3;

export class Footing {
  private readonly probe = new Float64Array(PROBE_LENGTH);

  constructor(
    private readonly solid: Solid | null,
    private readonly scale: number,
  ) {}

  get hasCreases(): boolean {
    return this.solid?.flatWall === null;
  }

  /** That of the face at a point of the solid. A real one goes on through the mirrors of a cell. */
  under(point: number[]): Footing {
    const real = this.solid?.cell && this.solid.real;
    return real && !this.isOnMirror(point) ? new Footing(real, this.scale) : this;
  }

  /** That of one face, continued beyond its edges. */
  of(face: Face): Pick<Footing, 'height' | 'normalNear'> {
    return {
      height: ([x, y, z]) => face.project(x, y, z, this.probe),
      normalNear: (point) => normalOf(face, tripleAt(point)),
    };
  }

  isOnMirror(point: number[]): boolean {
    const faces = this.facesAt(point);
    return faces.length > 0 && faces.every(({ virtual }) => virtual);
  }

  /** Negative inside the solid. */
  height([x, y, z]: number[]): number {
    return this.solid?.nearest(x, y, z, this.probe) ?? Infinity;
  }

  touches(x: number, y: number, z: number): boolean {
    return this.solid?.flatWall ? z <= 0 : (this.solid?.contains(x, y, z) ?? false);
  }

  /** The nearest point of the solid. */
  onto(point: number[]): number[] {
    return this.height(point) === Infinity ? point : pointAt(this.probe, 0);
  }

  normalNear(point: number[]): number[] {
    this.height(point);
    return pointAt(this.probe, 1);
  }

  /** The point, moved to at least the given height. */
  lifted(point: number[], least: number): number[] {
    let at = point;
    for (let push = 0; push < PUSHES; push++) {
      const lack = least - this.height(at);
      if (!(lack > 0)) break;
      at = at.map((value, c) => value + lack * this.probe[3 + c]);
    }
    return at;
  }

  facesAt([x, y, z]: number[]): Face[] {
    return this.solid?.facesAt(x, y, z, ON_FACE * this.scale) ?? [];
  }

  sharedFaces(a: number[], b: number[]): Face[] {
    const others = this.facesAt(b);
    return this.facesAt(a).filter((face) => others.includes(face));
  }

  /** The nearest point on one face, or on the crease of two. */
  ontoFaces(point: number[], faces: readonly Face[]): number[] {
    return this.solid && faces[0] ? ontoFaces(this.solid, faces, tripleAt(point), this.scale) : this.onto(point);
  }

  /** A point of the contact line between two others, near `guess`: on their face, or on the crease that they follow. */
  between(a: number[], b: number[], guess: number[]): number[] {
    const faces = this.sharedFaces(a, b);
    const along = this.ontoFaces(guess, faces);
    // Two points of a curved crease may as well be joined across a face.
    if (faces.length > 1) return lengthOf([along, guess]) < lengthOf([a, b]) / 4 ? along : this.onto(guess);
    return this.solid?.flatWall === null && faces[0]
      ? withinFace(this.solid, faces[0], tripleAt(along), 10 * lengthOf([a, b]))
      : along;
  }

  /** Where the way over the solid from `a` to `b` first leaves the faces of `a`. */
  firstCrease(a: number[], b: number[]): number[] {
    const own = this.facesAt(a);
    let [near, far] = [a, b];
    let [from, to] = [own[0], this.facesAt(b)[0]];
    for (let i = 0; i < HALVINGS; i++) {
      const middle = middleOf([near, far]);
      const faces = this.facesAt(this.onto(middle));
      const same = faces.find((face) => own.includes(face));
      if (same) [near, from] = [middle, same];
      else [far, to] = [middle, faces[0] ?? to];
    }
    return this.onto(this.ontoFaces(near, [from, to]));
  }
}
