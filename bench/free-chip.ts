// A chip that is free in all six motions on four unequal joints, against Surface Evolver: its height, its tilt and the time taken.

import { type Scene, Simulation, type Summary } from '../src/node.js';
import { atMost } from './harness/bars.js';
import { medianRun, runCommand } from './harness/command.js';
import { type Assembly, evolveChip, type Rest } from './peers/chip-on-joints.js';

const CHIP: Assembly = {
  joints: [
    { x: -0.7, y: -0.5, volume: 0.085 },
    { x: 0.7, y: -0.5, volume: 0.1 },
    { x: -0.7, y: 0.5, volume: 0.11 },
    { x: 0.7, y: 0.5, volume: 0.135 },
  ],
  padRadius: 0.25,
  gap: 0.42,
  thickness: 0.4,
  load: 1.6,
  start: [0.04, -0.03, 2],
};
/** In percent: of the stand-off, and of the whole tilt. */
const BARS = { height: 1, tilt: 3 };
/** Each level halves Evolver's edges. */
const REFERENCE_LEVELS = 5;
const REPEATS = 5;

const { joints, padRadius, gap, thickness, load, start } = CHIP;
const pads = {
  angle: 179,
  patches: joints.map(({ x, y }) => ({ shape: 'disc', center: [x, y], radius: padRadius, angle: 1 })),
};
const scene = {
  substrate: pads,
  solids: [
    {
      shape: 'box',
      name: 'chip',
      center: [start[0], start[1], gap + thickness / 2],
      size: [2.4, 2, thickness],
      rotation: [0, 0, start[2]],
      ...pads,
      free: ['x', 'y', 'z', 'rx', 'ry', 'rz'],
      load: [0, 0, -load],
    },
  ],
  // The slice of each ball within the gap holds its volume.
  drops: joints.map(({ x, y, volume }) => ({
    shape: 'sphere',
    center: [x, y, gap / 2],
    radius: Math.sqrt(volume / (Math.PI * gap) + gap ** 2 / 12),
  })),
};

/** A pose's turns come after the scene's own about z, and Evolver's before it. */
function restOf({ poses }: Summary): Rest {
  const { offset, rotation } = poses?.chip ?? { offset: [], rotation: [] };
  const [[aboutX, aboutY], turn] = [[rotation].flat(), (start[2] * Math.PI) / 180];
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  return { height: gap + thickness / 2 + offset[2], tilt: [cos * aboutX + sin * aboutY, cos * aboutY - sin * aboutX] };
}

const { rests } = evolveChip(CHIP, REFERENCE_LEVELS);
const reference = rests[rests.length - 1];
const errorsOf = ({ height, tilt }: Rest): typeof BARS => ({
  height: (100 * Math.abs(height - reference.height)) / (reference.height - thickness / 2),
  tilt: (100 * Math.hypot(...tilt.map((part, c) => part - reference.tilt[c]))) / Math.hypot(...reference.tilt),
});
const enough = rests.map(errorsOf).findIndex(({ height, tilt }) => height <= BARS.height && tilt <= BARS.tilt) + 1;
const theirs = medianRun(Array.from({ length: REPEATS }, () => evolveChip(CHIP, enough)));
const ours = medianRun(Array.from({ length: REPEATS }, () => runCommand(scene, '--summary-only')));

const again: { seconds: number }[] = [];
for (let run = 0; run < REPEATS; run++) {
  const began = performance.now();
  const simulation = await Simulation.create(scene as Scene, { backend: 'cpu' });
  await simulation.run();
  await simulation.dispose();
  again.push({ seconds: (performance.now() - began) / 1000 });
}

const rest = restOf(ours.summary);
console.log(`  sessile ${JSON.stringify(rest)} in ${ours.seconds.toFixed(2)} s`);
console.log(`  In a process that has run it before, as in a sweep: ${medianRun(again).seconds.toFixed(2)} s`);
console.log(
  `  Evolver ${JSON.stringify(reference)}; within the bars at level ${enough}, in ${theirs.seconds.toFixed(2)} s`,
);
atMost('Error of the stand-off in %', errorsOf(rest).height, BARS.height);
atMost('Error of the tilt in %', errorsOf(rest).tilt, BARS.tilt);
atMost("Times Evolver's time", ours.seconds / theirs.seconds, 2);
