// The heat field of the liquid that a drop would have inside the solid, were its surface continued past the contact
// line. With it, a surface at Young's angle feels its own curvature and nothing else. Lengths are in units of σ.

import { inner, plus, type Triple, times, tripleAt } from '../../mesh/triple.js';
import { normalDensity, normalDistribution } from '../../numerics/normal.js';
import { massBehind, sweptMass } from '../../numerics/sector.js';
import type { Face } from '../../solid/solid.js';
import type { Site } from './sites.js';
import type { SeenFace } from './solid-field.js';

/** Where the line's wedge would be higher than this, a node continues its own tangent plane, and so feels no solid. */
const LINE_REACH = 3;

/** How the free surface meets the solid, at a node of the line or as a mean over those nearby. */
export interface Meeting {
  cosine: number;
  /** The surface's normal at that angle. */
  normal: Triple;
  /** The wetted face, and how far it is to be taken alone and continued beyond its edges. */
  face: Face;
  alone: number;
  /** The share of the line that leans out over an edge that holds it, the liquid's angle there, and the distance from it. */
  held: number;
  angle: number;
  distance: number;
}

export function meetingAt({ normal, outward, face, alone }: Site, cosine: number): Meeting {
  const sine = Math.sqrt(Math.max(0, 1 - cosine * cosine));
  return { cosine, normal: plus(times(normal, cosine), outward, sine), face, alone, held: 0, angle: 0, distance: 0 };
}

/** A node's place (3), its meeting's normal (3), cosine, `held` and angle, and its site's outward, normal and `alone`. */
const RECORD = 16;

/** The meetings of a contact line as records, which every node near the solid runs through. */
export function recordsOf(points: Float64Array, sites: readonly Site[], meetings: readonly Meeting[]): Float64Array {
  const records = new Float64Array(RECORD * sites.length);
  for (const [k, { node, outward, normal, alone }] of sites.entries()) {
    const { normal: free, cosine, held, angle } = meetings[k];
    records.set([...tripleAt(points, node), ...free, cosine, held, angle, ...outward, ...normal, alone], RECORD * k);
  }
  return records;
}

/** Weighted by 1/distance⁴, as on the flat wall. `ownNormal` is the surface's at the place. */
export function meanAround(
  place: Triple,
  ownNormal: Triple,
  sites: readonly Site[],
  line: Float64Array,
  sigma: number,
): Meeting {
  const [px, py, pz] = place;
  let nearest = Infinity;
  let nearestAt = 0;
  let alone = 0;
  let free = 0;
  let held = 0;
  let cosine = 0;
  let x = 0;
  let y = 0;
  let z = 0;
  let angle = 0;
  let distance = 0;
  for (let r = 0; r < line.length; r += RECORD) {
    const dx = px - line[r];
    const dy = py - line[r + 1];
    const dz = pz - line[r + 2];
    const squared = dx * dx + dy * dy + dz * dz + 1e-12 * sigma * sigma;
    const weight = 1 / (squared * squared);
    if (squared < nearest) {
      nearest = squared;
      nearestAt = r;
    }
    cosine += weight * line[r + 6];
    const onEdge = weight * line[r + 7];
    const onFace = weight - onEdge;
    if (onEdge > 0) {
      const out = dx * line[r + 9] + dy * line[r + 10] + dz * line[r + 11];
      const up = dx * line[r + 12] + dy * line[r + 13] + dz * line[r + 14];
      held += onEdge;
      angle += onEdge * line[r + 8];
      distance += onEdge * Math.sqrt(out * out + up * up);
    }
    if (onFace > 0) {
      free += onFace;
      alone += onFace * line[r + 15];
      x += onFace * line[r + 3];
      y += onFace * line[r + 4];
      z += onFace * line[r + 5];
    }
  }
  const all = free + held;
  const heightSquared = (nearest * ((1 - (cosine / all) ** 2) * free + held)) / all;
  const own = all * (heightSquared / (LINE_REACH * sigma) ** 2) ** 4;
  return {
    cosine: cosine / all,
    normal: times(plus([x, y, z], ownNormal, own), 1 / (free + own || 1)),
    face: sites[nearestAt / RECORD].face,
    alone: alone / (free + own || 1),
    held: held / (all + own),
    angle: held && angle / held,
    distance: held && distance / (held * sigma),
  };
}

/** The share of its sag that a sphere or a circle has inside the solid, at a distance along it from the contact line. */
function bowing(distance: number, dimension: 2 | 3): number {
  return normalDistribution(-distance) - (distance * normalDensity(distance)) / (dimension - 1);
}

/** `sag` is by how much the surface's curvature lowers the field, away from the solid. */
export function continued(meeting: Meeting, face: SeenFace, sag: number, dimension: 2 | 3): number {
  const { normal, held, angle, distance } = meeting;
  // Beside an edge that holds the line, what the liquid's own sector lacks of a half space is known exactly.
  const onEdge = held > 0 ? 0.5 - sweptMass(distance, angle) - sag * bowing(distance, dimension) : 0;
  if (held === 1) return onEdge;
  const { height, slope, bend } = face;
  const cosine = inner(normal, slope);
  const along = height / Math.sqrt(Math.max(1e-12, 1 - cosine * cosine));
  const ahead = along * cosine;
  const behind = massBehind(height, cosine) + (bend * ahead * normalDensity(ahead) * normalDensity(height)) / 2;
  return held * onEdge + (1 - held) * (behind - sag * bowing(along, dimension));
}
