// Keeping the volume of the surface in hand as it moves. Its base gains the ribbon that the contact line sweeps.

import { local, Reals } from './memory';
import { greater, lesser, Point, pointAt } from './points';
import { onLine, rimPoint, tangent } from './rim';
import { dimension, inHand, nodeCount, points } from './surface';
import { volumeAt } from './threshold/roots';

/** Gauss's rules of three points and of two, as (place, weight). They are exact on a plane. */
const ALONG = changetype<Reals>(memory.data<f64>([0.1127016653792583, 5.0 / 18, 0.5, 8.0 / 18, 0.8872983346207417, 5.0 / 18]));
const ACROSS = changetype<Reals>(memory.data<f64>([0.21132486540518713, 0.5, 0.7886751345948129, 0.5]));
const MOST_SECANTS = 12;

const start = local<Point>();
const heading = local<Point>();
const ribbon = local<Reals>(32);

/** ∫ (1, x, y, z) dV over the columns under the ribbon between the line and that of other points. Good until the next call. */
export function ribbonTo(moved: Reals): Reals {
  for (let i = 0; i < 4; i++) ribbon[i] = 0;
  for (let edge = 0; edge < inHand.rimEdges; edge++) {
    for (let q = 0; q < (dimension == 3 ? 6 : 1); q += 2) {
      rimPoint(points, edge, ALONG[q]);
      start.copy(onLine);
      heading.copy(tangent);
      rimPoint(moved, edge, ALONG[q]);
      const dx = onLine.x - start.x, dy = onLine.y - start.y, dz = onLine.z - start.z;
      for (let k = 0; k < 4; k += 2) {
        const s = ACROSS[k], z = start.z + s * dz;
        const shadow = (heading.x + s * (tangent.x - heading.x)) * dy - (heading.y + s * (tangent.y - heading.y)) * dx;
        const column = (dimension == 3 ? ALONG[q + 1] : 1) * ACROSS[k + 1] * shadow * z;
        ribbon[0] += column;
        ribbon[1] += column * (start.x + s * dx);
        ribbon[2] += column * (start.y + s * dy);
        ribbon[3] += (column * z) / 2;
      }
    }
  }
  return ribbon;
}

/**
 * Moves some points further, by a multiple of `offsets` along `directions`, until their columns and the ribbon hold `volume`
 * to within `slack`. `rate` is about what one multiple adds. Returns the multiple, which is no larger than `most`.
 */
export function fillTo(moved: Reals, directions: Reals, offsets: Reals, rate: f64, volume: f64, slack: f64, most: f64): f64 {
  let multiple: f64 = 0, lack = volume - volumeAt(moved, 0) - ribbonTo(moved)[0];
  for (let i = 0; i < MOST_SECANTS && abs(lack) > slack && abs(multiple) < most; i++) {
    const more = greater(-most, lesser(most, multiple + lack / rate)) - multiple;
    for (let node = 0; node < nodeCount; node++) pointAt(moved, node).addScaled(more * offsets[node], pointAt(directions, node));
    const left = volume - volumeAt(moved, 0) - ribbonTo(moved)[0];
    if ((lack - left) / (more * rate) > 0) rate = (lack - left) / more;
    multiple += more;
    lack = left;
  }
  return multiple;
}
