// The estimate of timed runs beside their distance to a run with far shorter steps, and the force on the wall.

import { figure, markdownTable } from '../src/app/bench/table.js';
import { sizeOf } from '../src/mesh/integrals.js';
import { separation } from '../src/mesh/proximity.js';
import { type Scene, Simulation } from '../src/node.js';
import { savedSurface } from '../src/solve/start.js';
import { atMost } from './harness/bars.js';

const TIME_STEPS = [0.002, 0.0005, 0.00025];
const FINEST = 0.0000625;

const square = (at: number): object => ({
  shape: 'rectangle',
  center: [at, at],
  size: [0.2, 0.2],
  angle: 60,
  repeat: { pitch: 0.4 },
});
const SCENES = {
  'Plain wall': { substrate: { angle: 60 }, drops: [{ radius: 0.3 }] },
  Chequer: {
    substrate: { angle: 110, patches: [square(0), square(0.2)] },
    drops: [{ center: [0.03, 0.01], radius: 0.4, angle: 120 }],
  },
};

async function runAt(scene: object, timeStep: number) {
  const timed = { ...scene, method: { timeStep }, stop: { time: 0.016 } } as Scene;
  const simulation = await Simulation.create(timed, { backend: 'cpu' });
  const { errorEstimate = 0, uncertain, forces } = await simulation.run();
  const [drop] = simulation.engine.saved();
  await simulation.dispose();
  return {
    errorEstimate,
    uncertain,
    force: forces?.wall[2] ?? 0,
    surface: savedSurface(drop),
    size: sizeOf(drop.volume, 3),
  };
}

const rows: string[][] = [];
const worst = { shape: 0, force: 0 };
for (const [name, scene] of Object.entries(SCENES)) {
  const exact = await runAt(scene, FINEST);
  for (const timeStep of TIME_STEPS) {
    const { errorEstimate, uncertain, force, surface, size } = await runAt(scene, timeStep);
    const error = separation(surface, exact.surface, size) / size;
    const forceError = Math.abs(force - exact.force) / (2 * Math.PI * size);
    if (!uncertain) worst.shape = Math.max(worst.shape, error / errorEstimate);
    worst.force = Math.max(worst.force, forceError);
    const percents = [error, errorEstimate, forceError].map((share) => figure(100 * share));
    rows.push([name, String(timeStep), ...percents, String(uncertain)]);
  }
}
console.log(
  markdownTable([['Scene', 'δt', 'Error, %', 'Estimate, %', 'Error of the force, %', '`uncertain`'], ...rows]),
);
atMost('Largest error over its estimate, where that is certain', worst.shape, 1);
atMost("Largest error of the force, over the line's pull", worst.force, 0.01);
