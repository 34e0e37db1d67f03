// A solder joint between two offset rectangular pads, against Surface Evolver: its shape, its force and the time taken.

import { type Scene, Simulation } from '../src/node.js';
import { atMost } from './harness/bars.js';
import { medianRun, runCommand } from './harness/command.js';
import { runScript } from './peers/evolver.js';

const JOINT = { half_x: 0.3, half_y: 0.2, offset: 0.08, gap: 0.25, solder: 0.08 };
/** In percent. */
const BARS = { shape: 1, force: 2 };
/** Each level halves Evolver's edges. */
const REFERENCE_LEVELS = 5;
const REPEATS = 3;

interface Joint {
  area: number;
  /** On the upper pad, along x and z. */
  force: number[];
  /** The furthest that the solder reaches along y. */
  bulge: number;
}

function evolve(levels: number): { joints: Joint[]; seconds: number } {
  const { rows, seconds } = runScript('solder-joint.fe', { ...JOINT, levels });
  const joints = rows.map(([area, , along, upward, , bulge]) => ({ area, force: [along, upward], bulge }));
  return { joints, seconds };
}

const pad = (x: number): object => ({
  angle: 179,
  patches: [{ shape: 'rectangle', center: [x, 0], size: [2 * JOINT.half_x, 2 * JOINT.half_y], angle: 1 }],
});
const scene = {
  substrate: pad(0),
  cover: { ...pad(JOINT.offset), gap: JOINT.gap },
  drops: [{ shape: 'column', center: [JOINT.offset / 2, 0], volume: JOINT.solder }],
};

const { joints } = evolve(REFERENCE_LEVELS);
const reference = joints[joints.length - 1];
const errorsOf = ({ area, force, bulge }: Joint): typeof BARS => ({
  shape: 100 * Math.max(Math.abs(area / reference.area - 1), Math.abs(bulge / reference.bulge - 1)),
  force: (100 * Math.hypot(...force.map((part, c) => part - reference.force[c]))) / Math.hypot(...reference.force),
});
const enough = joints.map(errorsOf).findIndex(({ shape, force }) => shape <= BARS.shape && force <= BARS.force) + 1;
const theirs = medianRun(Array.from({ length: REPEATS }, () => evolve(enough)));
const ours = medianRun(Array.from({ length: REPEATS }, () => runCommand(scene, '--summary-only')));

const simulation = await Simulation.create(scene as Scene, { backend: 'cpu' });
const { drops, forces } = await simulation.run();
const bulge = simulation.meshes()[0].points.reduce((most, value, c) => (c % 3 === 1 ? Math.max(most, value) : most), 0);
await simulation.dispose();
const joint = { area: drops[0].area, force: [0, 2].map((c) => forces?.cover[c] ?? Number.NaN), bulge };
console.log(`  sessile ${JSON.stringify(joint)} in ${ours.seconds.toFixed(2)} s`);
console.log(
  `  Evolver ${JSON.stringify(reference)}; within the bars at level ${enough}, in ${theirs.seconds.toFixed(2)} s`,
);
atMost('Error of the shape in %', errorsOf(joint).shape, BARS.shape);
atMost('Error of the force in %', errorsOf(joint).force, BARS.force);
atMost("Times Evolver's time", ours.seconds / theirs.seconds, 3);
