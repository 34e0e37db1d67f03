// The contact line of the surface in hand, for one step: each node on the track that it has taken.

import { List, makeList } from '../list';
import { copyOf, Reals, record, Span, take } from '../memory';
import { meanUpTo, Profile, valueAt } from '../pattern/profile';
import { Point } from '../points';
import { inHand, nodeCount, points } from '../surface';

/** A node's share of one edge of the line. */
@unmanaged
export class Side {
  /** The area that it sweeps, per unit of the node's offset. */
  length: f64;
  /** cos θ along the track, as the line advances and as it recedes. */
  wets: Profile;
  dries: Profile;
  edge: i32;
  /** 0, 1 or 2: the edge's start, middle or end. */
  place: i32;
  /** Whether the edge lies on a face that is no solid, and so is no contact line. */
  virtual: bool;
  next: Side;

  /** For offsets that go this way. */
  @inline
  profileFor(way: f64): Profile {
    return (this.length < 0) == (way < 0) ? this.wets : this.dries;
  }
}

/** Ends a list of sides. */
export const NO_SIDE = changetype<Side>(0);

export function makeSide(length: f64, wets: Profile, dries: Profile): Side {
  const side = record<Side>();
  side.length = length;
  side.wets = wets;
  side.dries = dries;
  side.virtual = false;
  side.next = NO_SIDE;
  return side;
}

/** As a point, it is the track's direction: a unit vector, away from the liquid. */
@unmanaged
export class Contact extends Point {
  /** Of the solid, at the node. */
  normalX: f64; normalY: f64; normalZ: f64;
  /** The length of line that the node stands for. */
  length: f64;
  /** The part of that which is on real solids. */
  realLength: f64;
  /** That part, weighed by the squared share of an offset that takes the line along its normal. */
  breadth: f64;
  /** Its second derivative from the curvature of its track. */
  curvature: f64;
  node: i32;
  sides: Side;
  resistance: usize;
}

@unmanaged
export class Line {
  /** The direction of some edge of the pattern, and a place where the pattern was averaged. NaN for none. */
  edgeX: f64; edgeY: f64;
  averagedX: f64; averagedY: f64;
  /** 1 if some part of the line has two angles. */
  hysteretic: f64;
  size: f64;
  /** No node will move further. */
  reach: f64;
  /** (x, y) of the places where the pattern was looked at, which crowd where the line crosses an edge. */
  places: List;
  /** Where the nodes are before the step, and the liquid's pull on them. */
  points: Reals;
  pulls: Reals;
  contacts: Span<Contact>;
  count: i32;
}

export function makeLine(size: f64, reach: f64, pulls: Reals): Line {
  const line = record<Line>();
  line.edgeX = line.edgeY = line.averagedX = line.averagedY = NaN;
  line.hysteretic = 0;
  line.size = size;
  line.reach = reach;
  line.places = makeList();
  line.points = copyOf(points, 3 * nodeCount, 3 * nodeCount);
  line.pulls = pulls;
  line.contacts = take<Contact>(2 * inHand.rimEdges);
  line.count = 0;
  return line;
}

export function placesOf(line: Line): List {
  return line.places;
}

/** It has no sides yet, and is not yet part of a line. */
export function makeContact(node: i32, x: f64, y: f64, z: f64): Contact {
  const contact = record<Contact>();
  contact.set(x, y, z);
  contact.node = node;
  contact.length = contact.realLength = contact.breadth = 0;
  contact.sides = NO_SIDE;
  return contact;
}

export function contactAt(line: Line, i: i32): Contact {
  return line.contacts[i];
}

/** Wetting's pull on a node at an offset, which it has reached by going that way. */
export function pullAt(contact: Contact, way: f64, offset: f64): f64 {
  let sum: f64 = 0;
  for (let side = contact.sides; side != NO_SIDE; side = side.next) sum += side.length * valueAt(side.profileFor(way), offset);
  return sum;
}

/** The work that wetting does as a node goes by an offset, and its sides sweep these areas. */
export function workOn(contact: Contact, offset: f64, first: f64, second: f64): f64 {
  let work: f64 = 0;
  for (let side = contact.sides, area = first; side != NO_SIDE; side = side.next, area = second) {
    work += area * meanUpTo(side.profileFor(offset), offset);
  }
  return work;
}
