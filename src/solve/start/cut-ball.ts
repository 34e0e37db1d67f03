// A ball on the flat wall, which the mirrors of a cell cut through its centre or not at all. It is laid out directly.

import { ballSurface, ballVolume, sectorSurface } from '../../mesh/ball.js';
import type { Sizing } from '../../mesh/edit/sizing.js';
import { sizeOf } from '../../mesh/integrals.js';
import { withVolume } from '../../mesh/rescale.js';
import type { Solid } from '../../solid/solid.js';
import type { StartShape } from '../problem.js';
import type { Drop } from '../salvage.js';

/** In radii: a mirror this near the centre passes through it. */
const THROUGH = 1e-9;

/** Null for any other shape or ground. */
export function ballInCell(shape: StartShape, solid: Solid, sizingFor: (size: number) => Sizing): Drop | null {
  const { cell, onlyWall } = solid;
  if (shape.kind !== 'ball' || shape.cap?.base || shape.volume || !cell || !onlyWall) return null;
  // Along x and y, the side of the centre that is left, or 0 for both.
  const sides = [0, 1].map((c) => {
    const isOn = (mirror: number): number => Number(Math.abs(shape.center[c] - mirror) < THROUGH * shape.radius);
    return isOn(cell.low[c]) - isOn(cell.high[c]);
  });
  const images = 2 ** sides.filter(Boolean).length;
  const scale = shape.cap?.volume ? Math.cbrt(images) : 1;
  const center = shape.center.map((at, c) =>
    c === 2 ? scale * at : sides[c] ? cell[sides[c] > 0 ? 'low' : 'high'][c] : at,
  );
  const ball = { center, radius: scale * shape.radius };
  const reach = Math.sqrt(ball.radius ** 2 - Math.min(0, center[2]) ** 2);
  const fits = sides.every(
    (side, c) => (side > 0 || center[c] - reach > cell.low[c]) && (side < 0 || center[c] + reach < cell.high[c]),
  );
  if (!fits || !(reach > 0)) return null;
  const whole = ballVolume(ball, 3, true);
  const sizing = sizingFor(sizeOf(whole, 3));
  const surface = images > 1 ? sectorSurface(ball, sides, sizing) : ballSurface(ball, 3, true, sizing);
  const volume = shape.cap?.volume ?? whole / images;
  return { surface: withVolume(surface, volume), volume };
}
