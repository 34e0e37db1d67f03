// What is measured of a bath. Its liquid is closed by faces that are no solid, so what depends on those counts from the start.

import { type Gravity, potentialOf } from '../energy/gravity.js';
import { type Content, contentOn, weightOf } from '../energy/liquid.js';
import { energyOn } from '../energy/total.js';
import { integralsOf } from '../mesh/integrals.js';
import type { Surface } from '../mesh/surface.js';
import { between, plus, type Triple, times, tripleAt } from '../mesh/triple.js';
import { boundsOf, distance } from '../mesh/vector.js';
import { dropsOf } from '../solid/base/drops.js';
import { cosineOn } from '../solid/coating.js';
import { PROBE_LENGTH, type Solid } from '../solid/solid.js';
import { facesUnder } from '../solid/tracks.js';
import { virtualFacesUnder } from '../solid/virtual.js';
import type { Bath, BathMeasures, Problem, SavedDrop } from './problem.js';

/**
 * In capillary lengths, beyond ln(1/tolerance). A meniscus has decayed to a twentieth of the tolerance at the rim, and
 * what the rim sends back to the solids is the square of that.
 */
const FURTHER = 3;
/** The cosine of 2°. */
const TANGENT = 0.9994;
const WEIGHTLESS = { alongX: 0, alongZ: 0, originX: 0 };
/** As for `wettingIntegral`. */
const FINENESS = 32;

/** How far an endless bath reaches beyond its solids. */
export function decayOf({ capillaryLength }: Gravity, tolerance: number): number {
  return capillaryLength * (Math.log(1 / tolerance) + FURTHER);
}

/** Whether a contact line has come most of that way, so that the rim would soon stop it. */
export function nearsItsRim(surface: Surface, solid: Solid | null, size: number, decay: number): boolean {
  const { points, mesh } = surface;
  const virtual = virtualFacesUnder(surface, solid, size);
  const [sides, probe] = [new Set(virtual), new Float64Array(PROBE_LENGTH)];
  const isNear = (edge: number): boolean =>
    [...sides].some((side) => side && side.project(...tripleAt(points, mesh.rim[3 * edge]), probe) < decay / 3);
  return virtual.some((face, edge) => !face && isNear(edge));
}

/** Whether liquid can come and go through a floor or a lid that is no solid. */
export function isOpen(surface: Surface, solid: Solid): boolean {
  const { faces, vectorAreas } = solid.baseOf(surface);
  return faces.some(({ virtual }, q) => virtual === 'far' || (virtual && vectorAreas[3 * q + 2] !== 0));
}

/** Whether a bath has several parts, of which solids close one. */
export function hasShutParts({ surface, bath }: { surface: Surface; bath?: Bath }, solid: Solid | null): boolean {
  const parts = bath && solid ? dropsOf(surface, solid) : [];
  return parts.length > 1 && parts.some((part) => solid && !isOpen(part, solid));
}

/** As it is reported: a bath's is what it has gained. */
export function shownVolume({ volume, bath }: { volume: number; bath?: Bath }): number {
  return volume - (bath?.start.content[0] ?? 0);
}

export function measuresOf(surface: Surface, solid: Solid, fineness = FINENESS): BathMeasures {
  const { areas, faces } = solid.baseOf(surface);
  return {
    content: contentOn(surface, solid),
    area: integralsOf(surface).area,
    wettedArea: areas.reduce((sum, area, q) => (faces[q].virtual ? sum : sum + area), 0),
    surfaceEnergy: energyOn(surface, solid, WEIGHTLESS, fineness),
  };
}

export function gainsOf(now: BathMeasures, start: BathMeasures): BathMeasures {
  return {
    content: now.content.map((value, i) => value - start.content[i]) as Content,
    area: now.area - start.area,
    wettedArea: now.wettedArea - start.wettedArea,
    surfaceEnergy: now.surfaceEnergy - start.surfaceEnergy,
  };
}

/** As they are reported: its content since the start, and if it is endless its areas too. */
export function shownMeasures(surface: Surface, bath: Bath, solid: Solid, fineness?: number): BathMeasures {
  const now = measuresOf(surface, solid, fineness);
  const gains = gainsOf(now, bath.start);
  return bath.endless ? gains : { ...now, content: gains.content };
}

export function savedBath(
  surface: Surface,
  { level, above, size, start }: Bath,
  { solid }: Problem,
): SavedDrop['bath'] {
  return solid ? { level, above, size, gains: gainsOf(measuresOf(surface, solid), start) } : undefined;
}

/** What an endless bath gains comes from its level far away. */
export function energyOfBath(surface: Surface, bath: Bath, solid: Solid, problem: Problem, fineness: number): number {
  const { content, surfaceEnergy } = shownMeasures(surface, bath, solid, fineness);
  const potential = potentialOf(problem, 0);
  return surfaceEnergy + weightOf(content, potential) - (bath.endless ? potential.alongZ * bath.level * content[0] : 0);
}

/** The mean place of each contact line, and its length. */
function linesOf(surface: Surface, solid: Solid | null, size: number): { centre: Triple; length: number }[] {
  const { points, mesh } = surface;
  const { rim, loopStarts } = mesh;
  const virtual = virtualFacesUnder(surface, solid, size);
  return loopStarts.slice(1).flatMap((end, loop) => {
    let [sum, length]: [Triple, number] = [[0, 0, 0], 0];
    for (let edge = loopStarts[loop]; edge < end; edge++) {
      if (virtual[edge]) continue;
      const [a, middle, b] = mesh.element.dimension === 3 ? rim.subarray(3 * edge) : [0, 0, 0].fill(rim[3 * edge]);
      const own = a === b ? 1 : distance(points, a, points, middle) + distance(points, middle, points, b);
      sum = plus(sum, between(tripleAt(points, middle), between(tripleAt(points, a), tripleAt(points, b)), 1 / 3), own);
      length += own;
    }
    return length > 0 ? [{ centre: times(sum, 1 / length), length }] : [];
  });
}

/** Whether a 3D line is free on a face that it wets, or shuns, all but completely. */
export function isTangent(surface: Surface, solid: Solid | null, size: number): boolean {
  const { points, mesh } = surface;
  if (!solid || mesh.element.dimension === 2) return false;
  return facesUnder(surface, solid, size).some(
    ([face, other], edge) =>
      !other && Math.abs(cosineOn(face.coating, 'mean', tripleAt(points, mesh.rim[3 * edge]))) > TANGENT,
  );
}

/** What stands for its centroid: that of its contact lines, or with none the middle of its surface. */
export function middleOfBath(surface: Surface, solid: Solid | null, size: number): Triple {
  const lines = linesOf(surface, solid, size);
  const total = lines.reduce((sum, { length }) => sum + length, 0);
  const { low, high } = boundsOf(surface.points);
  if (total === 0) return between(low, high);
  return lines.reduce<Triple>((sum, { centre, length }) => plus(sum, centre, length / total), [0, 0, 0]);
}
