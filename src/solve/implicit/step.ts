// The way to an equilibrium: one step of a trust-region method on the sharp interface, whose short steps follow the same
// flow as threshold dynamics does.

import { contentOn } from '../../energy/liquid.js';
import { isPlain } from '../contact/motion.js';
import type { Solid } from '../../solid/solid.js';
import type { Surface } from '../../mesh/mesh.js';
import { underBase } from '../../energy/liquid.js';
import { withSurface } from '../../mesh/scope.js';
import { unlessOpen } from '../../solid/base/ground.js';
import type { Advanced, Body, SharpBody } from '../body.js';
import { inflated, isSoundOn } from '../contact/motion.js';
import type { Problem } from '../problem.js';
import { isOnTheBrink, outlookOf } from '../topology/outlook.js';
import { wellMeshed } from './meshing.js';
import { type Proposal, partWithin, proposeWithin } from './proposal.js';
import { atRest, giveUp } from './refinement.js';
import { stepped, type Taken, WIDEST_RADIUS, widestRadius } from './region.js';
import { requestOf } from './request.js';
import { judge } from './residual.js';
import { type System, systemOf } from './system.js';
import { tryPart } from './trial.js';

const MOST_STEPS = 20_000;
/** A trial is taken if the energy fell by this part of what was foretold, and the region may grow above the second. */
const RATIOS = { enough: 0.05, good: 0.4 };
/** Each trial after the first takes this share of the one before. */
const SHRINKING = 0.4;
const MOST_TRIALS = 4;
/** A part of the volume, far more than a step's error in it. */
const TANGLED = 0.03;
/** In sizes. A mesh that cannot take a step this long has given way. */
const SHORTEST_STEP = 1e-5;

/** A contact line that has tangled on a shaped solid encloses nothing, and its mesh has given way. */
export function implicitStep(before: SharpBody, problem: Problem): Advanced {
  if (before.phase.steps > MOST_STEPS) return { body: giveUp(before, `a drop still moved after ${MOST_STEPS} steps`) };
  const advanced = unlessOpen(() => takeStep(before, problem));
  return advanced ?? requestRebuild(before);
}

function takeStep(before: SharpBody, problem: Problem): Advanced {
  const { solid } = problem;
  const meshed = wellMeshed(before, problem);
  if (!meshed) return requestRebuild(before);
  const base = underBase(meshed.surface, solid);
  const watched = withClearance(meshed, problem);
  if (!watched) return requestRebuild(meshed);
  const body = { ...watched, surface: inflated(watched.surface, solid, base, watched.volume, watched.size) };
  return withSurface(body.surface, (memory) => {
    const system = systemOf(memory, body, base, problem);
    const radius = Math.min(body.phase.radius, widestRadius(body, problem));
    const proposed = proposeWithin(system, requestOf(system, body), radius);
    if (!proposed) return requestRebuild(body);
    const { proposal, residual, state } = judge(system, body, proposed, problem);
    const taken = descend(system, proposal, radius, problem);
    const after = stepped(body, system, proposal, taken, residual, problem);
    if (state === 'resting')
      return isOnTheBrink(after, problem)
        ? requestRebuild(after)
        : { body: atRest(after, proposal.stable, system.wetting.averagedAt, problem) };
    if (isFilm(after, problem))
      return { body: giveUp(after, 'a drop spreads without end: the wall is wetted completely') };
    if (taken.refused && taken.part * proposal.length < SHORTEST_STEP) return requestRebuild(after);
    const nudges = state === 'stuck' ? body.phase.nudges + 1 : after.phase.nudges;
    return {
      body: {
        ...after,
        phase: { ...after.phase, nudged: state === 'stuck', nudges, drawn: body.phase.drawn || state === 'drawn' },
      },
    };
  });
}

/** The longest part within the region that lowers the energy and leaves a sound surface. */
function descend(system: System, proposal: Proposal, radius: number, { solid }: Problem): Taken {
  let part = partWithin(proposal, radius);
  for (let trial = 0; trial < MOST_TRIALS; trial++, part *= SHRINKING) {
    const { surface, ratio } = tryPart(system, solid, proposal, part);
    if (
      (ratio > RATIOS.enough || proposal.push) &&
      isSoundOn(surface, solid, system.size) &&
      holdsItsVolume(surface, system.volume + part * proposal.volumeIncrement, solid)
    )
      return { surface, part, ratio, trusted: trial === 0 && ratio > RATIOS.good, refused: false };
  }
  return { surface: system.surface, part, ratio: 0, trusted: false, refused: true };
}

/** A line that has tangled on a shaped solid encloses nothing, or the wrong part of it. */
function holdsItsVolume(surface: Surface, volume: number, solid: Solid | null): boolean {
  return isPlain(surface, solid) || Math.abs((unlessOpen(() => contentOn(surface, solid))?.[0] ?? 0) / volume - 1) < TANGLED;
}

/** Null where a gap is about to close. */
function withClearance(body: SharpBody, problem: Problem): SharpBody | null {
  if (body.phase.safeTravel > 0) return body;
  const { clearance, closing } = outlookOf(body, problem, 2 * WIDEST_RADIUS * body.size);
  return closing ? null : { ...body, phase: { ...body.phase, clearance, safeTravel: clearance / 10 } };
}

/** A drop whose edge is nowhere steeper than 0.4° is on its way to becoming a film. */
const FILM_COSINE = Math.cos((0.4 * Math.PI) / 180);

function isFilm({ surface }: Body, { solid }: Problem): boolean {
  const { rim } = surface.mesh;
  if (!solid?.flatWall || rim.length === 0) return false;
  return withSurface(surface, (memory) =>
    rim.every((node, i) => i % 3 === 2 || memory.real(memory.normals, 3 * node + 2) > FILM_COSINE),
  );
}

/** The mesh can go no further, as at a change of topology. */
function requestRebuild(body: SharpBody): Advanced {
  return body.phase.audited ? { body: giveUp(body, 'its mesh gave way') } : { body, rebuild: true };
}
