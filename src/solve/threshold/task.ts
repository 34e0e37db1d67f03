// One body's share of a step of threshold dynamics, and what comes of it, on the host or on a device.

import type { Sizing } from '../../mesh/edit/sizing.js';
import { extentOf } from '../../mesh/extent.js';
import { sizeOf } from '../../mesh/integrals.js';
import type { Surface } from '../../mesh/surface.js';
import { type Body, NumericalFailure, type ThresholdPhase } from '../body.js';
import type { Problem } from '../problem.js';
import { sigmaOf, thresholdSizing, timeStepOf } from '../resolution.js';
import type { Arena } from './arena.js';
import { dragOf } from './drag.js';
import { LineField } from './field.js';
import { flatFooting } from './flat-footing.js';
import type { Footing } from './footing.js';
import { whyTooCoarse } from './grain.js';
import { lineFor } from './line-shape.js';
import { shapedFooting } from './shaped-footing.js';
import { type Surroundings, surroundingsOf } from './surroundings.js';

/** What a device has found of a new surface, and the host need not. */
export interface Seen {
  volume?: number;
  /** Whether all its elements are in size and shape. */
  faultless?: boolean;
  /** No gap that may close is narrower, up to the reach. */
  clearance(reach: number): number;
}

export interface ThresholdStep {
  timeStep: number;
  /** The surface that the step began from: the body's, or a new mesh of it. */
  from: Surface;
  footing: Footing;
  around: Surroundings;
  /** Null where the lines could not find the new surface. */
  to: {
    surface: Surface;
    level: number;
    /** The longest move along a line, in units of σ. */
    lastMove: number;
    /** The longest move across the surface, or of the contact line. */
    normalMove: number;
    drag?: number[];
    seen?: Seen;
  } | null;
  /** Whether longer lines might. */
  tooShort: boolean;
}

/** One body's share of a step. */
export interface Task {
  body: Body<ThresholdPhase>;
  problem: Problem;
  timeStep: number;
  /** Whether it ends a timed run. */
  last: boolean;
  around: Surroundings;
  sizing: Sizing;
  /** Null where none is kept. */
  volume: number | null;
}

/** A last step up to this much longer than the others saves a sliver of a step after it. */
const STRETCH = 1.25;

export function taskOf(body: Body<ThresholdPhase>, problem: Problem): Task {
  const usual = timeStepOf(body, problem);
  const left = typeof problem.stop === 'string' ? Infinity : problem.stop.time - body.clock;
  const timeStep = left < STRETCH * usual && Math.abs(left - usual) > 1e-9 * usual ? left : usual;
  const tooCoarse = whyTooCoarse(extentOf(body.surface), timeStep, problem);
  if (tooCoarse) throw new NumericalFailure(tooCoarse);
  return {
    body,
    problem,
    timeStep,
    last: left < STRETCH * usual,
    around: surroundingsOf(body, problem, sigmaOf(timeStep)),
    sizing: thresholdSizing(sigmaOf(usual), problem.dimension),
    volume: problem.conserve === 'none' ? null : body.volume,
  };
}

export function footingOf({ body, timeStep, around }: Task, surface: Surface): Footing {
  const { solid } = around;
  const sigma = sigmaOf(timeStep);
  const shaped = solid && !solid.flatWall;
  return shaped ? shapedFooting(surface, sigma, around, solid, body.size) : flatFooting(surface, sigma, around);
}

export function layTargetLines(task: Task, surface: Surface, arena: Arena): LineField {
  const { body, timeStep, around } = task;
  const shape = lineFor(body.phase.lastMove);
  const sigma = sigmaOf(timeStep);
  const reach = shape.reach * sigma;
  const footing = footingOf(task, surface);
  const spans = footing.spans(reach, arena);
  return new LineField(
    { surface, sigma, stencil: shape.stencil, reach, spans, arena },
    footing,
    around,
    body.phase.lineFrozen,
  );
}

export function roughArea({ body, problem: { dimension } }: Task): number {
  return (dimension * body.volume) / sizeOf(body.volume, dimension);
}

/** Of the last step of a timed run on the flat wall. */
export function dragIn({ last, problem, timeStep }: Task, from: Surface, to: Surface): number[] | undefined {
  return last && problem.solid?.flatWall ? dragOf(from, to, timeStep) : undefined;
}
