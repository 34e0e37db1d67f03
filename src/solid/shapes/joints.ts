// What two flats that meet at a small angle stand for: facets of one curve, a wall that runs into a curve, or an edge.
// The facets of a curve come in runs, of like widths and like curvature. What is in no run is straight.

import { apart, cross, inner, lengthOf, unit } from '../../mesh/triple.js';
import { boundsOf, dot } from '../../mesh/vector.js';
import { chordOf, type Facets, facetOf } from './facets.js';
import type { Flat } from './flats.js';

/** Flats that meet at this angle or more make a crease. It is just under 30°, so that rounding decides nothing. */
export const CREASE = (29.5 * Math.PI) / 180;
/** So do two that are so wide that rounding them off would move both by this share of the mesh's diagonal. */
const MOST_SAG = 0.01;
/** Radians. A smaller bend is never a crease. */
const FAINT = 0.01;
/** A flat that is this many times as wide as the next two is no facet of their curve. */
const WIDER = 2;
/** A curve leaves a flat at a tangent if its first facet accounts for all but this share of the bend between them. */
const TANGENT = 0.1;
/** Along one curve, the bend at a joint is within this factor of what the next joint foretells. */
const ALIKE = 3;
/** Three flats alone are an arc only if their widths differ by less than this share. */
const EVEN = 0.1;
/** Joints at less than this cosine cross each other, and tell nothing of one curve. */
const ALONGSIDE = 0.8;
/** A flat with more facets than this is measured on its largest. One with more joints is no facet of a curve. */
const MANY = 16;

/** Where one flat meets another at less than a crease, as the first sees it. */
interface Joint {
  other: Flat;
  /** The longest side between them. */
  side: number;
  /** Positive where the solid is convex. */
  bend: number;
  /** Of the first flat, across that side. */
  width: number;
  /** As the other sees it. */
  back: Joint;
  /** The other's joint on its far side, if that bends the same way. */
  onward?: Joint;
  /** Whether the first flat is straight across it. */
  straight: boolean;
}

function widthOf(mesh: Facets, { facets, normal }: Flat, along: number): number {
  const across = unit(cross(normal, chordOf(mesh, along)));
  let low = Infinity;
  let high = -Infinity;
  for (let k = -1; k < Math.min(facets.length, MANY); k++) {
    for (let corner = 0, first = 3 * (k < 0 ? facetOf(along) : facets[k]); corner < 3; corner++) {
      const place = dot(mesh.points, mesh.triangles[first + corner], across, 0);
      low = Math.min(low, place);
      high = Math.max(high, place);
    }
  }
  return high - low;
}

/** It is the same at all joints of a circle, however its facets are spaced. */
const curvatureAt = ({ bend, width, back }: Joint): number => (2 * bend) / (width + back.width);

/** The share of a joint's bend that the other flat accounts for, as a chord of the curve beyond it. */
const shareBeyond = ({ bend, back, onward }: Joint): number =>
  onward ? (curvatureAt(onward) * back.width) / 2 / bend : 0;

const isWider = ({ width, back, onward }: Joint): boolean =>
  width > WIDER * Math.max(back.width, onward?.back.width ?? 0);

const leadsOn = ({ onward }: Joint): boolean => onward !== undefined && !isWider(onward);

const isTangent = (joint: Joint): boolean => leadsOn(joint) && Math.abs(shareBeyond(joint) - 1) < TANGENT;

function isInRun(joint: Joint): boolean {
  if (!joint.onward || !leadsOn(joint) || isWider(joint) || isTangent(joint)) return false;
  const ratio = curvatureAt(joint) / curvatureAt(joint.onward);
  return ratio < ALIKE && ratio > 1 / ALIKE;
}

/** A straight flat meets another at an edge, and so it does a curve that accounts for too little of the bend. */
function isKink(joint: Joint): boolean {
  const { straight, back, onward } = joint;
  return straight && (back.straight || (onward !== undefined && isInRun(onward) && shareBeyond(joint) < 1 / ALIKE));
}

export class Joints {
  private readonly all = new Map<Flat, Map<Flat, Joint>>();
  private readonly curved = new Set<Flat>();
  /** 1 for each side that is a crease whatever lies around it. */
  private readonly sharp: Uint8Array;

  constructor(
    private readonly mesh: Facets,
    private readonly flatOf: readonly Flat[],
  ) {
    this.sharp = new Uint8Array(mesh.twins.length);
    this.find();
    const each = [...this.all].map(([flat, own]): [Flat, Joint[]] => [flat, [...own.values()]]);
    for (const [, joints] of each) for (const joint of joints) joint.onward = this.onwardOf(joint);
    for (const [flat, joints] of each) this.judge(flat, joints);
    // The second time, for those beside the chamfers that the first has found.
    for (let round = 0; round < 2; round++) {
      const lone = each.flatMap(([{ facets }, joints]) =>
        facets.length > 1 ? joints.filter((joint) => this.isLone(joint)) : [],
      );
      for (const joint of lone) joint.straight = true;
    }
    for (const [flat, joints] of each) {
      if (flat.facets.length > 1 && joints.every(({ straight }) => straight)) this.curved.delete(flat);
    }
  }

  /** Whether it is straight every way. */
  isPlane(flat: Flat): boolean {
    return !this.curved.has(flat);
  }

  isCrease(side: number): boolean {
    const joint = this.at(side);
    if (!joint) return this.sharp[side] === 1;
    // A lone triangle may be part of any curved face, and tells too little.
    if (Math.abs(joint.bend) < FAINT || [joint, joint.back].some(({ other }) => other.facets.length === 1))
      return false;
    return isKink(joint) || isKink(joint.back);
  }

  /** 1 where a side's own flat is straight and the next curves away from it, and −1 the other way round. */
  leadAt(side: number): number {
    const joint = this.at(side);
    return joint ? Number(joint.straight) - Number(joint.back.straight) : 0;
  }

  private at(side: number): Joint | undefined {
    return this.all.get(this.flatOf[facetOf(side)])?.get(this.flatOf[facetOf(this.mesh.twins[side])]);
  }

  private find(): void {
    const { mesh, flatOf, sharp } = this;
    const { twins } = mesh;
    const { low, high } = boundsOf(mesh.points);
    const flatAt = (side: number): Flat => flatOf[facetOf(side)];
    const angleAt = (side: number): number =>
      2 * Math.asin(Math.min(1, apart(flatAt(side).normal, flatAt(twins[side]).normal) / 2));
    const borders = [...twins.keys()].filter((side) => flatAt(side) !== flatAt(twins[side]));
    const widths = new Float64Array(twins.length);
    for (const side of borders) widths[side] = angleAt(side) < CREASE ? widthOf(mesh, flatAt(side), side) : Infinity;
    for (const side of borders) {
      const sag = (angleAt(side) * Math.min(widths[side], widths[twins[side]])) / 8;
      sharp[side] = Number(sag >= MOST_SAG * apart(low, high));
    }
    // Amid lone triangles of like size, as on a scan, nothing is straight. Joints are made only near what may be.
    const gentle = borders.filter((side) => !sharp[side]);
    const mayBeStraight = new Set(
      gentle.filter((side) => flatAt(side).facets.length > 1 || widths[side] > WIDER * widths[twins[side]]).map(flatAt),
    );
    const near = new Set(gentle.filter((side) => mayBeStraight.has(flatAt(twins[side]))).map(flatAt));
    for (const side of gentle) {
      const [twin, a, b] = [twins[side], flatAt(side), flatAt(twins[side])];
      this.curved.add(a);
      if (side > twin || !(near.has(a) || near.has(b))) continue;
      const known = this.at(side);
      if (known && lengthOf(chordOf(mesh, known.side)) >= lengthOf(chordOf(mesh, side))) continue;
      const bend = angleAt(side) * Math.sign(inner(cross(a.normal, b.normal), chordOf(mesh, side)));
      const joint = { other: b, side, bend, width: widths[side], straight: false } as Joint;
      joint.back = { other: a, side: twin, bend, width: widths[twin], back: joint, straight: false };
      for (const own of [joint, joint.back]) {
        this.all.set(own.back.other, (this.all.get(own.back.other) ?? new Map<Flat, Joint>()).set(own.other, own));
      }
    }
  }

  private cosineBetween(a: Joint, b: Joint): number {
    return inner(unit(chordOf(this.mesh, a.side)), unit(chordOf(this.mesh, b.side)));
  }

  /** The joint on the far side of the other flat. Its side runs the same way. */
  private oppositeOf(joint: Joint): Joint | undefined {
    const beyond = this.all.get(joint.other) as Map<Flat, Joint>;
    let [best, most]: [Joint | undefined, number] = [undefined, ALONGSIDE];
    for (const next of beyond.size > MANY ? [] : beyond.values()) {
      const cosine = this.cosineBetween(joint, next);
      if (cosine > most) [best, most] = [next, cosine];
    }
    return best;
  }

  private onwardOf(joint: Joint): Joint | undefined {
    const next = this.oppositeOf(joint);
    return next && next.bend * joint.bend > 0 ? next : undefined;
  }

  /** Whether no curve goes on from a flat on either side, as with a chamfer or the slope of a roof. */
  private isLone(joint: Joint): boolean {
    const endsThere = (own: Joint): boolean => {
      const { other, back, onward } = own;
      const isEvenRun = back.onward && Math.abs(own.width / back.width - 1) < EVEN;
      const isPlain = (next: Joint): boolean =>
        next.straight || isInRun(next) || Math.abs(this.cosineBetween(next, own)) > ALONGSIDE;
      if (back.straight) return true;
      return !onward && !isEvenRun && other.facets.length > 1 && [...this.jointsOf(other)].every(isPlain);
    };
    return !joint.straight && endsThere(joint) && endsThere(this.oppositeOf(joint.back) ?? joint);
  }

  private jointsOf(flat: Flat): Iterable<Joint> {
    return this.all.get(flat)?.values() ?? [];
  }

  /** The facet of a cylinder is in a run one way, and straight the other way, where a fillet may meet it. */
  private judge({ facets }: Flat, joints: readonly Joint[]): void {
    const runs = joints.length > MANY ? [] : joints.filter(isInRun);
    for (const joint of joints) {
      const isAlongRun = runs.some((run) => Math.abs(this.cosineBetween(run, joint)) > ALONGSIDE);
      joint.straight = !isAlongRun && (isWider(joint) || (facets.length > 1 && isTangent(joint)));
    }
    if (facets.length === 1 || runs.length > 0 || !joints.some(({ straight }) => straight)) return;
    for (const joint of joints) joint.straight = true;
  }
}
