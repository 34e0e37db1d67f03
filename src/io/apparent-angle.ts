// The angles by which a textured wall is judged: that of the drop as a whole, and Cassie's.

import { angleOfCosine } from '../numerics/degrees.js';
import type { Pattern } from '../solid/pattern/pattern.js';
import type { DropSummary } from '../solve/outcome.js';

/** Cells across the disc over which Cassie's angle is taken. Each is an exact mean, so only the weights are sampled. */
const CELLS = 64;
const BISECTIONS = 50;

/** Of a disc of the wetted area; in 2D, half the wetted length. */
export function baseRadius({ wettedArea, centroid }: DropSummary): number {
  return centroid.length === 3 ? Math.sqrt(wettedArea / Math.PI) : wettedArea / 2;
}

/** In degrees: that of the spherical or circular cap with the drop's volume and base. */
export function apparentAngle(drop: DropSummary): number {
  const dimension = drop.centroid.length;
  const wanted = drop.volume / baseRadius(drop) ** dimension;
  const onUnitBase = (angle: number): number => {
    const height = Math.tan(angle / 2);
    if (dimension === 3) return (Math.PI / 6) * height * (3 + height * height);
    return (angle - Math.sin(angle) * Math.cos(angle)) / Math.sin(angle) ** 2;
  };
  let [low, high] = [0, Math.PI];
  for (let i = 0; i < BISECTIONS; i++) {
    const middle = (low + high) / 2;
    if (onUnitBase(middle) < wanted) low = middle;
    else high = middle;
  }
  return (low * 180) / Math.PI;
}

/**
 * In degrees: the angle of the mean cosine under a drop. The weight fades towards the contact line, so that the cells
 * that it cuts do not count for more than their share.
 */
export function cassieAngle(pattern: Pattern, drop: DropSummary): number {
  const radius = baseRadius(drop);
  const cell = (2 * radius) / CELLS;
  const rows = drop.centroid.length === 3 ? CELLS : 1;
  const [x, y] = [drop.centroid[0] - radius, rows === 1 ? -cell / 2 : drop.centroid[1] - radius];
  let [sum, weights] = [0, 0];
  pattern.average({ x, y, cell, nx: CELLS, ny: rows }).forEach((cosine, k) => {
    const away = Math.hypot((k % CELLS) - (CELLS - 1) / 2, Math.floor(k / CELLS) - (rows - 1) / 2) / (CELLS / 2);
    const weight = Math.cos((Math.PI / 2) * Math.min(1, away)) ** 2;
    sum += weight * cosine;
    weights += weight;
  });
  return angleOfCosine(sum / weights);
}
