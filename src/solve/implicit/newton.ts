// One linearly implicit step of volume-preserving mean curvature flow: (H + M/τ)·δ = −gradient, with each node of the
// contact line on the graph of its resistance. A semi-smooth Newton method finds which piece of its graph each is on.
// Short steps follow the flow; long ones are Newton's method, and their pivots tell a minimum from a saddle.

import { JUMP_WIDTH } from '../../energy/wetting.js';
import { addScaled, eliminate, inner } from '../../numerics/dense.js';
import { ALONE, type LineNode, type System } from './system.js';

export interface Proposal {
  offsets: Float64Array;
  pressureChange: number;
  gain: number;
  /** The energy that pulling the drop back onto its symmetry may cost. */
  allowance: number;
  /** False where H + M/τ is positive only because symmetry forbids some motion. */
  stable: boolean;
}

export interface Attempt {
  /** In units of the system's time scale. */
  timeStep: number;
  /** The share, from 0 to 1, with which the fall of the resistance behind a barrier is counted. */
  easing: number;
  /** The volume to add. */
  gain: number;
  /** A force on each node, beside the energy's. */
  push?: Float64Array;
}

/** The choice of pieces settles in a few rounds. One that has not is still a way downhill, and the next step goes on. */
const MOST_ROUNDS = 8;
/** It has settled once no node is off its graph by more than this part of the line's longest move. */
const SETTLED = 0.03;
/** A node starts on a jump that lies within about a thousandth of the size. */
const NEARBY_STIFFNESS = 100;
/** The stiffness of the softest motion that matters, over that of the whole drop. */
const SOFTEST = 1e-3;

/** About the most with which the surface holds one node of its line in place. */
function stiffnessAlone({ size, surface }: System): number {
  return surface.mesh.element.dimension === 3 ? ALONE : 4 / size;
}

/**
 * The stiffness by which a node is brought back to its graph. From a level piece it keeps its force, and so stops at
 * the next jump; from a jump it keeps its place, and so leaves by no more than it could alone.
 */
function stiffnessOf({ contact: { length }, resistance }: LineNode, piece: number, system: System): number {
  return Math.max((SOFTEST * length) / system.size, Math.min(stiffnessAlone(system), resistance.slopeOf(piece)));
}

/** Solves under the constraints. Null where the matrix is not positive on the motions that they allow. */
function solveHeld({ energy, holds }: System, negatives: number, force: Float64Array, gain: number): Proposal | null {
  const { constraints } = energy;
  const count = constraints.length;
  if (negatives > count) return null;
  const offsets = energy.solve(force);
  const responses: Float64Array[] = [];
  const schur = new Float64Array(count * count);
  const wanted = new Float64Array(count);
  const multipliers = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    const { gradient, value } = constraints[i];
    responses.push(energy.solve(gradient));
    for (let j = 0; j <= i; j++) schur[i * count + j] = schur[j * count + i] = inner(gradient, responses[j]);
    wanted[i] = i > holds.neutral ? holds.goals[i - holds.neutral - 1] - value : 0;
    multipliers[i] = (i === 0 ? gain : wanted[i]) - inner(gradient, offsets);
  }
  eliminate(schur, multipliers);
  let absorbed = 0;
  let stable = false;
  let allowance = 0;
  for (let i = 0; i < count; i++) {
    if (schur[i * count + i] < 0) absorbed++;
    if (i === holds.neutral) stable = absorbed === negatives;
    addScaled(offsets, multipliers[i], responses[i]);
    allowance += Math.abs(multipliers[i] * wanted[i]);
  }
  // Each negative direction of the matrix that the constraints rule out shows as a pivot of their Schur complement.
  if (absorbed !== negatives || !Number.isFinite(allowance)) return null;
  return { offsets, pressureChange: multipliers[0], gain, allowance, stable };
}

/** Each node of the line, on the piece of its graph that it is thought to end on. */
class ActiveSet {
  private readonly pieces: Int32Array;
  private readonly pulls: Float64Array;
  readonly places: Float64Array;

  /** A node starts where it is: on a jump, if it lies at one that can take its pull. */
  constructor(
    private readonly system: System,
    force: Float64Array,
  ) {
    const { line, size } = system;
    this.places = new Float64Array(line.length);
    this.pulls = new Float64Array(line.length);
    this.pieces = new Int32Array(line.length);
    for (let i = 0; i < line.length; i++) {
      const { contact, resistance } = line[i];
      this.pulls[i] = force[contact.track.node];
      this.pieces[i] = resistance.pieceFor(0, this.pulls[i], (NEARBY_STIFFNESS * contact.length) / size);
    }
  }

  /** Writes the line through each piece into the system's diagonal and force. */
  linearise({ easing }: Attempt, diagonal: Float64Array, force: Float64Array): void {
    const { pieces, places, pulls } = this;
    for (let i = 0; i < places.length; i++) {
      const { contact, resistance, curvature } = this.system.line[i];
      const { node } = contact.track;
      const eased = Math.max(resistance.easesFrom, Math.min(resistance.easesTo, places[i]));
      const slope = easing * resistance.easing;
      diagonal[node] = curvature + resistance.slopeOf(pieces[i]) + (eased === places[i] ? slope : 0);
      force[node] = pulls[i] - resistance.forceOn(pieces[i], 0) - (eased === places[i] ? 0 : slope * eased);
    }
  }

  /** Brings each node from its line back to its graph. Returns whether all were on it already, near enough. */
  update(offsets: Float64Array): boolean {
    const { pieces, places, system } = this;
    let longest = 0;
    let worst = 0;
    for (let i = 0; i < places.length; i++) {
      const { resistance, contact } = system.line[i];
      const offset = offsets[contact.track.node];
      const pull = resistance.forceOn(pieces[i], offset);
      const stiffness = stiffnessOf(system.line[i], pieces[i], system);
      pieces[i] = resistance.pieceFor(offset, pull, stiffness);
      places[i] = resistance.restOn(pieces[i], offset, pull, stiffness);
      longest = Math.max(longest, Math.abs(places[i]));
      worst = Math.max(worst, Math.abs(places[i] - offset));
    }
    return worst <= SETTLED * longest + 10 * JUMP_WIDTH * system.size;
  }
}

/** Null where the step might climb. */
export function propose(system: System, attempt: Attempt): Proposal | null {
  const { timeStep, push } = attempt;
  const { energy, tracks, timeScale } = system;
  const force = push?.slice() ?? new Float64Array(energy.gradient.length);
  addScaled(force, -1, energy.gradient);
  const diagonal = new Float64Array(force.length);
  const active = new ActiveSet(system, force);
  for (let round = 1; ; round++) {
    active.linearise(attempt, diagonal, force);
    const proposal = solveHeld(system, energy.factor(1 / (timeStep * timeScale), diagonal), force, attempt.gain);
    if (!proposal) return null;
    if (!active.update(proposal.offsets) && round < MOST_ROUNDS) continue;
    for (let i = 0; i < tracks.length; i++) proposal.offsets[tracks[i].node] = active.places[i];
    return proposal;
  }
}
