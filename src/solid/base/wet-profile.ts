// What a 2D surface wets: the solid's profile from the end of each arc on to the start of the next.

import type { Surface } from '../../mesh/surface.js';
import { apart, between, inner, minus, type Triple, tripleAt } from '../../mesh/triple.js';
import { type Bounds, boundsOf, longestSide } from '../../mesh/vector.js';
import type { BlockFace } from '../block.js';
import { line } from '../shapes/curves.js';
import { PROBE_LENGTH } from '../solid.js';
import { type Ground, OpenBaseError } from './ground.js';
import { addStroke, type Outlines, type Stroke, strokeOf } from './stroke.js';

/** In the face's radii. */
const STRIDE = 0.3;
const MOST_STRIDES = 100_000;
/** In the surface's extents: a walk this far from it has missed the start of the next arc. */
const FARTHEST = 1000;

interface Contact {
  node: number;
  point: Triple;
  faces: BlockFace[];
}

/** The chord, projected onto the face. */
function arcOn(face: BlockFace, from: Triple, to: Triple): Stroke['curve'] {
  if (face.sheet.radius === Infinity) return line(from, to);
  const probe = new Float64Array(PROBE_LENGTH);
  const chord = minus(to, from);
  return {
    straight: false,
    at(t, out) {
      const distance = face.project(...between(from, to, t), probe);
      const speed = (chord[2] * probe[3] - chord[0] * probe[5]) / (1 + distance * (probe[6] + probe[8]));
      out.set([probe[0], 0, probe[2], -speed * probe[5], 0, speed * probe[3]]);
    },
  };
}

export class WetProfile {
  readonly outlines: Outlines = new Map();
  /** The pairs of contact nodes that the solid joins. */
  readonly links: [end: number, start: number][] = [];
  private readonly extent: number;
  private readonly probe = new Float64Array(PROBE_LENGTH);

  constructor(
    private readonly ground: Ground,
    { mesh: { rim }, points }: Surface,
  ) {
    this.extent = longestSide(boundsOf(points));
    const contactsOn = (side: number): Contact[] =>
      Array.from(
        rim.filter((_, i) => i % 3 === 0 && rim[i + 2] === side),
        (node) => this.contactNear(tripleAt(points, node), node),
      );
    const starts = contactsOn(-1);
    for (const end of contactsOn(1)) this.links.push([end.node, this.follow(end, starts).node]);
  }

  /** Wets a body that the liquid surrounds, with all that touches it. */
  immerse(bounds: Bounds): void {
    const contact = this.contactNear([bounds.high[0], 0, bounds.high[2]], -1);
    if (!contact.faces.some((face) => this.outlines.has(face))) this.follow(contact, [contact]);
  }

  private contactNear(place: Triple, node: number): Contact {
    const { ground, probe } = this;
    ground.nearest(...place, probe);
    const point = tripleAt(probe);
    return { node, point, faces: ground.facesAt(...point, ground.network.assembly.cornerSize) };
  }

  /** The face that leads on clockwise around the liquid, if the point is at a corner. */
  private pastCorner(point: Triple, behind?: BlockFace): BlockFace | undefined {
    const { network } = this.ground;
    return network
      .edgesNear(...point, network.assembly.cornerSize)
      .map(({ left, right, found }) => (found[4] > 0 ? [right, left] : [left, right]))
      .find(([face]) => !behind || face === behind)?.[1];
  }

  private follow(end: Contact, starts: readonly Contact[]): Contact {
    const { ground, probe } = this;
    const slack = ground.network.assembly.cornerSize;
    const next = new Float64Array(3);
    let [point, face] = [end.point, this.pastCorner(end.point) ?? end.faces[0]];
    for (
      let strides = 0;
      face && strides < MOST_STRIDES && apart(point, end.point) < FARTHEST * this.extent;
      strides++
    ) {
      face.project(...point, probe);
      const heading = Float64Array.of(-probe[5], 0, probe[3]);
      const stride = Math.min(STRIDE * face.sheet.radius, 2 * this.extent);
      const gone = ground.walk([face], Float64Array.from(point), heading, stride, next);
      const [met] = starts
        .filter((start) => start.faces.includes(face) && apart(start.point, point) <= apart(next, point) + slack)
        .filter(
          (start) => inner(minus(start.point, point), heading) > (start === end && strides === 0 ? slack : -slack),
        )
        .sort((a, b) => apart(a.point, point) - apart(b.point, point));
      const reached = met?.point ?? tripleAt(next);
      if (apart(point, reached) > 0) addStroke(this.outlines, face, strokeOf(arcOn(face, point, reached), 0, 1));
      if (met) return met;
      point = reached;
      if (gone < stride) face = this.pastCorner(point, face) ?? face;
    }
    throw new OpenBaseError('encloses no liquid', end.point);
  }
}
