// Pockets of gas that have been squeezed flat, as into a corner or under a ring. They thin for ever, and stay long.

import { contentOn } from '../../../energy/liquid.js';
import { integralsOf } from '../../../mesh/integrals.js';
import { join, partsOf, split } from '../../../mesh/parts.js';
import type { Surface } from '../../../mesh/surface.js';
import { distance } from '../../../mesh/vector.js';
import { unlessOpen } from '../../../solid/base/ground.js';
import type { Solid } from '../../../solid/solid.js';
import { type Closure, pointAt } from './closure.js';

/** A hemisphere's is its perimeter, by which a round loop is judged. A sliver's is π times its breadth. */
function widthOf(sheet: Surface): number {
  const { points, mesh } = sheet;
  let perimeter = 0;
  for (let i = 0; i < mesh.rim.length; i += 3) perimeter += distance(points, mesh.rim[i], points, mesh.rim[i + 2]);
  return (2 * Math.PI * integralsOf(sheet).area) / perimeter;
}

/** The sheets of one 3D drop that are narrower than `gap`, with no room behind them. Each is cut out whole, as a slit is. */
export function pocketsOf(surface: Surface, solid: Solid | null, gap: number): Closure[] {
  if (solid?.flatWall !== null || surface.mesh.element.dimension === 2) return [];
  const parts = partsOf(surface.mesh);
  const sheets = parts.length > 1 ? split(surface) : [];
  return sheets.flatMap((sheet, i): Closure[] => {
    const width = widthOf(sheet);
    if (!(width < gap)) return [];
    // A meniscus across a crevice is as narrow, but the liquid would run on without it.
    const room = unlessOpen(() => contentOn(join(sheets.toSpliced(i, 1)), solid)[0] - contentOn(surface, solid)[0]);
    if (room === null || Math.abs(room) > gap * integralsOf(sheet).area) return [];
    const at = pointAt(sheet.points, 0);
    return [{ kind: 'slit', liquid: false, width, ends: [at, at], nodes: Array.from(parts[i].nodes) }];
  });
}
