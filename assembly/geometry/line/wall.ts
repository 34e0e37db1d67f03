// A contact line on the flat wall, where every node has one track: along the line's normal, without end.

import { mark, Reals, release, take } from '../memory';
import { Texture } from '../pattern/texture';
import { pointAt } from '../points';
import { dimension, inHand, points } from '../surface';
import { Contact, Line, makeContact, NO_SIDE, Side, workOn } from './contacts';
import { addContact, addSide } from './laying';

/**
 * ∫ φ·(tangent × z) along each edge, for the shape functions φ of its three nodes, as (x, y) pairs. The nodes lie
 * half way between two sets of positions.
 */
function findSweeps(from: Reals, to: Reals): Reals {
  const sweeps = take<f64>(6 * inHand.rimEdges);
  for (let edge = 0, out = sweeps; edge < inHand.rimEdges; edge++, out = out.from(6)) {
    const nodes = inHand.rim.from(3 * edge);
    if (dimension == 2) {
      out[2] = nodes[2];
      out[3] = 0;
      continue;
    }
    for (let c = 0; c < 2; c++) {
      const sign: f64 = c ? 1 : -1, start = from[3 * nodes[0] + c] + to[3 * nodes[0] + c];
      const middle = (sign * (from[3 * nodes[1] + c] + to[3 * nodes[1] + c] - start)) / 2;
      const end = (sign * (from[3 * nodes[2] + c] + to[3 * nodes[2] + c] - start)) / 2;
      out[1 - c] = (4 * middle - end) / 6;
      out[3 - c] = (2 * end) / 3;
      out[5 - c] = (3 * end - 4 * middle) / 6;
    }
  }
  return sweeps;
}

@inline
function lengthOf(sweep: Reals): f64 {
  return sqrt(sweep[0] * sweep[0] + sweep[1] * sweep[1]);
}

function contactBetween(node: i32, first: Reals, last: Reals): Contact {
  const a = 1 / lengthOf(first), b = 1 / lengthOf(last);
  const contact = makeContact(node, a * first[0] + b * last[0], a * first[1] + b * last[1], 0);
  contact.normalise();
  return contact;
}

export function layOnWall(texture: Texture): void {
  const sweeps = findSweeps(points, points), starts = inHand.loopStarts;
  for (let loop = 0; loop < inHand.loops; loop++) {
    for (let edge = starts[loop], before = starts[loop + 1] - 1; edge < starts[loop + 1]; before = edge++) {
      const arriving = sweeps.from(6 * before + 4), leaving = sweeps.from(6 * edge), own = leaving.from(2);
      if (dimension == 3) {
        const corner = contactBetween(inHand.rim[3 * edge], arriving, leaving);
        addSide(corner, texture, before, 2, arriving[0], arriving[1], 0);
        addSide(corner, texture, edge, 0, leaving[0], leaving[1], 0);
        addContact(corner, Infinity, Infinity, 0, 0, 0, 1);
      }
      const middle = contactBetween(inHand.rim[3 * edge + 1], own, own);
      addSide(middle, texture, edge, 1, own[0], own[1], 0);
      addContact(middle, Infinity, Infinity, 0, 0, 0, 1);
    }
  }
}

@inline
function areaOf(side: Side, sweeps: Reals, dx: f64, dy: f64): f64 {
  if (side == NO_SIDE) return 0;
  const sweep = sweeps.from(6 * side.edge + 2 * side.place);
  return sweep[0] * dx + sweep[1] * dy;
}

/** The work that wetting has done, where the surface in hand is the line's own, moved by `part` of the offsets. */
export function workOnWall(line: Line, offsets: Reals, part: f64): f64 {
  const start = mark(), sweeps = findSweeps(line.points, points);
  let work: f64 = 0;
  for (let i = 0; i < line.count; i++) {
    const contact = line.contacts[i], from = pointAt(line.points, contact.node), to = pointAt(points, contact.node);
    const side = contact.sides, dx = to.x - from.x, dy = to.y - from.y;
    work += workOn(contact, part * offsets[contact.node], areaOf(side, sweeps, dx, dy), areaOf(side.next, sweeps, dx, dy));
  }
  release(start);
  return work;
}
