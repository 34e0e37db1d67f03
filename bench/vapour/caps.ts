// Caps on the flat wall, with the mesh that a run starts from.

import { ballSurface, ballVolume } from '../../src/mesh/ball.js';
import { sizeOf } from '../../src/mesh/integrals.js';
import type { Surface } from '../../src/mesh/surface.js';
import type { Coating } from '../../src/solid/coating.js';
import { FlatWall } from '../../src/solid/flat-wall.js';

/** The vapour does not ask what a wall is coated with. */
export const WALL = new FlatWall(() => ({}) as Coating);

/** Of unit base radius. The angle is in degrees. */
export function capAt(angle: number, [x, y]: readonly number[] = [0, 0], fineness = 1): Surface {
  const theta = (angle * Math.PI) / 180;
  const ball = { center: [x, y, -1 / Math.tan(theta)], radius: 1 / Math.sin(theta) };
  const longest = (0.55 * sizeOf(ballVolume(ball, 3, true), 3)) / fineness;
  return ballSurface(ball, 3, true, { longest, longestOnRim: () => longest, shortest: 0, turn: 0.5 / fineness });
}

export function latticeOf(columns: number, rows: number, pitch: number): [number, number][] {
  return Array.from({ length: columns * rows }, (_, i) => [pitch * (i % columns), pitch * Math.floor(i / columns)]);
}
