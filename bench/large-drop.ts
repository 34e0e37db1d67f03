// One drop across 20 × 20 cells of a checkerboard: its equilibrium beside Cassie's, and steps on a very fine mesh.

import { type Scene, Simulation, type Summary } from '../src/node.js';
import { atLeast, atMost } from './harness/bars.js';
import { peakMebibytes, solve } from './harness/solve.js';
import { hemisphereVolume, pinnedCap } from './references/closed-forms.js';

const CELL = 0.1;
const ANGLES = [60, 100];
const CASSIE =
  (Math.acos(ANGLES.reduce((sum, angle) => sum + Math.cos((angle * Math.PI) / 180) / 2, 0)) * 180) / Math.PI;
const SIZE = 0.93;
const square = (at: number): object => ({
  shape: 'rectangle',
  center: [at, at],
  size: [CELL, CELL],
  angle: ANGLES[1],
  repeat: { pitch: 2 * CELL },
});
const scene = {
  substrate: { angle: ANGLES[0], patches: [square(CELL / 2), square(-CELL / 2)] },
  drops: [{ center: [0.013, 0.029], radius: SIZE }],
};

const { status, drops, seconds, errorEstimate } = await solve(scene);
if (status !== 'equilibrium') throw new Error(`The checkerboard ended as ${status}.`);
const baseRadius = Math.sqrt(drops[0].wettedArea / Math.PI);
const apparent = pinnedCap(hemisphereVolume(SIZE), baseRadius).angle;
console.log(
  `  At rest across ${((2 * baseRadius) / CELL).toFixed(1)} cells in ${seconds.total.toFixed(1)} s, to an estimated ${errorEstimate?.toPrecision(2)}.`,
);
console.log(
  `  Apparent angle, of the cap with its volume and base: ${apparent.toFixed(1)}°. Cassie's: ${CASSIE.toFixed(1)}°.`,
);

const TIME_STEP = 5e-5;
const fine = { ...scene, method: { timeStep: TIME_STEP }, stop: { time: 4 * TIME_STEP } } as Scene;
const results: Summary[] = [];
for (const backend of ['cpu', 'webgpu'] as const) {
  const simulation = await Simulation.create(fine, { backend });
  const summary = await simulation.run();
  atLeast(
    `Nodes, at ${summary.seconds.perStep.toFixed(2)} s a step on ${summary.backend.adapter}`,
    simulation.progress().nodes,
    100_000,
  );
  await simulation.dispose();
  results.push(summary);
}
const lengths = results.map(({ drops: [drop] }) => [
  drop.apexHeight,
  Math.sqrt(drop.wettedArea / Math.PI),
  ...drop.centroid,
]);
atMost(
  'Back ends apart, in sizes',
  Math.max(...lengths[0].map((value, i) => Math.abs(value - lengths[1][i]))) / SIZE,
  1e-4,
);
atMost('Peak memory in MiB', peakMebibytes(), 4096);
