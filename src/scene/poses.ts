// The poses that a scene asks of its solids.

import type { Triple } from '../mesh/triple.js';
import { longestSide } from '../mesh/vector.js';
import type { Pose, Poses } from '../solid/pose.js';
import type { Solid } from '../solid/solid.js';
import { KeyError, type KeyPath } from './document.js';
import type { ScenePoses } from './schema/solids.js';
import { quote } from './spelling.js';
import { degrees, type Quantity, type Units } from './units.js';

/** Names in a message. */
const MOST_LISTED = 20;

/** Degrees about x, y and z. */
export function readAngles(rotation: Quantity | Quantity[], units: Units, path: KeyPath): Triple {
  const given = [rotation].flat();
  if (given.length !== (units.dimension === 3 ? 3 : 1))
    throw new KeyError(
      path,
      units.dimension === 3 ? 'must be [about x, about y, about z]' : 'must be one number in 2D',
    );
  const [x, y, z] = given.map((angle) => degrees(angle, path, -360, 360));
  return units.dimension === 3 ? [x, y, z] : [0, x, 0];
}

/** The owner of that name among a scene's solids. */
export function readMover(name: string, solid: Solid | null, path: KeyPath): number {
  const names = solid?.names.filter((_, owner) => solid.parts?.centerOf(owner)) ?? [];
  if (solid && names.includes(name)) return solid.names.indexOf(name);
  const listed = names.slice(0, MOST_LISTED).join(', ') + (names.length > MOST_LISTED ? ', …' : '');
  const choice = names.length > 0 ? `Choose from: ${listed}.` : 'The scene has no solids.';
  throw new KeyError(
    path,
    `no solid is named ${quote(name)}. ${choice}${name === 'cover' ? ' The cover moves by its gap.' : ''}`,
  );
}

export function readPoses(poses: ScenePoses, solid: Solid | null, units: Units, path: KeyPath): Poses {
  const entries = Object.entries(poses).map(([name, { offset, rotation }]): [string, Partial<Pose>] => {
    const at = [...path, name];
    const owner = readMover(name, solid, at);
    const angles = rotation === undefined ? undefined : readAngles(rotation, units, [...at, 'rotation']);
    if (angles?.some(Boolean) && solid?.parts && longestSide(solid.parts.boundsOf(owner)) === Infinity)
      throw new KeyError([...at, 'rotation'], 'cannot turn an array that has no end. Give its repeat a count.');
    return [
      name,
      { ...(offset && { offset: units.inSpace(offset, [...at, 'offset']) }), ...(angles && { rotation: angles }) },
    ];
  });
  return Object.fromEntries(entries);
}
