// The solids that move until their forces balance: `free`, `load`, `density` and `cover.load`.

import { apart, minus, type Triple } from '../mesh/triple.js';
import type { Bounds } from '../mesh/vector.js';
import { boxOf, bulkOf } from '../solid/bulk.js';
import { clashOf } from '../solid/clash.js';
import type { ShapedSolid } from '../solid/shaped-solid.js';
import { type FreeSolid, MOTIONS, type Problem } from '../solve/problem.js';
import { KeyError, type KeyPath, keyName } from './document.js';
import { LIMITS } from './limits.js';
import type { Changes, Scene, SceneSolid } from './schema.js';
import { quote } from './spelling.js';
import { DENSITY, physical, type Quantity, type Units } from './units.js';

const IN_THE_PLANE = ['x', 'z', 'ry'];

interface Context {
  scene: Scene;
  units: Units;
  surfaceTension: number | null;
}

function readLoad(load: readonly Quantity[], { units, surfaceTension }: Context, path: KeyPath): Triple {
  units.checkCount(load, units.dimension === 3 ? ['x', 'y', 'z'] : ['x', 'z'], path);
  const [x, second, z] = load.map((part, c) => units.force(part, [...path, c], surfaceTension));
  return units.dimension === 3 ? [x, second, z] : [x, 0, second];
}

function readCoverLoad(load: Quantity, { units, surfaceTension }: Context, path: KeyPath): Triple {
  return [0, 0, -units.force(load, path, surfaceTension)];
}

/** As a ratio to the liquid's. */
function readDensity(density: Quantity, { liquid, gravity }: Scene, path: KeyPath): number {
  if (!gravity && liquid?.density === undefined)
    throw new KeyError(path, 'has no effect without gravity. Give gravity.capillaryLength, or liquid.density.');
  if (typeof density === 'number') return density;
  if (liquid?.density === undefined)
    throw new KeyError(path, `${quote(density)} needs liquid.density. A bare number is the ratio to the liquid's.`);
  return physical(density, DENSITY, path) / physical(liquid.density, DENSITY, ['liquid', 'density']);
}

/** Where it reaches a mirror, its image is part of it, and the two must move as one. */
function checkInCell(
  free: readonly string[],
  { low, high }: Bounds,
  cell: Bounds,
  dimension: 2 | 3,
  path: KeyPath,
): void {
  for (const c of dimension === 3 ? [0, 1] : [0]) {
    if (low[c] > cell.low[c] && high[c] < cell.high[c]) continue;
    const allowed = c === 0 ? ['y', 'z', 'rx'] : ['x', 'z', 'ry'];
    const k = free.findIndex((motion) => !allowed.includes(motion));
    if (k >= 0)
      throw new KeyError([...path, k], `"${free[k]}" would part the solid from its image in a mirror of the cell`);
  }
}

function readSolid(given: SceneSolid, k: number, solid: ShapedSolid, context: Context): FreeSolid[] {
  const { free = [], load, density } = given;
  const { dimension } = context.units;
  const path = ['solids', k];
  if (free.length === 0) {
    const idle = load ? 'load' : density !== undefined && 'density';
    if (idle)
      throw new KeyError([...path, idle], 'has no effect on a solid that is not free. Add, say, "free": ["z"].');
    return [];
  }
  const at = [...path, 'free'];
  if (given.cut)
    throw new KeyError(at, 'cannot go with cut. Free the solid that it is cut from, and the cut goes along.');
  if (given.repeat) throw new KeyError(at, 'cannot go with repeat. List each free solid by itself.');
  const stray = free.findIndex((motion) => dimension === 2 && !IN_THE_PLANE.includes(motion));
  if (stray >= 0) throw new KeyError([...at, stray], `"${free[stray]}" leaves the plane. In 2D choose from: x, z, ry.`);
  const { pieces } = solid.plan;
  const piece = pieces[k];
  const box = boxOf(piece, dimension);
  if (solid.cell) checkInCell(free, box, solid.cell, dimension, at);
  const clash = clashOf(solid, null, solid.names.indexOf(piece.name), dimension);
  if (clash) {
    const fault = `${piece.name} overlaps ${solid.names[clash.other]}, and would pass through it`;
    throw new KeyError(at, `${fault}. A free solid may touch others, but no more.`);
  }
  const own: FreeSolid = {
    name: piece.name,
    motions: [...MOTIONS.keys()].filter((axis) => free.includes(MOTIONS[axis])),
    load: load ? readLoad(load, context, [...path, 'load']) : [0, 0, 0],
    mass: 0,
    arm: [0, 0, 0],
    radius: apart(box.low, box.high) / 2,
  };
  if (density === undefined) return [own];
  const ratio = readDensity(density, context.scene, [...path, 'density']);
  const cuts = pieces.filter(({ host }) => host === piece.name);
  const { volume, centroid } = bulkOf(piece, cuts, solid.cell, dimension);
  return [{ ...own, mass: ratio * volume, arm: minus(centroid, piece.center ?? [0, 0, 0]) }];
}

/** Free solids are found by implicit steps to rest, and by nothing else. */
function checkMethod({ stop, method, conserve, contactLine, vapour }: Scene, path: KeyPath): void {
  const others = {
    'stop.time': typeof stop === 'object',
    'method.timeStep': method?.timeStep !== undefined,
    '"conserve": "none"': conserve === 'none',
    contactLine,
    vapour,
  };
  const [key] = Object.entries(others).find(([, given]) => given) ?? [];
  if (key) throw new KeyError(path, `cannot go with ${key}: a free solid has a resting place, but no motion in time`);
}

const GAP_IS_FOUND = 'cannot go with cover.load, under which the gap is a result';

export function readFree(solid: ShapedSolid, context: Context): Problem['free'] {
  const { scene } = context;
  const { cover, solids = [], stages = [], limit } = scene;
  const free = solids.flatMap((given, k) => readSolid(given, k, solid, context));
  let path: KeyPath = ['solids', solids.findIndex((given) => given.free?.length), 'free'];
  if (cover?.load !== undefined) {
    path = ['cover', 'load'];
    const stage = stages.findIndex(({ gap }) => gap !== undefined);
    if (stage >= 0) throw new KeyError(['stages', stage, 'gap'], GAP_IS_FOUND);
    if (limit?.vary === 'gap') throw new KeyError(['limit', 'vary'], `"gap" ${GAP_IS_FOUND}`);
    const load = readCoverLoad(cover.load, context, path);
    free.unshift({ name: 'cover', motions: [2], load, mass: 0, arm: [0, 0, 0], radius: Infinity });
  }
  if (free.length === 0) return undefined;
  checkMethod(scene, path);
  const count = free.reduce((sum, { motions }) => sum + motions.length, 0);
  if (count > LIMITS.freeMotions)
    throw new KeyError(['solids'], `have ${count} free motions, and the limit is ${LIMITS.freeMotions}`);
  return free;
}

/** The new loads of a running simulation, by name. */
export function readLoads(
  { loads = {}, gap }: Changes,
  free: Problem['free'],
  context: Context,
): Record<string, Triple> {
  const names = free?.map(({ name }) => name) ?? [];
  if (gap !== undefined && names.includes('cover')) throw new KeyError(['gap'], GAP_IS_FOUND);
  const read = ([name, load]: [string, Quantity | Quantity[]]): [string, Triple] => {
    const path = ['loads', name];
    if (!names.includes(name))
      throw new KeyError(
        path,
        `is not a free solid. ${names.length > 0 ? `These are: ${names.join(', ')}.` : 'The scene has none.'}`,
      );
    if (name !== 'cover') return [name, readLoad([load].flat(), context, path)];
    if (Array.isArray(load)) throw new KeyError(path, `must be one force, as ${keyName(['cover', 'load'])} is`);
    return [name, readCoverLoad(load, context, path)];
  };
  return Object.fromEntries(Object.entries(loads).map(read));
}
