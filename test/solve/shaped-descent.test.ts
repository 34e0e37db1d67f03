import { expect, test } from 'vitest';
import { EDGED, onShapedSolid, SMOOTH, stepToRest, surfaceIn } from '../solid/grounds.js';

/** Over the drop's area: the error of the line's quadrature, and that of a new mesh, which is another surface. */
const ALLOWED_RISE = { sameMesh: 2e-5, newMesh: 1e-3 };

const hanging = { ...SMOOTH['a sphere'].scene, gravity: { capillaryLength: 0.7, tilt: 170 } };

test.each([
  ...Object.entries({ ...SMOOTH, ...EDGED }),
  ['a sphere, from which it hangs', { ...SMOOTH['a sphere'], scene: hanging }],
])(
  'on %s, no implicit step raises the energy, changes the volume or leaves the solid',
  async (_, { scene, distance }) => {
    const simulation = await onShapedSolid(scene);
    const measure = () => {
      const { energy, drops } = simulation.summary();
      return { energy, ...drops[0], ...surfaceIn(simulation) };
    };
    const states = [measure()];
    await stepToRest(simulation, () => states.push(measure()));
    await simulation.dispose();

    const [start] = states;
    let descents = 0;
    for (const [i, { energy, volume, mesh, points }] of states.slice(1).entries()) {
      const sameMesh = mesh.elements.join() === states[i].mesh.elements.join();
      const rise = (energy - states[i].energy) / start.area;
      if (sameMesh && rise < -ALLOWED_RISE.sameMesh) descents++;
      const heights = Array.from(mesh.onRim, (_, node) => distance(...points.subarray(3 * node, 3 * node + 3)));
      expect(rise).toBeLessThan(ALLOWED_RISE[sameMesh ? 'sameMesh' : 'newMesh']);
      expect(Math.abs(volume / start.volume - 1)).toBeLessThan(5e-5);
      expect(heights.filter((height, node) => !(mesh.onRim[node] ? Math.abs(height) < 1e-12 : height > 0))).toEqual([]);
    }
    expect(descents).toBeGreaterThan(0);
    // A step keeps the volume to the error of the ribbon that its line sweeps, and the next step takes that back.
    expect(Math.abs(states.at(-1).volume / start.volume - 1)).toBeLessThan(1e-7);
  },
);
