// One step of threshold dynamics for a batch of bodies, with one call to the heat step.

import { largestMove } from '../../mesh/directions.js';
import { sizeOf } from '../../mesh/integrals.js';
import { remesh } from '../../mesh/remesh.js';
import { withVolume } from '../../mesh/rescale.js';
import { needsRemesh, type Sizing } from '../../mesh/sizing.js';
import { isSound, unfolded } from '../../mesh/soundness.js';
import type { Surface } from '../../mesh/surface.js';
import type { Diffuser } from '../../nufft/diffuser.js';
import { largestMagnitude } from '../../numerics/dense.js';
import type { Body, ThresholdPhase } from '../body.js';
import type { Problem } from '../problem.js';
import { finishesSharp, sigmaOf, thresholdSizing, timeStepOf } from '../resolution.js';
import type { Stopwatch } from '../stopwatch.js';
import { LineField, surroundingsOf } from './field.js';
import { filmTears } from './film.js';
import { threshold } from './level.js';
import { TargetLines } from './lines.js';
import { LONG_LINE, lineFor, SHORT_LINE } from './stencil.js';

export interface ThresholdStep {
  timeStep: number;
  /** The surface that the step began from: the body's, or a new mesh of it. */
  from: Surface;
  /** Null where the lines could not find the new surface. */
  to: { surface: Surface; level: number; stride: number; move: number } | null;
  /** Whether longer lines might. */
  tooShort: boolean;
}

/** A last step up to this much longer than the others saves a sliver of a step after it. */
const STRETCH = 1.25;

function nextTimeStep(body: Body, problem: Problem): number {
  const usual = timeStepOf(body, problem);
  const left = typeof problem.stop === 'string' ? Infinity : problem.stop.time - body.clock;
  return left < STRETCH * usual && Math.abs(left - usual) > 1e-9 * usual ? left : usual;
}

function sizingOf(body: Body, problem: Problem): Sizing {
  return thresholdSizing(sigmaOf(timeStepOf(body, problem)), problem.dimension);
}

/** A step may fold a patch where the contact line crosses a pattern edge. Mending it is far cheaper than a rebuild. */
function mended(surface: Surface, volume: number | null, sizing: Sizing): Surface | null {
  if (isSound(surface)) return surface;
  const straightened = unfolded(surface);
  const fixed = isSound(straightened) ? straightened : remesh(straightened, sizing);
  if (!isSound(fixed)) return null;
  return volume === null ? fixed : withVolume(fixed, volume);
}

function healthyMesh(body: Body<ThresholdPhase>, problem: Problem): Surface {
  const { surface } = body;
  // A polygon's corners must reach the first heat step as they are.
  if (body.phase.wear > 0 || (problem.dimension === 2 && body.clock === 0)) return surface;
  const sizing = sizingOf(body, problem);
  if (!needsRemesh(surface, sizing)) return surface;
  const fresh = remesh(surface, sizing);
  return isSound(fresh) ? fresh : surface;
}

export async function thresholdSteps(
  bodies: readonly Body<ThresholdPhase>[],
  problem: Problem,
  diffuser: Diffuser,
  watch: Stopwatch,
): Promise<ThresholdStep[]> {
  // A step that only leads the way may stop its nodes at the ends of short lines.
  const leading = finishesSharp(problem);
  watch.start();
  const meshes = bodies.map((body) => healthyMesh(body, problem));
  watch.lap('remesh');
  const batch = bodies.map((body, i) => {
    const timeStep = nextTimeStep(body, problem);
    const around = surroundingsOf(body, problem, sigmaOf(timeStep));
    const shape = leading ? SHORT_LINE : lineFor(body.phase.stride);
    return {
      body,
      timeStep,
      around,
      lines: new TargetLines(meshes[i], sigmaOf(timeStep), shape, around.wall.mirrors),
    };
  });
  watch.lap('lines');
  const results = await diffuser.diffuse(batch.flatMap(({ lines }) => lines.jobs));
  watch.lap('heat');
  const steps = batch.map(({ body, timeStep, around, lines }): ThresholdStep => {
    lines.receive(results.splice(0, lines.jobs.length));
    const volume = problem.conserve === 'none' ? null : body.volume;
    const area = (problem.dimension * body.volume) / sizeOf(body.volume, problem.dimension);
    const {
      surface: moved,
      offsets,
      level,
      complete,
      keepsVolume,
    } = threshold(new LineField(lines, around), volume, body.phase.level, area);
    const followed = leading || (complete && !filmTears(lines, around, level));
    const surface = keepsVolume && followed ? mended(moved, volume, sizingOf(body, problem)) : null;
    const stride = (lines.reach / lines.sigma) * largestMagnitude(offsets);
    return {
      timeStep,
      from: lines.surface,
      to: surface ? { surface, level, stride, move: largestMove(lines.surface, lines.spans, offsets) } : null,
      tooShort: !complete && !leading && lines.stencil !== LONG_LINE.stencil,
    };
  });
  watch.lap('threshold');
  return steps;
}
