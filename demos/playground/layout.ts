// A layout that the visitor brings, as a scene of its own at the drawing's true size.

import type { Scene } from 'sessile';
import type { Drawn } from '../../src/scene/layout/drawing.js';
import { readDrawing } from '../../src/scene/layout/read.js';
import { checkDrawn } from '../../src/scene/layouts.js';
import { IDENTITY } from '../../src/solid/pattern/outline/affine.js';
import { extentOf } from '../../src/solid/pattern/outline/artwork.js';
import { areaOf, shorterSide } from '../../src/solid/pattern/outline/boxes.js';
import { messageOf } from '../page.js';
import { rounded } from './edits.js';
import { DRAW } from './scene-files.js';

export { isDrawing } from '../../src/scene/layout/read.js';

export interface LayoutFile {
  layers: readonly string[];
  /** Whether it says what its lengths are in. */
  hasUnit: boolean;
  /** With one drop in the middle of what is drawn. Default: all layers. */
  sceneOf(angles: { wall: number; drawn: number }, layer?: string): { scene: Scene; warnings: string[] };
}

/** The drop's radius, over the shorter side of what is drawn. */
const DROP_SHARE = 0.3;
/** Metres. Smaller drawings read best in micrometres. */
const MILLIMETRES_FROM = 1e-3;

/** `file` is the data: URL of the bytes. */
export async function layoutFrom(name: string, bytes: Uint8Array, file: string): Promise<LayoutFile> {
  const drawing = await readDrawing(bytes);
  const { layers, metres } = drawing;
  const draw = (layer?: string): Drawn => {
    let blank = false;
    try {
      const drawn = drawing.draw({ layer });
      blank = areaOf(drawn.cell.bounds) === 0;
      checkDrawn(drawn.cell, IDENTITY, layer, drawn.warnings);
      return drawn;
    } catch (error) {
      throw new Error(`${name}: ${messageOf(error)}${blank ? ` ${DRAW}` : ''}`);
    }
  };
  return {
    layers,
    hasUnit: metres !== null,
    sceneOf: ({ wall, drawn }, layer) => {
      const { cell, warnings } = draw(layer);
      const extent = extentOf(cell);
      const small = shorterSide(extent) * (metres ?? 0) < MILLIMETRES_FROM;
      const scale = metres === null ? 1 : metres / (small ? 1e-6 : 1e-3);
      const center = [0, 1].map((axis) => rounded((scale * (extent[axis] + extent[axis + 2])) / 2));
      const scene: Scene = {
        name,
        ...(metres !== null && { unit: small ? 'um' : 'mm' }),
        substrate: { angle: wall, layouts: [{ file, angle: drawn, layer, ...(metres === null && { scale }) }] },
        drops: [{ center, radius: rounded(DROP_SHARE * scale * shorterSide(extent)) }],
      };
      return { scene, warnings: warnings.map((warning) => `${name} ${warning}`) };
    },
  };
}
