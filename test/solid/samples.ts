// Scenes with solids, read and started, for tests.

import { contentOn } from '../../src/energy/liquid.js';
import type { TriangleMesh } from '../../src/scene/files.js';
import type { Solid } from '../../src/solid/solid.js';
import { startBodies } from '../../src/solve/start.js';
import { type Files, read } from '../scene/read.js';

export async function started(scene: unknown, files: Files = {}) {
  const { problem } = await read(scene, files);
  const solid = problem.solid as Solid;
  const bodies = await startBodies(problem.drops, problem, 0);
  const { surface } = bodies[0];
  const base = solid.baseOf(surface);
  const wettedArea = base.areas.reduce((sum, area) => sum + area, 0);
  return { problem, solid, bodies, surface, base, wettedArea, volume: contentOn(surface, solid)[0] };
}

/** A profile of (radius, z), from the axis upwards and back to it, turned about z. */
export function lathe(profile: number[][], sides: number): TriangleMesh {
  const points = profile.flatMap(([radius, z]) =>
    Array.from({ length: sides }, (_, k) => [
      radius * Math.cos((2 * Math.PI * k) / sides) + 0,
      radius * Math.sin((2 * Math.PI * k) / sides) + 0,
      z,
    ]).flat(),
  );
  const triangles = profile.slice(1).flatMap((_, ring) =>
    Array.from({ length: sides }, (_, k) => {
      const [a, b] = [ring * sides + k, ring * sides + ((k + 1) % sides)];
      return [a, b, b + sides, a, b + sides, a + sides];
    }).flat(),
  );
  return { points, triangles };
}

/** A ring about z, with a smooth surface that has no edge. */
export function torus(radius: number, tube: number): TriangleMesh {
  const turn = (k: number): number => (2 * Math.PI * (k % 20)) / 20;
  return lathe(
    Array.from({ length: 21 }, (_, k) => [radius + tube * Math.cos(turn(k)), tube * Math.sin(turn(k))]),
    40,
  );
}
