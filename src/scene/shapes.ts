// One entry of a scene's solids as a shape. In 2D, a round shape is its section through the axis.

import { plus, type Triple, tripleAt } from '../mesh/triple.js';
import type { Bounds } from '../mesh/vector.js';
import { box, cylinder, disc, polygon, sphere, together } from '../solid/shapes/primitives.js';
import { revolved, sectionOfRevolved } from '../solid/shapes/revolved.js';
import type { Shape } from '../solid/shapes/shape.js';
import { Torus } from '../solid/shapes/torus.js';
import { type Frame, frameAfter, frameAlong, Turn, turned, UPRIGHT } from '../solid/shapes/turned.js';
import { KeyError, type KeyPath } from './document.js';
import { readPolygon } from './outline.js';
import { readAngles } from './poses.js';
import type { PrismContext } from './prisms.js';
import type { SceneSolid } from './schema.js';
import { quote } from './spelling.js';
import type { Quantity, Units } from './units.js';

export interface ShapeContext extends PrismContext {
  /** Where the liquid starts. */
  region(): Bounds;
}

type Of<Kind extends SceneSolid['shape']> = Extract<SceneSolid, { shape: Kind }>;

function needs({ shape }: SceneSolid, dimension: number, other: string, units: Units, path: KeyPath): void {
  if (units.dimension === dimension) return;
  throw new KeyError(
    [...path, 'shape'],
    `"${shape}" needs dimension ${dimension}. In ${units.dimension}D use ${other}.`,
  );
}

/** Its own frame: the point about which it turns, and where the scene's `rotation` takes its axes. */
export function readPlacing(solid: SceneSolid, units: Units, path: KeyPath): { center: Triple; frame: Frame } {
  const { rotation } = solid;
  const frame = rotation === undefined ? UPRIGHT : frameAfter(readAngles(rotation, units, [...path, 'rotation']));
  if (solid.shape === 'mesh') needs(solid, 3, 'a polygon', units, path);
  if (solid.shape === 'polygon') needs(solid, 2, 'a prism or a mesh', units, path);
  if (solid.shape === 'cylinder') needs(solid, 3, 'a box or a circle', units, path);
  if (solid.shape === 'mesh')
    return { center: tripleAt(units.point(solid.offset ?? [0, 0, 0], ['x', 'y', 'z'], [...path, 'offset'])), frame };
  if (solid.shape === 'prism') {
    const [x = 0, y = 0] = solid.offset?.map((value, c) => units.coordinate(value, [...path, 'offset', c])) ?? [];
    return { center: [x, units.dimension === 3 ? y : 0, 0], frame };
  }
  return {
    center: 'center' in solid && solid.center ? units.inSpace(solid.center, [...path, 'center']) : [0, 0, 0],
    frame,
  };
}

async function readMesh(
  solid: Of<'mesh'>,
  { units, files }: ShapeContext,
  path: KeyPath,
  offset: Triple,
  frame: Frame,
): Promise<Shape> {
  const scale = units.size(solid.scale ?? 1, [...path, 'scale']);
  const [{ watertight }, { unionOf }] = await Promise.all([import('./mesh/watertight.js'), import('./mesh/solid.js')]);
  const turn = frame === UPRIGHT ? undefined : new Turn(offset, frame);
  return files.mesh(solid.file, [...path, 'file'], (mesh, warn) =>
    unionOf(watertight(mesh, { scale, offset, onWall: false }, warn), turn),
  );
}

function readBox({ size }: Of<'box'>, center: Triple, units: Units, path: KeyPath): Shape {
  const spatial = units.dimension === 3;
  units.checkCount(size, spatial ? ['x', 'y', 'z'] : ['x', 'z'], [...path, 'size']);
  const half = size.map((value, i) => units.size(value, [...path, 'size', i]) / 2);
  if (spatial) return box({ low: center.map((at, c) => at - half[c]), high: center.map((at, c) => at + half[c]) });
  return polygon([-1, -1, 1, -1, 1, 1, -1, 1].map((side, i) => center[2 * (i % 2)] + side * half[i % 2]));
}

/** Lays a shape that is round about z along its own axis. */
function alongAxis(
  shape: Shape,
  { axis = 'z' }: Of<'cone' | 'torus'>,
  center: Triple,
  units: Units,
  path: KeyPath,
): Shape {
  if (units.dimension === 3) return turned(shape, center, frameAlong('xyz'.indexOf(axis)));
  if (axis === 'y') throw new KeyError([...path, 'axis'], 'must be "x" or "z" in 2D');
  return turned(shape, center, frameAfter([0, axis === 'x' ? 90 : 0, 0]));
}

function aboutAxis(center: Triple, pairs: ArrayLike<number>, units: Units): Shape {
  return (units.dimension === 3 ? revolved : sectionOfRevolved)(center, pairs);
}

function readCone(solid: Of<'cone'>, center: Triple, units: Units, path: KeyPath): Shape {
  const radiusOf = (value: Quantity, key: string): number => {
    const radius = units.coordinate(value, [...path, key]);
    if (radius < 0) throw new KeyError([...path, key], `must be at least 0, not ${quote(value)}`);
    return radius && units.size(value, [...path, key]);
  };
  const [lower, upper] = [radiusOf(solid.radius, 'radius'), radiusOf(solid.topRadius ?? 0, 'topRadius')];
  if (lower + upper === 0)
    throw new KeyError([...path, 'radius'], 'and topRadius are both 0. Give one of them a size.');
  const half = units.size(solid.length, [...path, 'length']) / 2;
  const pairs = [0, -half, ...(lower ? [lower, -half] : []), ...(upper ? [upper, half] : []), 0, half];
  return alongAxis(aboutAxis(center, pairs, units), solid, center, units, path);
}

function readTorus(solid: Of<'torus'>, center: Triple, units: Units, path: KeyPath): Shape {
  const [ring, tube] = (['radius', 'tubeRadius'] as const).map((key) => units.size(solid[key], [...path, key]));
  if (tube >= ring) throw new KeyError([...path, 'tubeRadius'], 'must be less than radius, or the ring has no hole');
  const shape =
    units.dimension === 3
      ? new Torus(center, ring, tube)
      : together([-ring, ring].map((x) => disc(plus(center, [x, 0, 0]), tube)));
  return alongAxis(shape, solid, center, units, path);
}

function readRevolved({ points }: Of<'revolved'>, center: Triple, units: Units, path: KeyPath): Shape {
  const beyond = points.findIndex(([r], k) => units.coordinate(r, [...path, 'points', k, 0]) < 0);
  if (beyond >= 0) {
    const fault = `is a distance from the axis, and must be at least 0, not ${quote(points[beyond][0])}`;
    throw new KeyError([...path, 'points', beyond, 0], fault);
  }
  return aboutAxis(center, readPolygon(points, units, [...path, 'points']), units);
}

/** Before any rotation. */
function readAbout(
  center: Triple,
  solid: Exclude<SceneSolid, Of<'mesh' | 'prism'>>,
  units: Units,
  path: KeyPath,
): Shape {
  switch (solid.shape) {
    case 'polygon':
      return polygon(readPolygon(solid.points, units, [...path, 'points']));
    case 'box':
      return readBox(solid, center, units, path);
    case 'cone':
      return readCone(solid, center, units, path);
    case 'torus':
      return readTorus(solid, center, units, path);
    case 'revolved':
      return readRevolved(solid, center, units, path);
    case 'cylinder': {
      const [radius, length] = (['radius', 'length'] as const).map((key) => units.size(solid[key], [...path, key]));
      return cylinder(center, 'xyz'.indexOf(solid.axis ?? 'z'), radius, length);
    }
    default:
      return (units.dimension === 3 ? sphere : disc)(center, units.size(solid.radius, [...path, 'radius']));
  }
}

export async function readShape(solid: SceneSolid, context: ShapeContext, path: KeyPath): Promise<Shape> {
  const { units } = context;
  const { center, frame } = readPlacing(solid, units, path);
  if (solid.shape === 'mesh') return readMesh(solid, context, path, center, frame);
  if (solid.shape === 'prism') {
    const region = new Turn(center, frame).bounds(context.region(), true);
    return turned(await (await import('./prisms.js')).readPrism(solid, context, path, region), center, frame);
  }
  const shape = readAbout(center, solid, units, path);
  return solid.shape === 'sphere' || solid.shape === 'circle' ? shape : turned(shape, center, frame);
}
