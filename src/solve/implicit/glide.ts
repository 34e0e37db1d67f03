// A bath's meniscus may have thousands of radii to climb in a tube. Between upright walls its energy is a parabola in its
// height, so it is moved whole to near the least of that, or to the first place where the walls change.

import type { Potential } from '../../energy/gravity.js';
import { extentOf } from '../../mesh/extent.js';
import { columnSums, integralsOf } from '../../mesh/integrals.js';
import { partsOf, split } from '../../mesh/parts.js';
import { overRim } from '../../mesh/rim.js';
import type { Surface } from '../../mesh/surface.js';
import { between, lengthOf, type Triple, tripleAt } from '../../mesh/triple.js';
import { gaussLegendre } from '../../numerics/gauss.js';
import { cosineOn, type Side } from '../../solid/coating.js';
import type { ShapedSolid } from '../../solid/shaped-solid.js';
import type { Face } from '../../solid/solid.js';
import { facesUnder, normalOf } from '../../solid/tracks.js';

/** In sizes: steps go this last part of the way, and any way that is less than twice as long. */
const LEFT = 2;
/** The sine within which a wall or the axis of its paint is upright. */
const UPRIGHT = 1e-12;
/** A sheet spans its tube if its shadow is this part of its area. A hemisphere's is half. */
const SPANNING = 0.25;
const RULE = gaussLegendre(2);

function isUpright(face: Face, at: Triple): boolean {
  const [, ...axes] = face.coating.easel ?? [];
  const normals = [0, 1].map((rise) => normalOf(face, [at[0], at[1], at[2] + rise]));
  return [...axes, ...normals].every((vector) => Math.abs(vector[2]) < UPRIGHT);
}

/** How far a sheet would rise, or 0 where its line is held or its walls are not upright. */
function riseOf(sheet: Surface, solid: ShapedSolid, pressure: number, alongZ: number, size: number): number {
  const { shadow, volume } = columnSums(sheet);
  const under = facesUnder(sheet, solid, size);
  const isFree = (faces: Face[], edge: number): boolean =>
    faces.length === 1 && isUpright(faces[0], tripleAt(sheet.points, sheet.mesh.rim[3 * edge]));
  if (!(Math.sign(alongZ) * shadow > SPANNING * integralsOf(sheet).area) || !under.every(isFree)) return 0;
  const riseAt = (side: Side): number => {
    let pull = 0;
    overRim(sheet, RULE, size, (point, weight, edge) => {
      pull += weight * lengthOf([point[3], point[4], 0]) * cosineOn(under[edge][0].coating, side, point);
    });
    return (Math.sign(shadow) * pull + pressure * shadow - alongZ * volume) / (alongZ * shadow);
  };
  const [a, b] = [riseAt('advancing'), riseAt('receding')];
  return a * b > 0 ? Math.sign(a) * Math.min(Math.abs(a), Math.abs(b)) : 0;
}

/** The part of a rise that passes nothing but upright walls, and none of their ends. */
function clearPart(sheet: Surface, rise: number, { network }: ShapedSolid): number {
  const { low, high } = extentOf(sheet);
  const swept = { low: low.with(2, low[2] + Math.min(0, rise)), high: high.with(2, high[2] + Math.max(0, rise)) };
  const front = rise > 0 ? high[2] : low[2];
  let clear = Math.abs(rise);
  for (const face of network.assembly.blocksIn(swept).flatMap((block) => block.facesIn(swept))) {
    const [near, far] = [face.bounds.low[2], face.bounds.high[2]]
      .map((z) => Math.sign(rise) * (z - front))
      .sort((a, b) => a - b);
    clear = Math.min(clear, near <= 0 && isUpright(face, between(low, high, 0.37)) ? far : near);
  }
  return clear;
}

/** The same surface, where no sheet has far to go. */
export function glided(
  surface: Surface,
  solid: ShapedSolid,
  pressure: number,
  { alongX, alongZ }: Potential,
  size: number,
): Surface {
  if (alongX !== 0 || alongZ === 0) return surface;
  const rises = split(surface).map((sheet) => {
    const rise = riseOf(sheet, solid, pressure, alongZ, size);
    const way = Math.abs(rise) > 2 * LEFT * size ? clearPart(sheet, rise, solid) : 0;
    return way > 2 * LEFT * size ? Math.sign(rise) * (way - LEFT * size) : 0;
  });
  if (rises.every((rise) => rise === 0)) return surface;
  const points = surface.points.slice();
  for (const [part, { nodes }] of partsOf(surface.mesh).entries())
    for (const node of nodes) points[3 * node + 2] += rises[part];
  return { mesh: surface.mesh, points };
}
