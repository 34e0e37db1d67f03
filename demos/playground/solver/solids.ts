// Shaped solids, and the liquid on them, as the views draw them. Lengths are in cells of the grid.

import type { DropMesh, VertexBuffers } from 'sessile';
import { colourAt } from '../../../src/io/picture/colour.js';
import { WALL_COLOURS } from '../../../src/io/picture/wall-map.js';
import { linesOnCover, wettedOutline } from '../../../src/io/picture/wetted-outline.js';
import { fromTriangles } from '../../../src/mesh/surface.js';
import { vertexBuffers } from '../../../src/simulation/vertex-buffer.js';
import { contourSolid, type SolidMesh } from '../../../src/solid/contour.js';
import type { Solid } from '../../../src/solid/solid.js';
import { wettedSurfaceOf } from '../../../src/solid/tiles/wetted-surface.js';
import type { Box, Grid } from './plate.js';

export interface SolidBuffers extends VertexBuffers {
  /** RGBA for each vertex. An alpha of 0 stands for the wall's picture. */
  colours: Uint8Array<ArrayBuffer>;
  /** The indices from here on are the cover's, which is drawn last, as glass. */
  firstClear: number;
}

const SECTION = [158, 170, 185];
const COVER_ALPHA = 60;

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

  constructor(
    private readonly solid: Solid,
    plate: Box,
    private readonly grid: Grid,
    dimension: 2 | 3,
  ) {
    const [low, high] = [plate.low, plate.high].map((corner) =>
      corner.map((at, axis) => grid.origin[axis] + grid.cell * at),
    );
    this.mesh = contourSolid(solid, { low, high }, dimension);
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
      const name = face && solid.names[face.owner];
      if (!face && corners.some((i) => points[3 * i + 2] > (solid.setting.gap ?? Infinity))) return;
      (name === 'cover' ? clear : opaque).push(...corners);
      for (const i of corners) {
        const cosine = face?.coating.mean.cosineAt(points[3 * i], points[3 * i + 1]);
        colours.set(cosine === undefined ? SECTION : colourAt(WALL_COLOURS, (1 - cosine) / 2), 4 * i);
        colours[4 * i + 3] = name === 'wall' ? 0 : name === 'cover' ? COVER_ALPHA : 255;
      }
    });
    return {
      ...inGrid([{ ...mesh, cells: Uint32Array.from(opaque.concat(clear)) }], grid),
      colours,
      firstClear: opaque.length,
    };
  }

  /** With the wetted surface where it would be missed: all of it in 2D, and in 3D that under the cover. */
  liquid(meshes: readonly DropMesh[]): VertexBuffers {
    const { mesh, solid, grid } = this;
    if (mesh.dimension === 2) return welded([...meshes.flatMap(endsOf), ...wettedOutline(meshes, mesh)], grid);
    const bridges = meshes.filter((drop) => linesOnCover([drop], solid.setting.gap).length > 0);
    const bases = bridges.map((drop) => {
      const { points, normals, cells } = wettedSurfaceOf(fromTriangles(drop.points, drop.cells), solid);
      return { points, normals: normals.map((part) => -part), cells: cells.reverse() };
    });
    return inGrid([...meshes, ...bases], grid);
  }
}
