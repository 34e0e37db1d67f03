// Shaped solids, and the liquid on them, as the views draw them. Lengths are in cells of the grid.

import type { DropMesh, VertexBuffers } from 'sessile';
import { colourAt } from '../../../src/io/picture/colour.js';
import { WALL_COLOURS } from '../../../src/io/picture/wall-map.js';
import { linesOnCover, wettedOutline } from '../../../src/io/picture/wetted-outline.js';
import { fromTriangles } from '../../../src/mesh/surface.js';
import { vertexBuffers } from '../../../src/simulation/vertex-buffer.js';
import { unlessOpen } from '../../../src/solid/base/ground.js';
import { contourSolid, type SolidMesh } from '../../../src/solid/contour.js';
import type { Solid } from '../../../src/solid/solid.js';
import { wettedSurfaceOf } from '../../../src/solid/tiles/wetted-surface.js';
import { hidersOf, ownerAt } from './glass.js';
import type { Box, Grid } from './plate.js';

export interface SolidBuffers extends VertexBuffers {
  /** RGBA for each vertex. An alpha of 0 stands for the wall's picture. */
  colours: Uint8Array<ArrayBuffer>;
  /** The indices from here on are of glass, which is drawn last. */
  firstClear: number;
}

/** In cells: a point this near a face is on it. */
const NEAR = 1e-4;
const SECTION = [158, 170, 185];
const GLASS_ALPHA = 60;

export function inGrid(meshes: readonly Pick<DropMesh, 'points' | 'normals' | 'cells'>[], grid: Grid): VertexBuffers {
  const buffers = vertexBuffers(meshes, grid.origin);
  for (let i = 0; i < buffers.vertices.length; i++) if (i % 6 < 3) buffers.vertices[i] /= grid.cell;
  return buffers;
}

/** 2D: segments with their ends joined wherever they coincide, so that outlines close. */
function welded(ends: readonly number[], grid: Grid): VertexBuffers {
  const indices = new Map<string, number>();
  const points: number[] = [];
  const cells = Uint32Array.from({ length: ends.length / 3 }, (_, i) => {
    const point = ends.slice(3 * i, 3 * i + 3);
    const index = indices.get(`${point}`) ?? points.push(...point) / 3 - 1;
    indices.set(`${point}`, index);
    return index;
  });
  return inGrid([{ points: Float64Array.from(points), normals: new Float64Array(points.length), cells }], grid);
}

const endsOf = ({ points, cells }: Pick<DropMesh, 'points' | 'cells'>): number[] =>
  [...cells].flatMap((i) => [...points.subarray(3 * i, 3 * i + 3)]);

export class ShownSolid {
  private readonly mesh: SolidMesh;
  /** The solids that hide the liquid, by their index. The cover is glass too. */
  readonly hiders: readonly number[];

  constructor(
    private readonly solid: Solid,
    plate: Box,
    private readonly grid: Grid,
    dimension: 2 | 3,
    meshes: readonly DropMesh[],
    earlier?: ShownSolid,
  ) {
    const [low, high] = [plate.low, plate.high].map((corner) =>
      corner.map((at, axis) => grid.origin[axis] + grid.cell * at),
    );
    this.mesh = contourSolid(solid, { low, high }, dimension);
    const kept = earlier?.hiders ?? [];
    this.hiders = kept.length > 0 || dimension === 2 ? kept : hidersOf(solid, meshes, { low, high });
  }

  buffers(): SolidBuffers {
    const { mesh, solid, grid } = this;
    const { dimension, points, cells, faces } = mesh;
    if (dimension === 2) {
      const buffers = welded(endsOf(mesh), grid);
      return { ...buffers, colours: new Uint8Array(), firstClear: buffers.indices.length };
    }
    const colours = new Uint8Array((4 * points.length) / 3);
    const [opaque, clear]: number[][] = [[], []];
    faces.forEach((face, cell) => {
      const corners = cells.subarray(3 * cell, 3 * cell + 3);
      if (!face && corners.some((i) => points[3 * i + 2] > (solid.setting.gap ?? Infinity))) return;
      const owner =
        face?.owner ??
        (this.hiders.length > 0 ? ownerAt(solid, points.subarray(3 * corners[0]), NEAR * grid.cell) : -1);
      const name = face && solid.names[owner];
      const isGlass = name === 'cover' || this.hiders.includes(owner);
      // Glass is not cut open, since the points of a cut are shared with the solids beside it.
      if (isGlass && !face) return;
      (isGlass ? clear : opaque).push(...corners);
      for (const i of corners) {
        const cosine = face?.coating.mean.cosineAt(points[3 * i], points[3 * i + 1]);
        colours.set(cosine === undefined ? SECTION : colourAt(WALL_COLOURS, (1 - cosine) / 2), 4 * i);
        colours[4 * i + 3] = isGlass ? GLASS_ALPHA : name === 'wall' ? 0 : 255;
      }
    });
    return {
      ...inGrid([{ ...mesh, cells: Uint32Array.from(opaque.concat(clear)) }], grid),
      colours,
      firstClear: opaque.length,
    };
  }

  /** With the wetted surface where it would be missed: all of it in 2D, and in 3D that behind glass. */
  liquid(meshes: readonly DropMesh[]): VertexBuffers {
    const { mesh, solid, grid } = this;
    if (mesh.dimension === 2) return welded([...meshes.flatMap(endsOf), ...wettedOutline(meshes, mesh)], grid);
    const seen = meshes.filter((drop) => this.hiders.length > 0 || linesOnCover([drop], solid.setting.gap).length > 0);
    const bases = seen.flatMap((drop) => {
      const base = unlessOpen(() => wettedSurfaceOf(fromTriangles(drop.points, drop.cells), solid));
      return base
        ? { points: base.points, normals: base.normals.map((part) => -part), cells: base.cells.reverse() }
        : [];
    });
    return inGrid([...meshes, ...bases], grid);
  }
}
