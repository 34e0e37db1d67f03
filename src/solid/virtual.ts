// Faces that bound the liquid and are no solid: the mirrors of a cell, and the far sides of a bath.

import { extentOf } from '../mesh/extent.js';
import type { Surface } from '../mesh/surface.js';
import { type Bounds, longestSide } from '../mesh/vector.js';
import { unlessOpen } from './base/ground.js';
import type { Piece } from './block.js';
import type { Coating } from './coating.js';
import { SINGLE } from './pattern/lattice.js';
import { UniformPaint } from './pattern/paint.js';
import { PaintedPattern } from './pattern/painted.js';
import type { Shape } from './shapes/shape.js';
import type { Face, Solid, Virtual } from './solid.js';
import { facesUnder, normalOf, TOUCHING } from './tracks.js';

let rightAngle: Coating | undefined;

/** It must follow all real pieces. With `outside`, it is all that lies outside the shape. */
export function virtualPiece(virtual: Virtual, shape: Shape, outside: boolean): Piece {
  if (!rightAngle) {
    const mean = new PaintedPattern(new UniformPaint(90), []);
    rightAngle = { mean, advancing: mean, receding: mean };
  }
  return { name: virtual, shape, cut: false, rows: [SINGLE, SINGLE], coating: rightAngle, virtual, outside };
}

/** For each edge of the rim: the virtual face that it lies on, or null where it is a contact line. Along a mirror's foot, a line and its image cancel. */
export function virtualFacesUnder(surface: Surface, solid: Solid | null, size: number): (Face | null)[] {
  if (!solid?.hasVirtual) return new Array<null>(surface.mesh.rim.length / 3).fill(null);
  return facesUnder(surface, solid, size).map((faces) => faces.find(({ virtual }) => virtual) ?? null);
}

/** 1 at each node of a contact line. The rest of the rim lies on virtual faces. */
export function contactNodesOf(surface: Surface, solid: Solid | null, size: number): Uint8Array {
  const { rim, onRim, element } = surface.mesh;
  if (!solid?.hasVirtual) return onRim;
  const marks = new Uint8Array(onRim.length);
  for (const [edge, face] of virtualFacesUnder(surface, solid, size).entries())
    for (let k = 0; !face && k < (element.dimension === 3 ? 3 : 1); k++) marks[rim[3 * edge + k]] = 1;
  return marks;
}

/** A stretch of the rim that lies on real solids. */
export interface ContactLine {
  /** In order. In 2D there is one. */
  edges: number[];
  /** The virtual faces on which it starts and ends, unless it is a whole loop. */
  ends?: [Face, Face];
}

export function contactLinesOf(surface: Surface, solid: Solid | null, size: number): ContactLine[] {
  const { loopStarts } = surface.mesh;
  const virtual = virtualFacesUnder(surface, solid, size);
  return loopStarts.slice(1).flatMap((end, loop) => {
    const all = Array.from({ length: end - loopStarts[loop] }, (_, k) => loopStarts[loop] + k);
    const cut = all.findIndex((edge) => virtual[edge]);
    if (cut < 0) return [{ edges: all }];
    const lines: ContactLine[] = [];
    let [edges, last] = [[] as number[], virtual[all[cut]] as Face];
    for (const edge of [...all.slice(cut), ...all.slice(0, cut + 1)]) {
      const face = virtual[edge];
      if (face && edges.length > 0) lines.push({ edges, ends: [last, face] });
      if (face) [edges, last] = [[], face];
      else edges.push(edge);
    }
    return lines;
  });
}

/** Whether it has no contact line, though mirrors may cut it. */
export function isAloft(surface: Surface, solid: Solid | null): boolean {
  if (surface.mesh.rim.length === 0) return true;
  return Boolean(solid?.hasVirtual) && virtualFacesUnder(surface, solid, longestSide(extentOf(surface))).every(Boolean);
}

/** Along x and along y: how many of the two mirrors something within these bounds reaches. */
export function mirrorsReached(bounds: Bounds, cell: Bounds | undefined): number[] {
  const slack = TOUCHING * longestSide(bounds);
  return [0, 1].map((c) =>
    cell ? Number(bounds.low[c] <= cell.low[c] + slack) + Number(bounds.high[c] >= cell.high[c] - slack) : 0,
  );
}

/** Of how many images a whole is made, where its part in the cell has these bounds. Of an endless one, one period counts. */
export function imagesIn(bounds: Bounds, solid: Solid | null): number {
  return 2 ** mirrorsReached(bounds, solid?.cell).filter(Boolean).length;
}

/** As `mirrorsReached`, of those that liquid lies against with more than a point. Between plates its surface need not meet them. */
export function mirrorsMet(surface: Surface, solid: Solid | null): number[] {
  if (!solid?.cell) return [0, 0];
  const wetted = solid.onlyWall ? [] : (unlessOpen(() => solid.baseOf(surface))?.faces ?? []);
  const faces = new Set([...virtualFacesUnder(surface, solid, longestSide(extentOf(surface))), ...wetted]);
  const normals = [...faces].flatMap((face) => (face?.virtual === 'mirror' ? [normalOf(face, [0, 0, 0])] : []));
  return [0, 1].map((c) => normals.filter((normal) => normal[c] !== 0).length);
}

export function imagesOf(surface: Surface, solid: Solid | null): number {
  return solid?.onlyWall ? imagesIn(extentOf(surface), solid) : 2 ** mirrorsMet(surface, solid).filter(Boolean).length;
}
