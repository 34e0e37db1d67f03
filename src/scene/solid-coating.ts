// The chemistry of one of a scene's solids.

import { plus, type Triple, times } from '../mesh/triple.js';
import type { Coating } from '../solid/coating.js';
import type { Frame } from '../solid/shapes/turned.js';
import { KeyError, type KeyPath } from './document.js';
import type { LayoutReading } from './layouts.js';
import type { SceneSolid } from './schema.js';
import { readCoating, Substrate, type SubstrateContext } from './substrate.js';

/** A patch that ends just where its solid does covers that side too, whatever the rounding. */
const SPREAD = 1 - 1e-9;

/** Patches lie in the solid's own frame. Formulas take the x and y that the scene has its points at. */
export async function readSolidCoating(
  { angle, patches = [], layouts = [] }: SceneSolid,
  { center, frame }: { center: Triple; frame: Frame },
  context: SubstrateContext,
  path: KeyPath,
): Promise<{ coating: Coating; readings: readonly LayoutReading[] }> {
  if (patches.length + layouts.length === 0)
    return { coating: readCoating(angle, context, [...path, 'angle']), readings: [] };
  const named = patches.findIndex(({ name }) => name !== undefined);
  if (named >= 0)
    throw new KeyError(
      [...path, 'patches', named, 'name'],
      'makes an electrode, which only the wall and the cover can have',
    );
  const inScene = (x: number, y: number): [number, number] => {
    const [sceneX, sceneY] = plus(plus(center, frame[0], x), frame[1], y);
    return [sceneX, sceneY];
  };
  const painted = await Substrate.read({ angle, patches, layouts }, { ...context, inScene }, path);
  const easel = [center, times(frame[0], SPREAD), times(frame[1], SPREAD)] as const;
  return { coating: { ...painted.coatingAt(), easel }, readings: painted.layouts };
}
