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
import { largestMagnitude } from '../../numerics/dense.js';
import type { Track } from '../../solid/tracks.js';
import { type Body, extentOf, hasDenseLine, type SharpPhase } from '../body.js';
import { directionsOn, influenceOf } from '../contact/motion.js';
import type { Problem } from '../problem.js';
import { isRestless } from './headway.js';
import { type Holds, holdsOf } from './holds.js';
import { viscosityOf } from './viscosity.js';

/** In 3D, about the most stiffness with which the surface holds one node in place. */
export const ALONE = 2;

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
  /** In sizes, where a viscosity shortens the step: how far the most unbalanced node would move by itself. */
  imbalance: number;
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

/** The force on each node that nothing holds. A node of the line just short of a jump has only enough to get there. */
function unbalancedOn({ gradient }: QuadraticEnergy, line: readonly LineNode[]): Float64Array {
  const forces = gradient.slice();
  for (const { contact, resistance } of line) {
    const pull = -gradient[contact.track.node];
    forces[contact.track.node] = ALONE * resistance.restOn(resistance.pieceFor(0, pull, ALONE), 0, pull, ALONE);
  }
  return forces;
}

export function systemOf(body: Body<SharpPhase>, base: Content, problem: Problem): System {
  const { surface, phase, size, anchor } = body;
  const potential = potentialOf(problem, anchor[0]);
  const pressure = phase.pressure ?? meanPressure(surface, potential);
  const wetting = wettingOf(body, problem, pressure, phase.trustRadius * size);
  const tracks = wetting?.contacts.map(({ track }) => track) ?? [];
  const grain = problem.solid?.grainIn(extentOf(surface)) ?? Infinity;
  const directions = directionsOn(surface, problem.solid, tracks, influenceOf(Math.min(size, grain)));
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
    alongRim: problem.dimension === 3 ? wetting?.stretching(directions, isRestless(body)) : undefined,
  });
  const { area } = integralsOf(surface);
  const timeScale = problem.dimension === 3 ? area / (2 * Math.PI) : (area / Math.PI) ** 2;
  // On a dense pattern the order of slips decides where the line rests, and a viscosity would change it.
  const viscous = problem.dimension === 3 && wetting && !problem.solid?.flatWall && !hasDenseLine(body);
  const unbalanced = viscous && unbalancedOn(energy, line);
  if (unbalanced) energy.resistStrain(viscosityOf(surface, unbalanced, timeScale));
  const imbalance = unbalanced ? largestMagnitude(unbalanced) / (ALONE * size) : 0;
  return {
    surface,
    size,
    base,
    potential,
    pressure,
    wetting,
    tracks,
    line,
    directions,
    energy,
    holds,
    imbalance,
    timeScale,
  };
}
