// How the inner nodes of the surface in hand follow a contact line on a shaped solid.

import { findNearestSources, smoothOffRim } from './links';
import { Ints, local, mark, Reals, release, take, zeros } from './memory';
import { dot, greater, lesser, Point, pointAt } from './points';
import { dimension, elementCount, elements, inHand, nodeCount, onRim, points } from './surface';

/** The mesh slips along the surface as for a line at no less than about 17°. */
const LEAST_SINE = 0.3;

/** An edge of the line. As a point, it is its start. */
@unmanaged class Lead extends Point {
  dx: f64; dy: f64; dz: f64;
  length: f64;
  inverseSquare: f64;
  /** The mean of its tracks' directions, and the sine of their angle to the surface. */
  x2: f64; y2: f64; z2: f64;
  sine: f64;
}

const LEAD_WORDS = <i32>offsetof<Lead>() / 8;
const mean = local<Point>();

function setLead(lead: Lead, nodes: Ints, directions: Reals, normals: Reals): void {
  const last = dimension == 3 ? nodes[2] : nodes[0], end = pointAt(points, last);
  lead.copy(pointAt(points, nodes[0]));
  lead.dx = end.x - lead.x;
  lead.dy = end.y - lead.y;
  lead.dz = end.z - lead.z;
  lead.length = sqrt(lead.dx * lead.dx + lead.dy * lead.dy + lead.dz * lead.dz);
  lead.inverseSquare = dimension == 3 ? 1 / (lead.length * lead.length + f64.MIN_NORMAL_VALUE) : 0;
  const direction = pointAt(directions, nodes[1]);
  lead.x2 = direction.x;
  lead.y2 = direction.y;
  lead.z2 = direction.z;
  lead.sine = dot(direction, pointAt(normals, nodes[1]));
}

/** Poisson's kernel, which is ∫ ds/r² along the line: so the mean is harmonic within a disc, and linear across a ribbon. */
function findSlip(node: i32, leads: Reals, count: i32, normal: Point, influence: f64, slip: Point): void {
  const at = pointAt(points, node);
  let total: f64 = 0, sine: f64 = 0, x: f64 = 0, y: f64 = 0, z: f64 = 0, nearest: f64 = Infinity;
  for (let i = 0; i < count; i++) {
    const lead = changetype<Lead>(leads.from(i * LEAD_WORDS)), px = at.x - lead.x, py = at.y - lead.y, pz = at.z - lead.z;
    const t = greater(0, lesser(1, (px * lead.dx + py * lead.dy + pz * lead.dz) * lead.inverseSquare));
    const qx = px - t * lead.dx, qy = py - t * lead.dy, qz = pz - t * lead.dz, away = sqrt(qx * qx + qy * qy + qz * qz) + 1e-100;
    const weight = dimension == 3 ? lead.length / (away * (away + lead.length / Math.PI)) : 1 / away;
    total += weight;
    x += weight * lead.x2;
    y += weight * lead.y2;
    z += weight * lead.z2;
    sine += weight * lead.sine;
    nearest = lesser(nearest, away);
  }
  mean.set(x / total, y / total, z / total);
  const fading = 1 + (2 * nearest) / influence, lean = dot(mean, normal);
  slip.set(0, 0, 0);
  slip.addScaled(1 / (greater(LEAST_SINE, greater(lean, sine / total)) * fading * fading), mean);
}

/**
 * A track that is not normal to the surface moves its node along the surface too, and those inland follow, less and less
 * over `influence`. `directions` holds those of the tracks that lead, with zeros elsewhere. The given nodes, which are a
 * connected part of the surface, get unit vectors.
 */
export function slipAlong(directions: Reals, normals: Reals, nodes: Ints, count: i32, influence: f64): void {
  const start = mark(), own = zeros<u8>(nodeCount), leads = take<f64>(inHand.rimEdges * LEAD_WORDS);
  for (let i = 0; i < count; i++) own[nodes[i]] = 1;
  let leadCount = 0;
  for (let rim = inHand.rim, edge = 0; edge < inHand.rimEdges; edge++, rim = rim.from(3)) {
    if (own[rim[0]]) setLead(changetype<Lead>(leads.from(LEAD_WORDS * leadCount++)), rim, directions, normals);
  }
  // A middle node between two inner corners takes their mean, for a quarter of the work.
  for (let e = 0, patch = elements; dimension == 3 && e < elementCount; e++, patch = patch.from(6)) {
    for (let i = 0; i < 3; i++) if (own[patch[i]] && !onRim[patch[i]] && !onRim[patch[(i + 1) % 3]]) own[patch[3 + i]] = 2;
  }
  for (let i = 0; i < count && leadCount > 0; i++) {
    const node = nodes[i];
    if (own[node] == 1) findSlip(node, leads, leadCount, pointAt(normals, node), influence, pointAt(directions, node));
  }
  for (let e = 0, patch = elements; dimension == 3 && e < elementCount; e++, patch = patch.from(6)) {
    for (let i = 0; i < 3; i++) {
      if (own[patch[3 + i]] == 2) pointAt(directions, patch[3 + i]).mix(pointAt(directions, patch[i]), pointAt(directions, patch[(i + 1) % 3]), 0.5);
    }
  }
  for (let i = 0; i < count; i++) {
    const direction = pointAt(directions, nodes[i]), normal = pointAt(normals, nodes[i]);
    direction.addScaled(1 - dot(direction, normal), normal);
    direction.normalise();
  }
  release(start);
}

/** Offsets that swell the surface about its line: none there, and up to 1 beyond `influence` from it. */
export function findSwell(influence: f64): Reals {
  const swell = take<f64>(nodeCount), sources = take<i32>(nodeCount);
  for (let node = 0; node < nodeCount; node++) sources[node] = onRim[node] ? node : -1;
  findNearestSources(sources, swell);
  for (let node = 0; node < nodeCount; node++) swell[node] = 1 - 1 / (1 + swell[node] / influence);
  smoothOffRim(swell, 1);
  return swell;
}
