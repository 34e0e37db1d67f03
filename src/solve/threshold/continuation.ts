// The heat field of the liquid that a drop would have inside the solid, were its surface continued past the contact
// line. With it, a surface at Young's angle feels its own curvature and nothing else. Lengths are in units of σ.

import { inner, plus, type Triple, times } from '../../mesh/triple.js';
import { normalDensity, normalDistribution } from '../../numerics/normal.js';
import { massBehind, sweptMass } from '../../numerics/sector.js';
import type { Site } from './sites.js';
import type { SeenFace } from './solid-field.js';

/** Where the line's wedge would be higher than this, a node continues its own tangent plane, and so feels no solid. */
const LINE_REACH = 3;

/** How the free surface meets the solid, at a node of the line or as a mean over those nearby. */
export interface Meeting {
  cosine: number;
  /** The surface's normal at that angle. */
  normal: Triple;
  /** The share of the line that an edge holds, the liquid's angle there, and the distance from it. */
  held: number;
  angle: number;
  distance: number;
}

export function meetingAt({ normal, outward }: Site, cosine: number): Meeting {
  const sine = Math.sqrt(Math.max(0, 1 - cosine * cosine));
  return { cosine, normal: plus(times(normal, cosine), outward, sine), held: 0, angle: 0, distance: 0 };
}

/** Weighted by 1/distance⁴, as on the flat wall. `ownNormal` is the surface's at the node. */
export function meanAround(
  points: Float64Array,
  node: number,
  ownNormal: Triple,
  sites: readonly Site[],
  meetings: readonly Meeting[],
  sigma: number,
): Meeting {
  let [nearest, free, held, cosine, x, y, z, angle, distance] = [Infinity, 0, 0, 0, 0, 0, 0, 0, 0];
  for (let k = 0; k < sites.length; k++) {
    const site = sites[k];
    const meeting = meetings[k];
    const dx = (points[3 * node] - points[3 * site.node]) / sigma;
    const dy = (points[3 * node + 1] - points[3 * site.node + 1]) / sigma;
    const dz = (points[3 * node + 2] - points[3 * site.node + 2]) / sigma;
    const squared = dx * dx + dy * dy + dz * dz + 1e-12;
    const weight = 1 / (squared * squared);
    nearest = Math.min(nearest, squared);
    cosine += weight * meeting.cosine;
    if (meeting.held === 1) {
      const out = dx * site.outward[0] + dy * site.outward[1] + dz * site.outward[2];
      const up = dx * site.normal[0] + dy * site.normal[1] + dz * site.normal[2];
      held += weight;
      angle += weight * meeting.angle;
      distance += weight * Math.sqrt(out * out + up * up);
    } else {
      free += weight;
      x += weight * meeting.normal[0];
      y += weight * meeting.normal[1];
      z += weight * meeting.normal[2];
    }
  }
  const all = free + held;
  const heightSquared = (nearest * ((1 - (cosine / all) ** 2) * free + held)) / all;
  const own = all * (heightSquared / LINE_REACH ** 2) ** 4;
  return {
    cosine: cosine / all,
    normal: times(plus([x, y, z], ownNormal, own), 1 / (free + own || 1)),
    held: held / (all + own),
    angle: held && angle / held,
    distance: held && distance / held,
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
