import { expect, test } from 'vitest';
import { join, split } from '../../src/mesh/parts.js';
import { dropsOf, liquidTestOf } from '../../src/solid/base/drops.js';
import { started, torus } from './samples.js';

const [RADIUS, TUBE] = [0.3, 0.08];
const ring = (drops: object[]) =>
  started({ solids: [{ shape: 'mesh', file: 'ring.stl', angle: 90 }], drops }, { 'ring.stl': torus(RADIUS, TUBE) });
const ball = (x: number, radius: number) => ({ shape: 'sphere', center: [x, 0, 0], radius });

test('a plug in a ring is one drop of two sheets', async () => {
  const radius = 0.35;
  const { bodies, surface, solid, wettedArea } = await ring([ball(0, radius)]);
  expect([bodies.length, split(surface).length]).toEqual([1, 2]);
  // It wets this angle to either side of the inner equator. That is over a quarter turn, so its lines turn their backs.
  const angle = Math.acos((RADIUS ** 2 + TUBE ** 2 - radius ** 2) / (2 * RADIUS * TUBE));
  expect(wettedArea / (4 * Math.PI * TUBE * (RADIUS * angle - TUBE * Math.sin(angle)))).toBeCloseTo(1, 2);
  const holds = liquidTestOf(surface, solid);
  expect([holds(0, RADIUS - TUBE - 0.01, 0), holds(0, RADIUS + TUBE + 0.01, 0)]).toEqual([true, false]);
});

test('two beads on a ring are two drops, though no line of theirs parts its surface', async () => {
  const { bodies, solid } = await ring([ball(-RADIUS, 0.2), ball(RADIUS, 0.15)]);
  const drops = dropsOf(join(bodies.map(({ surface }) => surface)), solid);
  expect(drops.map(({ mesh }) => mesh.loopStarts.length - 1)).toEqual([2, 2]);
});
