// The mean of cos θ over a stretch of contact line, as the stretch moves sideways. Rays through its points find the
// pattern's edges; between two rays that meet the same edges, each edge makes a ramp.

import { List, makeList } from '../list';
import { local } from '../memory';
import { cuts } from '../pattern/layers';
import { makeProfile, Profile, valueAt } from '../pattern/profile';
import { Texture } from '../pattern/texture';
import { Ray, transect } from '../pattern/transect';
import { findCuts, View } from '../pattern/views';
import { dot, greater, lesser, Point } from '../points';
import { onLine, rimPoint, tangent } from '../rim';
import { dimension, points } from '../surface';
import { Line } from './contacts';

/** Sides that differ by less than this in cos θ have a smooth change between them. */
const ALIKE = 0.02;
/** An edge that meets the line at a smaller slope than this runs along it, and where they cross says little. */
const STEEP = 0.1;
/** The places seen lie this part of `near` beside the line, which keeps them off the edges that hold it. */
const BESIDE = 0.02;
/** A crossing of the line and an edge is placed to these parts of the drop's size and of the line's own edge. */
const FINEST_OF_SIZE = 6e-4;
const FINEST_OF_EDGE = 0.03;

/** The stretch in hand, and the way that it moves. */
let line = changetype<Line>(0);
let view = changetype<View>(0);
const way = local<Point>();
/** Edges within this distance are followed closely. Those beyond will be, once the line is nearer. */
let near: f64 = 0;
/** No strip is halved below this width. */
let finest: f64 = 0;
/** Its mean so far. */
let first: f64 = 0;
let changes = changetype<List>(0);

export function startStrips(laid: Line): void {
  line = laid;
  changes = makeList();
}

@inline
function isJumpWithin(ray: Ray, i: i32, within: f64): bool {
  return ray.changes[i] == ray.changes[i + 1] && abs(ray.changes[i]) <= within;
}

/** The index of a ray's next jump within a distance, from `i` on; or the end of its changes. */
@inline
function nextJump(ray: Ray, i: i32, within: f64): i32 {
  while (i < ray.count && !isJumpWithin(ray, i, within)) i += 3;
  return i;
}

/** Whether two rays meet the same jumps within a distance. */
function isPaired(a: Ray, b: Ray, within: f64): bool {
  let i = nextJump(a, 0, within), j = nextJump(b, 0, within);
  for (; i < a.count && j < b.count; i = nextJump(a, i + 3, within), j = nextJump(b, j + 3, within)) {
    if (abs(a.changes[i + 2] - b.changes[j + 2]) > ALIKE) return false;
  }
  return i == a.count && j == b.count && abs(valueAt(a, -within) - valueAt(b, -within)) < ALIKE;
}

/** Whether an edge bends within a strip: its ramp meets the line steeply, and not where the edge itself does. */
function isBent(a: Ray, b: Ray, width: f64, within: f64): bool {
  let meeting: f64 = NaN, steep = false;
  for (let i = nextJump(a, 0, within), j = -3; i < a.count; i = nextJump(a, i + 3, within)) {
    j = nextJump(b, j + 3, within);
    const from = a.changes[i], to = b.changes[j];
    if (isNaN(meeting) && from * to < 0) meeting = from / (from - to);
    if (abs(from - to) > STEEP * width) steep = true;
  }
  if (!(steep && meeting > 0)) return false;
  findCuts(view, a.x, a.y, b.x - a.x, b.y - a.y);
  return cuts.count > 0 && abs(cuts.values[0] - meeting) * width > finest;
}

function cast(x: f64, y: f64): Ray {
  line.places.push2(x + BESIDE * near * way.x, y + BESIDE * near * way.y);
  return transect(view, x, y, way.x, way.y, line.reach);
}

function addUnpaired(ray: Ray, within: f64, share: f64): void {
  first += share * ray.first;
  for (let i = 0; i < ray.count; i += 3) {
    if (!isJumpWithin(ray, i, within)) changes.push3(ray.changes[i], ray.changes[i + 1], share * ray.changes[i + 2]);
  }
}

/** Adds the strip between two rays, which is `share` of the stretch, halving it where its sides differ. */
function addStrip(a: Ray, b: Ray, share: f64, whole: bool): void {
  const reach = line.reach, dx = b.x - a.x, dy = b.y - a.y, width = sqrt(dx * dx + dy * dy);
  const within = isPaired(a, b, reach) ? reach : near < reach && isPaired(a, b, near) ? near : -1;
  // A feature narrower than the strip shows on neither of its sides.
  if (whole) findCuts(view, a.x, a.y, dx, dy);
  const hidden = whole && cuts.count > 1;
  if (hidden || (width > finest && (within < 0 || isBent(a, b, width, within)))) {
    const t = hidden ? (cuts.values[0] + cuts.values[1]) / 2 : 0.5, middle = cast(a.x + t * dx, a.y + t * dy);
    addStrip(a, middle, t * share, false);
    return addStrip(middle, b, (1 - t) * share, false);
  }
  for (let i = nextJump(a, 0, within), j = -3; i < a.count; i = nextJump(a, i + 3, within)) {
    j = nextJump(b, j + 3, within);
    const from = a.changes[i], to = b.changes[j];
    changes.push3(lesser(from, to), greater(from, to), (share * (a.changes[i + 2] + b.changes[j + 2])) / 2);
    if (!whole || !isNaN(line.edgeX)) continue;
    line.edgeX = dx + (to - from) * way.x;
    line.edgeY = dy + (to - from) * way.y;
  }
  addUnpaired(a, within, share / 2);
  addUnpaired(b, within, share / 2);
}

/** Of the part of an edge that one of its nodes stands for, in strips of a sixth: Simpson's weights. */
export function meanProfile(texture: Texture, seen: View, edge: i32, place: i32, direction: Point): Profile {
  changes.count = 0;
  if (seen.count == 1 && !seen.sampled) {
    rimPoint(points, edge, <f64>place / 2);
    texture.place(onLine);
    line.places.push2(onLine.x, onLine.y);
    return makeProfile(seen.base.cosine, changes.values, 0);
  }
  const from = place == 2 ? 5 : place, to = place == 0 ? 1 : place + 4;
  rimPoint(points, edge, <f64>to / 6);
  const length = dimension == 2 ? line.size : sqrt(dot(tangent, tangent));
  view = seen;
  way.set(direction.x, direction.y, direction.z);
  texture.flatten(way);
  near = lesser(line.reach, length);
  finest = lesser(FINEST_OF_SIZE * line.size, FINEST_OF_EDGE * length);
  rimPoint(points, edge, <f64>from / 6);
  texture.place(onLine);
  let last = cast(onLine.x, onLine.y);
  if (dimension == 2) return makeProfile(last.first, last.changes, last.count);
  first = 0;
  for (let sixth = from + 1; sixth <= to; sixth++) {
    rimPoint(points, edge, <f64>sixth / 6);
    texture.place(onLine);
    const next = cast(onLine.x, onLine.y);
    addStrip(last, next, 1 / <f64>(to - from), true);
    last = next;
  }
  return makeProfile(first, changes.values, changes.count);
}
