// Faces that bound the liquid and are no solid: the mirrors of a cell, and the far sides of a bath.

import type { Surface } from '../mesh/surface.js';
import type { Piece } from './block.js';
import type { Coating } from './coating.js';
import { SINGLE } from './pattern/lattice.js';
import { UniformPaint } from './pattern/paint.js';
import { PaintedPattern } from './pattern/painted.js';
import type { Shape } from './shapes/shape.js';
import type { Face, Solid, Virtual } from './solid.js';
import { facesUnder } from './tracks.js';

let rightAngle: Coating | undefined;

/** It must follow all real pieces. With `outside`, it is all that lies outside the shape. */
export function virtualPiece(virtual: Virtual, shape: Shape, outside: boolean): Piece {
  if (!rightAngle) {
    const mean = new PaintedPattern(new UniformPaint(90), []);
    rightAngle = { mean, advancing: mean, receding: mean };
  }
  return { name: virtual, shape, cut: false, rows: [SINGLE, SINGLE], coating: rightAngle, virtual, outside };
}

/** For each edge of the rim: the virtual face that it lies on, or null where it is a contact line. */
export function virtualFacesUnder(surface: Surface, solid: Solid | null, size: number): (Face | null)[] {
  if (!solid?.hasVirtual) return new Array<null>(surface.mesh.rim.length / 3).fill(null);
  return facesUnder(surface, solid, size).map((faces) => (faces.every(({ virtual }) => virtual) ? faces[0] : null));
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
