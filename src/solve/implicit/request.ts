// What the next step is to do beside going downhill: add a ramp's volume, or push the drop off a saddle.

import { type Body, hasDenseLine, type SharpBody, towardsGoal } from '../body.js';
import type { Request } from './proposal.js';
import type { System } from './system.js';

/** A step of a ramp changes the volume by at most this factor. */
const VOLUME_STEP = 1.15;
/** On a dense pattern one slip relieves the rest of the line, so a step must not set off two. Each passage halves it. */
const DENSE_INCREMENT = 0.04;
/** A step takes the line too far by its error of second order, and hysteresis would keep that. So a large last one leaves this share. */
const SPARED = 0.25;
/** The pressure, in units of 1/size, with which a drop is pushed off a saddle. */
const NUDGE = 0.05;

/** A smooth pressure with no symmetry, from which any instability can grow. */
function nudgeOn({ surface: { points, mesh }, energy, memory }: System, { anchor, size }: Body): Float64Array {
  const areas = memory.readReals(energy.constraints, mesh.nodeCount);
  return areas.map((area, node) => {
    const [x, y, z] = [0, 1, 2].map((c) => (points[3 * node + c] - anchor[c]) / size);
    return ((NUDGE * area) / size) * Math.sin(0.9 * x + 0.6 * y + 0.5 * z + 0.3 * x * y + 0.2 * x * x);
  });
}

function volumeStepOf(body: SharpBody): number {
  return hasDenseLine(body) ? 1 + DENSE_INCREMENT / 2 ** body.phase.refinement : VOLUME_STEP;
}

export function requestOf(system: System, body: SharpBody): Request {
  const { timeStep, keepsUp, nudged } = body.phase;
  const next = towardsGoal(body, volumeStepOf(body));
  const spares =
    next === body.goal && system.wetting.hysteretic && Math.abs(next - body.volume) > DENSE_INCREMENT * system.bulk;
  const volumeIncrement = keepsUp ? (next - body.volume) * (spares ? 1 - SPARED : 1) : 0;
  return { timeStep, volumeIncrement, push: nudged ? nudgeOn(system, body) : undefined };
}
