// One step of threshold dynamics for a batch of bodies, with one call to the heat step.

import { nodeNormals } from '../../geometry/directions.js';
import { sizeOf } from '../../geometry/integrals.js';
import { remesh } from '../../geometry/remesh.js';
import { isSound, needsRemesh, wantedSizes } from '../../geometry/sizing.js';
import type { Surface } from '../../geometry/surface.js';
import type { Diffuser } from '../../heat/diffuser.js';
import { largestMagnitude } from '../../numerics/dense.js';
import type { Body, ThresholdPhase } from '../body.js';
import type { Problem } from '../problem.js';
import { finishesSharp, sigmaOf, thresholdSizing, timeStepOf } from '../resolution.js';
import type { Stopwatch } from '../stopwatch.js';
import { LineField, surroundingsOf } from './field.js';
import { threshold } from './level.js';
import { TargetLines } from './lines.js';
import { LONG_LINE, lineFor, SHORT_LINE } from './stencil.js';

export interface ThresholdStep {
  timeStep: number;
  /** The surface that the step began from: the body's, or a new mesh of it. */
  from: Surface;
  /** Null where the lines could not find the new surface. */
  to: { surface: Surface; normals: Float64Array; level: number; stride: number; move: number } | null;
  /** Whether longer lines might. */
  tooShort: boolean;
}

/** A last step up to this much longer than the others saves a sliver of a step after it. */
const STRETCH = 1.25;

const knownNormals = new WeakMap<Surface, Float64Array>();

function nextTimeStep(body: Body, problem: Problem): number {
  const usual = timeStepOf(body, problem);
  const left = typeof problem.stop === 'string' ? Infinity : problem.stop.time - body.clock;
  return left < STRETCH * usual && Math.abs(left - usual) > 1e-9 * usual ? left : usual;
}

function healthyMesh(body: Body<ThresholdPhase>, problem: Problem): [Surface, Float64Array] {
  const { surface } = body;
  const normals = knownNormals.get(surface) ?? nodeNormals(surface);
  // A polygon's corners must reach the first heat step as they are.
  if (problem.dimension === 2 && body.clock === 0) return [surface, normals];
  const sizing = thresholdSizing(sigmaOf(timeStepOf(body, problem)), problem.dimension);
  if (!needsRemesh(surface, wantedSizes(surface, sizing, normals))) return [surface, normals];
  const fresh = remesh(surface, sizing);
  const freshNormals = nodeNormals(fresh);
  return isSound(fresh, freshNormals) ? [fresh, freshNormals] : [surface, normals];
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
      lines: new TargetLines(...meshes[i], sigmaOf(timeStep), shape, around.wall.mirrors),
    };
  });
  watch.lap('lines');
  const results = await diffuser.diffuse(batch.flatMap(({ lines }) => lines.jobs));
  watch.lap('heat');
  const steps = batch.map(({ body, timeStep, around, lines }): ThresholdStep => {
    lines.receive(results.splice(0, lines.jobs.length));
    const volume = problem.conserve === 'none' ? null : body.volume;
    const area = (problem.dimension * body.volume) / sizeOf(body.volume, problem.dimension);
    const { surface, offsets, level, complete, keepsVolume } = threshold(
      new LineField(lines, around),
      volume,
      body.phase.level,
      area,
    );
    const normals = nodeNormals(surface);
    knownNormals.set(surface, normals);
    const found = keepsVolume && (complete || leading) && isSound(surface, normals);
    const stride = (lines.reach / lines.sigma) * largestMagnitude(offsets);
    return {
      timeStep,
      from: lines.surface,
      to: found ? { surface, normals, level, stride, move: lines.largestMove(offsets) } : null,
      tooShort: !complete && !leading && lines.stencil !== LONG_LINE.stencil,
    };
  });
  watch.lap('threshold');
  return steps;
}
