// A body's energy about its present surface: quadratic inland, and by the contact line's law along its rim.

import { type Potential, potentialOf } from '../../energy/gravity.js';
import { type Content, centroidOf, contentOf } from '../../energy/liquid.js';
import { meanPressure } from '../../energy/pressure.js';
import { linePulls } from '../../energy/pull.js';
import { QuadraticEnergy } from '../../energy/quadratic.js';
import type { Resistance } from '../../energy/resistance.js';
import { Texture } from '../../energy/texture.js';
import { type Contact, Wetting } from '../../energy/wetting.js';
import { integralsOf } from '../../mesh/integrals.js';
import type { Surface } from '../../mesh/surface.js';
import type { Track } from '../../solid/tracks.js';
import type { Body, SharpPhase } from '../body.js';
import { directionsOn, influenceOf } from '../contact/motion.js';
import type { Problem } from '../problem.js';
import { type Holds, holdsOf } from './holds.js';

export interface LineNode {
  contact: Contact;
  resistance: Resistance;
  /** Its second derivative from the curvature of the solid. */
  curvature: number;
}

export interface System {
  surface: Surface;
  size: number;
  base: Content;
  potential: Potential;
  pressure: number;
  wetting: Wetting | null;
  tracks: Track[];
  line: LineNode[];
  directions: Float64Array;
  energy: QuadraticEnergy;
  holds: Holds;
  /** The unit of implicit time steps: a hemisphere's radius squared. */
  timeScale: number;
}

/** The wetting term of a body, out to `reach`. Null where it touches nothing. */
export function wettingOf(body: Body, problem: Problem, pressure: number, reach: number): Wetting | null {
  const { surface, size, anchor } = body;
  const { solid, dimension } = problem;
  if (!solid || surface.mesh.rim.length === 0) return null;
  const pulls = linePulls(surface, pressure, potentialOf(problem, anchor[0]));
  return new Wetting(surface, { solid, texture: textureOf(body, dimension), size, reach, pulls });
}

export function textureOf({ surface, size }: Body, dimension: 2 | 3): Texture {
  const { points, mesh } = surface;
  const centre = [0, 0];
  for (let i = 0; i < mesh.rim.length; i += 3) {
    for (let c = 0; c < 2; c++) centre[c] += (3 * points[3 * mesh.rim[i] + c]) / mesh.rim.length;
  }
  return new Texture(dimension, size, centre);
}

export function systemOf(body: Body<SharpPhase>, base: Content, problem: Problem): System {
  const { surface, phase, size, anchor } = body;
  const potential = potentialOf(problem, anchor[0]);
  const pressure = phase.pressure ?? meanPressure(surface, potential);
  const wetting = wettingOf(body, problem, pressure, phase.trustRadius * size);
  const tracks = wetting?.contacts.map(({ track }) => track) ?? [];
  const directions = directionsOn(surface, problem.solid, tracks, influenceOf(size));
  const line =
    wetting?.contacts.map((contact) => ({
      contact,
      resistance: wetting.resistanceOf(contact),
      curvature: wetting.curvatureOf(contact),
    })) ?? [];

  const origin = centroidOf(contentOf(surface, base));
  const holds = holdsOf(body, wetting, origin, potential, problem);
  const energy = new QuadraticEnergy(surface, directions, {
    pressure,
    potential,
    moments: holds.moments,
    origin,
    unit: size,
    alongRim: problem.dimension === 3 ? wetting?.stretching(directions) : undefined,
  });
  const { area } = integralsOf(surface);
  const timeScale = problem.dimension === 3 ? area / (2 * Math.PI) : (area / Math.PI) ** 2;
  return { surface, size, base, potential, pressure, wetting, tracks, line, directions, energy, holds, timeScale };
}
