// What a scene has for its liquid to touch. The code of shapes is loaded only where that is more than a flat wall.

import type { Bounds } from '../mesh/vector.js';
import { FlatWall } from '../solid/flat-wall.js';
import { KeyError, type KeyPath } from './document.js';
import type { Scene } from './schema.js';
import type { SceneSolids } from './solids.js';
import type { SubstrateContext } from './substrate.js';

export type Scenery = Pick<SceneSolids, keyof SceneSolids>;

function refuseMove(path: KeyPath): never {
  throw new KeyError(path, 'has nothing to move: the scene has no solids');
}

const FLAT: Scenery = {
  cover: null,
  height: undefined,
  layouts: [],
  checkCopies() {},
  readMover: (_name, _solid, path) => refuseMove(path),
  readPoses: (_poses, _solid, _units, path) => refuseMove(path),
  with: (wall) => wall && new FlatWall((voltages) => wall.coatingAt(voltages)),
};

export function hasShapes({ substrate, cover, solids, cell }: Scene): boolean {
  return Boolean(cell || cover || solids?.length || substrate?.height || substrate?.heightMap);
}

/** `region` is where the liquid starts. */
export async function readScenery(scene: Scene, context: SubstrateContext, region: () => Bounds): Promise<Scenery> {
  return hasShapes(scene) ? (await import('./solids.js')).SceneSolids.read(scene, context, region) : FLAT;
}
