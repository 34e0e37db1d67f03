// Shaped solids where they are, and the part of the liquid that wets them. Lengths are in cells of the grid.

import type { DropMesh, VertexBuffers } from 'sessile';
import { colourAt } from '../../../src/io/picture/colour.js';
import type { Images } from '../../../src/io/picture/images.js';
import { WALL_COLOURS } from '../../../src/io/picture/wall-map.js';
import { linesOnCover, wettedOutline } from '../../../src/io/picture/wetted-outline.js';
import { grown } from '../../../src/mesh/bounds-tree.js';
import { fromTriangles } from '../../../src/mesh/surface.js';
import { longestSide } from '../../../src/mesh/vector.js';
import { unlessOpen } from '../../../src/solid/base/ground.js';
import { cosineOn } from '../../../src/solid/coating.js';
import { contourSolid, type SolidMesh } from '../../../src/solid/contour.js';
import type { Solid } from '../../../src/solid/solid.js';
import { wettedSurfaceOf } from '../../../src/solid/tiles/wetted-surface.js';
import { endsOf, type Facets, inGrid, joined, mirrored, welded } from './buffers.js';
import { hidersOf, ownerAt } from './glass.js';
import { type Box, type Grid, inScene } from './plate.js';

export interface SolidBuffers extends VertexBuffers {
  /** RGBA for each vertex. An alpha of 0 stands for the wall's picture. */
  colours: Uint8Array<ArrayBuffer>;
  /** The indices from here on are of glass, which is drawn last. */
  firstClear: number;
}

/** In cells: a point this near a face is on it. */
const NEAR = 1e-4;
const SECTION = [158, 170, 185];
/** Half of the colour of glass is its own, or a coating that is nearly white would not be seen. */
const GLASS = { colour: [110, 135, 165], alpha: 70 };

export function wettedOf({ points, cells }: DropMesh, solid: Solid) {
  return unlessOpen(() => wettedSurfaceOf(fromTriangles(points, cells), solid));
}

/** Of the gap: solids that reach the cover are cut this far below it, and the cover is sought in a slab about it. */
const AT_COVER = { cut: 2e-3, below: 0.1, above: 0.3 };

/** With a grain below this part of the box, the finest contours would take seconds. */
const INTRICATE = { grain: 0.02, fineness: 0.6 };

/** 3D. A cover is only its underside, through which the solids that reach it are seen cut open. */
function contoured(solid: Solid, { low, high }: Box, fineness: number): SolidMesh {
  const { gap } = solid.setting;
  const isIntricate = gap === undefined && solid.grainIn({ low, high }) < INTRICATE.grain * longestSide({ low, high });
  const affordable = isIntricate ? Math.min(fineness, INTRICATE.fineness) : fineness;
  const between = (from: number, to: number): SolidMesh =>
    contourSolid(solid, { low: low.with(2, from), high: high.with(2, to) }, 3, affordable);
  if (gap === undefined) return between(low[2], high[2]);
  const below = between(low[2], gap * (1 - AT_COVER.cut));
  const slab = between(gap * (1 - AT_COVER.below), gap * (1 + AT_COVER.above));
  const isCover = (face: SolidMesh['faces'][number]): boolean => face !== null && solid.names[face.owner] === 'cover';
  const cells = slab.cells.filter((_, i) => isCover(slab.faces[Math.floor(i / 3)]));
  return {
    dimension: 3,
    points: Float64Array.from([...below.points, ...slab.points]),
    normals: Float64Array.from([...below.normals, ...slab.normals]),
    cells: Uint32Array.from([...below.cells, ...cells.map((point) => point + below.points.length / 3)]),
    faces: [...below.faces, ...slab.faces.filter(isCover)],
  };
}

export class ShownSolid {
  /** Without the faces that are no solid. Null where there is nothing else. */
  private readonly real: Solid | null;
  private readonly box: Box;
  private readonly mesh: SolidMesh | null;
  /** 2D: what a drop's outline runs along, which takes in a cell's mirrors. */
  private readonly outline: SolidMesh | null;
  /** The solids that hide the liquid, by their index. The cover is glass too. */
  private hiders: readonly number[];

  /** What was glass `earlier` stays so. */
  constructor(
    private readonly solid: Solid,
    plate: Box,
    private readonly grid: Grid,
    private readonly dimension: 2 | 3,
    fineness: number,
    earlier?: ShownSolid,
  ) {
    this.real = solid.hasVirtual ? (solid.real ?? null) : solid;
    this.box = inScene(plate, grid);
    this.mesh =
      this.real && (dimension === 3 ? contoured(this.real, this.box, fineness) : contourSolid(this.real, this.box, 2));
    this.outline = dimension === 2 && solid.cell ? contourSolid(solid, grown(this.box, grid.cell), 2) : this.mesh;
    this.hiders = earlier?.hiders ?? [];
  }

  /** Tells whether any solid has become glass. */
  reveal(meshes: readonly DropMesh[], elevation: number): boolean {
    if (!this.real || this.dimension === 2 || this.hiders.length > 0) return false;
    this.hiders = hidersOf(this.real, meshes, this.box, elevation);
    return this.hiders.length > 0;
  }

  buffers(images: Images): SolidBuffers | undefined {
    const { mesh, real, grid, hiders } = this;
    if (!mesh || !real) return undefined;
    const { dimension, points, cells, faces } = mesh;
    if (dimension === 2) {
      const buffers = mirrored(welded(endsOf(mesh), grid), images);
      return { ...buffers, colours: new Uint8Array(), firstClear: buffers.indices.length };
    }
    const own = new Uint8Array((4 * points.length) / 3);
    const pointAt = (i: number): Float64Array => points.subarray(3 * i, 3 * i + 3);
    const [opaque, clear]: number[][] = [[], []];
    faces.forEach((face, cell) => {
      const corners = cells.subarray(3 * cell, 3 * cell + 3);
      const owner = face?.owner ?? (hiders.length > 0 ? ownerAt(real, pointAt(corners[0]), NEAR * grid.cell) : -1);
      const name = face && real.names[owner];
      const isGlass = name === 'cover' || hiders.includes(owner);
      // Glass is not cut open, since the points of a cut are shared with the solids beside it.
      if (isGlass && !face) return;
      (isGlass ? clear : opaque).push(...corners);
      for (const i of corners) {
        const colour = face ? colourAt(WALL_COLOURS, (1 - cosineOn(face.coating, 'mean', pointAt(i))) / 2) : SECTION;
        own.set(isGlass ? colour.map((part, c) => (part + GLASS.colour[c]) / 2) : colour, 4 * i);
        own[4 * i + 3] = isGlass ? GLASS.alpha : name === 'wall' ? 0 : 255;
      }
    });
    const [first, second] = [opaque, clear].map((indices) =>
      mirrored(inGrid([{ ...mesh, cells: Uint32Array.from(indices) }], grid), images),
    );
    const whole = joined(clear.length > 0 ? [first, second] : [first]);
    const colours = new Uint8Array((4 * whole.vertices.length) / 6).map((_, i) => own[i % own.length]);
    return { ...whole, colours, firstClear: first.indices.length };
  }

  /** With the wetted surface where it would be missed: all of it in 2D, and in 3D that behind glass or on a mirror. */
  drops(meshes: readonly DropMesh[]): VertexBuffers {
    const { outline, grid } = this;
    if (this.dimension === 3) return inGrid([...meshes, ...meshes.flatMap((drop) => this.wetted(drop))], grid);
    // The wetted outline runs the other way round than the free surface.
    const wetted = outline ? wettedOutline(meshes, outline) : [];
    const reversed = wetted.map((_, i) => wetted[i + (i % 6 < 3 ? 3 : -3)]);
    return welded([...meshes.flatMap(endsOf), ...reversed], grid);
  }

  /** 3D, facing out of the liquid. A bath has only that on glass, as its sides are drawn for it. */
  wetted(drop: DropMesh): Facets[] {
    const { solid, hiders } = this;
    const isSeen =
      hiders.length > 0 || linesOnCover([drop], solid.setting.gap).length > 0 || (solid.cell && !drop.bath);
    const base = isSeen && wettedOf(drop, solid);
    if (!base) return [];
    const cells = base.cells.filter((_, i) => !(drop.bath && base.faces[Math.floor(i / 3)].virtual)).reverse();
    return [{ points: base.points, normals: base.normals.map((part) => -part), cells }];
  }
}
