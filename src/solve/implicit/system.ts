// A body's energy about its present surface: quadratic inland, and by the contact line's law along its rim.

import { Friction } from '../../energy/friction.js';
import { type Potential, potentialOf } from '../../energy/gravity.js';
import type { LineLaw } from '../../energy/line-law.js';
import { type Content, centroidOf, contentOf } from '../../energy/liquid.js';
import { meanPressure } from '../../energy/pressure.js';
import { layPulls } from '../../energy/pull.js';
import { QuadraticEnergy } from '../../energy/quadratic.js';
import { Texture } from '../../energy/texture.js';
import { Wetting } from '../../energy/wetting.js';
import { extentOf } from '../../mesh/extent.js';
import { integralsOf } from '../../mesh/integrals.js';
import { NONE, type Reals } from '../../mesh/kernel-memory.js';
import type { Scope } from '../../mesh/scope.js';
import type { Surface } from '../../mesh/surface.js';
import type { Triple } from '../../mesh/triple.js';
import { longestSide } from '../../mesh/vector.js';
import type { Body, SharpPhase } from '../body.js';
import { bulkOf, hasDenseLine, isReleased } from '../body.js';
import { isPlain, layDirectionsOn } from '../contact/motion.js';
import type { Problem } from '../problem.js';
import { MOST_STRAIN, NARROWEST_RADIUS, TIME_STEPS } from './bounds.js';
import { type Rows, rowsOf } from './rows.js';

export interface System {
  /** Holds all of the system's arrays, and has its surface in hand. */
  memory: Scope;
  surface: Surface;
  size: number;
  base: Content;
  centroid: Triple;
  potential: Potential;
  pressure: number;
  /** Whether that pressure is held, so that the volume has no row. */
  released: boolean;
  wetting: Wetting;
  /** It keeps the line frozen, until a step is given a length in time. */
  friction: Friction | null;
  /** Each node's direction, and its offset in the last proposal. */
  directions: Reals;
  offsets: Reals;
  energy: QuadraticEnergy;
  rows: Rows;
  volume: number;
  /** As `bulkOf` its body. */
  bulk: number;
  /** The offsets that a rise of the pressure would add to the last proposal's. None on a plain wall, or at a held pressure. */
  response: Reals;
  /** Of each element: its strain in the last proposal, and the multiplier of the bound on that. */
  strains: Reals;
  multipliers: Reals;
  /** Whether its line lies on a dense pattern. */
  dense: boolean;
  /** Whether it has no line on a shaped solid. */
  plain: boolean;
  /** In sizes: how far the most unbalanced node would move by itself. */
  imbalance: number;
  /** The force on each node that nothing holds. */
  unbalanced: Reals;
  /** The unit of implicit time steps: the square of a hemisphere's radius, a narrow meniscus's, or the capillary length. */
  timeScale: number;
}

export function textureOf({ surface, size }: Body, dimension: 2 | 3): Texture {
  const { points, mesh } = surface;
  const { rim } = mesh;
  let [x, y] = [0, 0];
  for (let i = 0; i < rim.length; i += 3) {
    x += points[3 * rim[i]];
    y += points[3 * rim[i] + 1];
  }
  return new Texture(dimension, size, [(3 * x) / rim.length, (3 * y) / rim.length], extentOf(surface));
}

/** Null where the body's line, if it has one, follows its law at once. */
export function frictionLawOf({ timing, surface }: Body, { clock }: Problem): LineLaw | null {
  return (timing && surface.mesh.rim.length > 0 && clock?.line) || null;
}

export function systemOf(memory: Scope, body: Body<SharpPhase>, base: Content, problem: Problem): System {
  const { surface, phase, size, anchor } = body;
  const { solid, dimension } = problem;
  const potential = potentialOf(problem, anchor[0]);
  const released = isReleased(body);
  const pressure = released
    ? body.pressure - potential.alongX * potential.originX
    : (phase.pressure ?? meanPressure(surface, potential));
  const { area } = integralsOf(surface);
  const across = Math.max(
    dimension === 3 ? area / (2 * Math.PI) : (area / Math.PI) ** 2,
    (longestSide(extentOf(surface)) / 4) ** 2,
  );
  const timeScale = body.bath?.endless ? 1 / Math.abs(potential.alongZ) : across;
  const origin = centroidOf(contentOf(surface, base));
  const texture = textureOf(body, dimension);

  const pulls = layPulls(memory, surface.mesh.onRim, pressure, potential);
  const wetting = new Wetting(memory, surface, {
    solid,
    texture,
    size,
    reach: Math.max(phase.radius, NARROWEST_RADIUS) * size,
    pulls,
  });
  const directions = layDirectionsOn(memory, surface, solid, wetting.room ? wetting.line : wetting.tracks, Infinity);
  const { kernels } = memory;
  kernels.directAlongTracks(wetting.line, directions);
  const offsets = memory.takeReals(surface.mesh.nodeCount);
  const law = frictionLawOf(body, problem);
  // A line that lags moves its drop's centroid as it relaxes, so no row may hold that.
  const unheld = law && body.timing?.lagging ? { ...body, phase: { ...phase, drawn: true } } : body;
  const rows = rowsOf(unheld, wetting, origin, potential, problem);
  const load = { pressure, potential, moments: rows.moments, origin, unit: size };
  const energy = new QuadraticEnergy(memory, surface.mesh, directions, load);
  if (dimension === 3) kernels.addStretching(wetting.line, directions, energy.matrices);
  const friction = law && new Friction(memory, wetting.line, energy.gradient, size, law);
  friction?.freeze();
  const { nodeCount, elementCount } = surface.mesh;
  const [unbalanced, strains, multipliers] = [
    memory.takeReals(nodeCount),
    memory.takeReals(elementCount),
    memory.pushZeros(elementCount),
  ];
  const imbalance = kernels.findUnbalanced(wetting.line, energy.gradient, unbalanced) / size;
  const dense = hasDenseLine(body);
  const plain = isPlain(surface, solid);
  // On a plain wall most small parts relax soon, and may hold up the drop until then. A dense pattern makes ever new ones.
  if (dense || !plain || phase.timeStep < TIME_STEPS.heldUp)
    kernels.foreseeStrain(
      directions,
      unbalanced,
      memory.jacobians,
      MOST_STRAIN / phase.stiffening,
      multipliers,
      energy.matrices,
    );
  return {
    memory,
    surface,
    size,
    base,
    centroid: origin,
    potential,
    pressure,
    released,
    wetting,
    friction,
    directions,
    offsets,
    energy,
    rows,
    volume: body.volume,
    bulk: bulkOf(body),
    response: plain || released ? NONE : memory.takeReals(nodeCount),
    strains,
    multipliers,
    dense,
    plain,
    imbalance,
    unbalanced,
    timeScale,
  };
}
