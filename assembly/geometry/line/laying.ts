// Lays a contact line on its ground: what each node would meet along its track.

import { Reals, record } from '../memory';
import { Painting } from '../pattern/painting';
import { makeProfile, Profile } from '../pattern/profile';
import { grainAt, spacingFor, Texture } from '../pattern/texture';
import { startRays, startTransects } from '../pattern/transect';
import { follow, makeView, narrow, View } from '../pattern/views';
import { Point } from '../points';
import { onLine, rimPoint, tangent } from '../rim';
import { dimension, points } from '../surface';
import { Contact, Line, makeLine, makeSide, NO_SIDE, Side } from './contacts';
import { makeResistance, startResistances } from './resistance';
import { meanProfile, startStrips } from './strips';

/** In units of the drop's size: how closely a jump in a formula or a picture is placed. */
const PRECISION = 1e-6;
/** The layers near a line are picked out for this many times what one edge can see. */
const PICKED_AHEAD: f64 = 4;

/** What lies near one edge of the line. */
@unmanaged
class Ground {
  texture: Texture;
  edge: i32;
  spacing: f64;
  advancing: View;
  receding: View;
  /** Where those two are made, and how many layers that has room for. */
  first: View;
  second: View;
  room: i32;
}

let line = changetype<Line>(0);
/** The two edges at a corner are in hand together. */
let even = changetype<Ground>(0);
let odd = changetype<Ground>(0);

function makeGround(): Ground {
  const ground = record<Ground>();
  ground.edge = -1;
  ground.room = 0;
  return ground;
}

/** All of a line must be laid before the stack is next released. `jump` is the half width that a jump is given. */
export function startLine(size: f64, reach: f64, jump: f64, pulls: Reals): Line {
  line = makeLine(size, reach, pulls);
  even = makeGround();
  odd = makeGround();
  startTransects();
  startStrips(line);
  startResistances(jump);
  return line;
}

function viewAround(room: View, painting: Painting, x: f64, y: f64, margin: f64): View {
  room.around(x, y, margin);
  narrow(room, follow(painting.nearby, painting.whole, x, y, margin, PICKED_AHEAD * margin), false);
  return room;
}

function groundOf(texture: Texture, edge: i32): Ground {
  const ground = edge & 1 ? odd : even, advancing = texture.advancing, receding = texture.receding;
  if (ground.edge == edge && ground.texture == texture) return ground;
  ground.edge = edge;
  ground.texture = texture;
  rimPoint(points, edge, 0.5);
  const spaceX = onLine.x, spaceY = onLine.y;
  texture.place(onLine);
  texture.flatten(tangent);
  const x = onLine.x, y = onLine.y, grain = grainAt(texture, x, y);
  ground.spacing = spacingFor(grain, line.size);
  if (!grain) {
    if (isNaN(line.averagedX)) {
      line.averagedX = spaceX;
      line.averagedY = spaceY;
    }
    ground.advancing = advancing.averaged;
    ground.receding = receding.averaged;
    return ground;
  }
  if (ground.room < max(advancing.layers, receding.layers)) {
    ground.room = max(advancing.layers, receding.layers);
    ground.first = makeView(ground.room);
    ground.second = makeView(ground.room);
  }
  const margin = line.reach + (dimension == 3 ? 0.7 * sqrt(tangent.x * tangent.x + tangent.y * tangent.y) : 0);
  ground.advancing = viewAround(ground.first, advancing, x, y, margin);
  ground.receding = receding == advancing ? ground.advancing : viewAround(ground.second, receding, x, y, margin);
  return ground;
}

function profileOn(view: View, ground: Ground, place: i32, direction: Point): Profile {
  startRays(ground.spacing, PRECISION * line.size);
  return meanProfile(ground.texture, view, ground.edge, place, direction);
}

/** Returns the length of line that the side stands for. */
function attach(contact: Contact, side: Side, edge: i32, place: i32, x: f64, y: f64, z: f64): f64 {
  const earlier = contact.sides, length = sqrt(x * x + y * y + z * z);
  side.length = x * contact.x + y * contact.y + z * contact.z;
  side.edge = edge;
  side.place = place;
  if (earlier != NO_SIDE) earlier.next = side;
  else contact.sides = side;
  contact.length += length;
  return length;
}

/** (x, y, z) is the area that the edge sweeps on its face, per unit of the node's displacement. A node has one or two. */
export function addSide(contact: Contact, texture: Texture, edge: i32, place: i32, x: f64, y: f64, z: f64): void {
  const ground = groundOf(texture, edge), wets = profileOn(ground.advancing, ground, place, contact);
  const dries = ground.receding == ground.advancing ? wets : profileOn(ground.receding, ground, place, contact);
  if (dries.first != wets.first || dries.count != wets.count) line.hysteretic = 1;
  const side = makeSide(0, wets, dries), length = attach(contact, side, edge, place, x, y, z);
  contact.realLength += length;
  if (length > 0) contact.breadth += (side.length * side.length) / length;
}

/** The same on a face that is no solid. Nothing wets it, and nothing drags there. */
export function addVirtualSide(contact: Contact, edge: i32, place: i32, x: f64, y: f64, z: f64): void {
  const none = makeProfile(0, line.points, 0), side = makeSide(0, none, none);
  side.virtual = true;
  attach(contact, side, edge, place, x, y, z);
}

/** Makes a contact the line's next, with the ends of its track, its curvature, and the solid's normal. */
export function addContact(contact: Contact, back: f64, ahead: f64, curvature: f64, x: f64, y: f64, z: f64): void {
  contact.normalX = x;
  contact.normalY = y;
  contact.normalZ = z;
  contact.curvature = curvature;
  contact.resistance = changetype<usize>(makeResistance(contact.sides, back, ahead));
  line.contacts[line.count++] = contact;
}
