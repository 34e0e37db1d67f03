// How the inner nodes of the surface in hand follow a contact line on a shaped solid. Its hold fades over `influence`.

import { findNearestSources, smoothOffRim } from './links';
import { Ints, Reals, take } from './memory';
import { dot, greater, pointAt } from './points';
import { nodeCount, onRim } from './surface';

/** The mesh slips along the surface as for a line at no less than about 17°. */
const LEAST_SINE = 0.3;

/** Returns each node's nearest on the line, or −1, and writes how far that is. */
function findNearestOnRim(distances: Reals): Ints {
  const sources = take<i32>(nodeCount);
  for (let node = 0; node < nodeCount; node++) sources[node] = onRim[node] ? node : -1;
  findNearestSources(sources, distances);
  return sources;
}

/**
 * A track that is not normal to the surface moves its node along the surface too, and those inland follow. `directions`
 * holds those of the tracks that lead, with zeros elsewhere, and gets a unit vector for every node.
 */
export function slipAlong(directions: Reals, normals: Reals, influence: f64): void {
  const distances = take<f64>(nodeCount), sources = findNearestOnRim(distances);
  for (let node = 0; node < nodeCount; node++) {
    if (!onRim[node]) continue;
    const slip = pointAt(directions, node), normal = pointAt(normals, node), sine = dot(slip, normal);
    const scale = 1 / greater(LEAST_SINE, sine);
    slip.addScaled(-sine, normal);
    slip.set(scale * slip.x, scale * slip.y, scale * slip.z);
  }
  for (let node = 0; node < nodeCount; node++) {
    if (sources[node] < 0 || onRim[node]) continue;
    const fading = 1 + (2 * distances[node]) / influence;
    pointAt(directions, node).addScaled(1 / (fading * fading), pointAt(directions, sources[node]));
  }
  smoothOffRim(directions, 3);
  for (let node = 0; node < nodeCount; node++) {
    const direction = pointAt(directions, node), normal = pointAt(normals, node);
    direction.addScaled(1 - dot(direction, normal), normal);
    direction.normalise();
  }
}

/** Offsets that swell the surface about its line: none there, and up to 1 far from it. */
export function findSwell(influence: f64): Reals {
  const swell = take<f64>(nodeCount);
  findNearestOnRim(swell);
  for (let node = 0; node < nodeCount; node++) swell[node] = 1 - 1 / (1 + swell[node] / influence);
  smoothOffRim(swell, 1);
  return swell;
}
