// Binary STL of 3D drops, closed by their bases, of a bath's open surface, and of the solids around them.

import { fromTriangles } from '../../mesh/surface.js';
import { unlessOpen } from '../../solid/base/ground.js';
import type { SolidMesh } from '../../solid/contour.js';
import type { Solid } from '../../solid/solid.js';
import { wettedSurfaceOf } from '../../solid/tiles/wetted-surface.js';
import type { DropMesh } from '../../solve/outcome.js';
import type { SavedDrop } from '../../solve/problem.js';
import { savedSurface } from '../../solve/start.js';
import { type Part, stitched } from './stitch.js';
import { wettedBase } from './wetted-base.js';

const TITLE_BYTES = 80;
const FACET_BYTES = 50;

function facets(points: Float64Array, triangles: ArrayLike<number>): Uint8Array {
  const view = new DataView(new ArrayBuffer((triangles.length / 3) * FACET_BYTES));
  for (let t = 0, at = 0; t < triangles.length; t += 3, at += FACET_BYTES) {
    const a = 3 * triangles[t];
    const b = 3 * triangles[t + 1];
    const c = 3 * triangles[t + 2];
    const ux = points[b] - points[a];
    const uy = points[b + 1] - points[a + 1];
    const uz = points[b + 2] - points[a + 2];
    const vx = points[c] - points[a];
    const vy = points[c + 1] - points[a + 1];
    const vz = points[c + 2] - points[a + 2];
    const nx = uy * vz - uz * vy;
    const ny = uz * vx - ux * vz;
    const nz = ux * vy - uy * vx;
    const length = Math.sqrt(nx * nx + ny * ny + nz * nz) || 1;
    view.setFloat32(at, nx / length, true);
    view.setFloat32(at + 4, ny / length, true);
    view.setFloat32(at + 8, nz / length, true);
    for (let axis = 0; axis < 3; axis++) {
      view.setFloat32(at + 12 + 4 * axis, points[a + axis], true);
      view.setFloat32(at + 24 + 4 * axis, points[b + axis], true);
      view.setFloat32(at + 36 + 4 * axis, points[c + axis], true);
    }
  }
  return new Uint8Array(view.buffer);
}

function* stl(title: string, parts: readonly Part[]): Generator<Uint8Array> {
  const header = Buffer.alloc(TITLE_BYTES + 4);
  header.write(title);
  header.writeUInt32LE(
    parts.reduce((sum, [, triangles]) => sum + triangles.length / 3, 0),
    TITLE_BYTES,
  );
  yield header;
  for (const [points, triangles] of parts) yield facets(points, triangles);
}

/** The facets' own line fits them best. Where it has bulged over a corner of the solid, the curved one serves. */
function closed(mesh: DropMesh, solid: Solid | null, curved?: SavedDrop): Part[] {
  const free: Part = [mesh.points, mesh.cells];
  if (mesh.bath) return [free];
  if (!solid || solid.flatWall) return [free, [mesh.points, wettedBase(mesh)]];
  const faceted = fromTriangles(mesh.points, mesh.cells);
  const { points, cells } =
    (curved && unlessOpen(() => wettedSurfaceOf(faceted, solid))) ||
    wettedSurfaceOf(curved ? savedSurface(curved) : faceted, solid);
  return [stitched([free, [points, cells.reverse()]])];
}

/** The file, in pieces. Null where contact lines cross, so that they close no base. */
export function dropsStl(
  meshes: readonly DropMesh[],
  solid: Solid | null = null,
  curved: readonly SavedDrop[] = [],
): Iterable<Uint8Array> | null {
  try {
    return stl(
      'sessile drops',
      meshes.flatMap((mesh, i) => closed(mesh, solid, curved[i])),
    );
  } catch {
    return null;
  }
}

export function solidsStl({ points, cells }: SolidMesh): Iterable<Uint8Array> {
  return stl('sessile solids', [[points, cells]]);
}
