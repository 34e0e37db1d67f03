// The first surfaces of a problem's drops. Shapes that overlap become their union.

import { InputError } from '../errors.js';
import { ballSurface, polygonSurface } from '../mesh/ball.js';
import {
  ballColumns,
  columnVolumes,
  type LiquidShape,
  meshColumns,
  occupancy,
  polygonColumns,
  unionVolume,
} from '../mesh/columns.js';
import { blur, contour, latticeAround, sampled } from '../mesh/contour.js';
import { CURVE_PANEL } from '../mesh/edit/remesh-panels.js';
import type { Sizing } from '../mesh/edit/sizing.js';
import { panel, TRIANGLE } from '../mesh/element.js';
import { sizeOf } from '../mesh/integrals.js';
import { join } from '../mesh/parts.js';
import { withVolume } from '../mesh/rescale.js';
import { makeSurface, type Surface } from '../mesh/surface.js';
import { tessellate } from '../mesh/tessellate.js';
import { between, minus } from '../mesh/triple.js';
import { type Bounds, boundsOf, boundsWithin, enclose } from '../mesh/vector.js';
import { DisjointSets } from '../numerics/disjoint-sets.js';
import { paced, type Work } from '../numerics/work.js';
import { FitFailure } from '../solid/fit/flaws.js';
import type { Solid } from '../solid/solid.js';
import { type Body, newBody, type ThresholdPhase } from './body.js';
import type { Problem, SavedDrop, StartShape } from './problem.js';
import { sigmaOf, thresholdSizing, timeStepOf } from './resolution.js';
import { curvedDrops } from './salvage.js';
import { exactField, ROUNDING } from './start/field.js';
import { figureOf, isRound, type NewShape } from './start/figure.js';
import { allSymmetries } from './symmetry.js';

/** Columns that tell whether two shapes overlap. */
const OVERLAP_COLUMNS = 4096;
/** The most lattice cells along a contoured shape. A narrow one may have more along its length, to have 3 in height. */
const MOST_CELLS = { 2: 2000, 3: 240 };
const MOST_TRIES = 10;
/** Of the edges on an exact field, after each try that folds. */
const SHORTENING = 0.85;

export function savedSurface({ dimension, nodesPerElement, elements, points }: Omit<SavedDrop, 'volume'>): Surface {
  const element = dimension === 3 ? TRIANGLE : panel(nodesPerElement);
  return makeSurface(element, Int32Array.from(elements), Float64Array.from(points));
}

export function saveSurface({ mesh, points }: Surface): Omit<SavedDrop, 'volume'> {
  const { dimension, nodeCount } = mesh.element;
  return { dimension, nodesPerElement: nodeCount, points: Array.from(points), elements: Array.from(mesh.elements) };
}

export function columnsOf(shape: StartShape, { dimension, solid }: Problem): LiquidShape {
  const walled = solid !== null;
  if (solid && !solid.flatWall) {
    if (shape.kind !== 'saved') return figureOf(shape, solid, dimension).columns;
    // Its surface alone encloses nothing, so it joins no union. Drops that touch merge once they run.
    return { bounds: boundsOf(shape.drop.points), volume: shape.drop.volume, cross: () => {} };
  }
  if (shape.kind === 'column') throw new InputError('drops: a column needs a cover');
  if (shape.kind === 'ball') return ballColumns(shape, dimension, walled);
  if (shape.kind === 'polygon') return polygonColumns(shape.points, walled);
  if (shape.kind === 'mesh') return meshColumns(shape, walled);
  const surface = savedSurface(shape.drop);
  const { cells, carry } = tessellate(surface, 0, 3);
  const points = carry(surface.points, 3);
  const outline = (): Float64Array => {
    const chain = Array.from(cells).filter((_, i) => i % 2 === 0 || i === cells.length - 1);
    return Float64Array.from(chain.flatMap((i) => [points[3 * i], points[3 * i + 2]]));
  };
  const columns =
    dimension === 3 ? meshColumns({ points, triangles: cells }, walled) : polygonColumns(outline(), walled);
  return { ...columns, volume: shape.drop.volume };
}

function* overlappingSets(liquids: readonly LiquidShape[], walled: boolean): Work<number[][]> {
  const sets = new DisjointSets(liquids.length);
  const byX = liquids.map((_, i) => i).sort((a, b) => liquids[a].bounds.low[0] - liquids[b].bounds.low[0]);
  for (const [k, i] of byX.entries()) {
    for (let l = k + 1; l < byX.length && liquids[byX[l]].bounds.low[0] <= liquids[i].bounds.high[0]; l++) {
      const pair = [liquids[i], liquids[byX[l]]];
      if (sets.find(i) === sets.find(byX[l]) || !boundsWithin(pair[0].bounds, pair[1].bounds, 0)) continue;
      const { union, excess } = yield* columnVolumes(pair, walled, OVERLAP_COLUMNS);
      if (excess > 1e-9 * union) sets.unite(i, byX[l]);
    }
    yield;
  }
  return sets.groups();
}

function firstSigma(size: number, problem: Problem): number {
  return Math.min(sigmaOf(timeStepOf({ size, feature: Infinity }, problem)), 0.3 * size);
}

function firstSizing(problem: Problem): (size: number) => Sizing {
  return (size) => thresholdSizing(firstSigma(size, problem), problem.dimension);
}

function* startBeside(
  { dropsBeside, holding }: typeof import('./start/on-solids.js'),
  solid: Solid,
  given: readonly StartShape[],
  problem: Problem,
  clock: number,
): Work<Body[]> {
  const { dimension } = problem;
  const [bodies, shapes]: [Body[], NewShape[]] = [[], []];
  for (const shape of given) {
    if (shape.kind === 'saved') bodies.push(newBody(savedSurface(shape.drop), shape.drop.volume, clock, solid));
    else shapes.push(yield* holding(shape, solid, dimension));
  }
  const liquids = shapes.map((shape) => columnsOf(shape, problem));
  for (const set of yield* overlappingSets(liquids, false)) {
    const own = set.map((i) => shapes[i]);
    const drops = yield* dropsBeside(own, solid, dimension, firstSizing(problem));
    bodies.push(...drops.map(({ surface, volume }) => newBody(surface, volume, clock, solid)));
    yield;
  }
  return bodies;
}

function spacingFor({ low, high }: Bounds, sigma: number, dimension: 2 | 3): number {
  const sides = minus(high, low);
  const [longest, next] = sides.toSorted((a, b) => b - a);
  const [finest, most] = [Math.min(sigma / (dimension === 3 ? 2 : 4), sides[2] / 6), MOST_CELLS[dimension]];
  return Math.max(finest, Math.sqrt(longest * next) / most, Math.min(longest / most, sides[2] / 3));
}

function* startSet(
  shapes: StartShape[],
  liquids: LiquidShape[],
  problem: Problem,
  clock: number,
): Work<Body<ThresholdPhase>[]> {
  const { dimension, solid } = problem;
  const walled = problem.solid !== null;
  const volume = yield* unionVolume(liquids, walled);
  if (!(volume > 0)) throw new InputError('drops: a starting shape holds no liquid above the wall');
  const sigma = firstSigma(sizeOf(volume, dimension), problem);
  const sizing = thresholdSizing(sigma, dimension);
  const bounds = enclose(liquids.map(({ bounds }) => bounds));
  const alone = shapes.length === 1 ? shapes[0] : null;
  if (alone?.kind === 'ball') {
    const body = newBody(
      withVolume(ballSurface(alone, dimension, walled, sizing), volume),
      volume,
      clock,
      problem.solid,
    );
    return [{ ...body, anchor: [...alone.center], symmetries: allSymmetries(dimension) }];
  }
  if (alone?.kind === 'saved') return [newBody(savedSurface(alone.drop), volume, clock, problem.solid)];
  if (alone?.kind === 'polygon' && (!walled || bounds.low[2] > 0)) {
    return [newBody(polygonSurface(alone.points, CURVE_PANEL, sizing.longest), volume, clock, problem.solid)];
  }
  const spacing = spacingFor(bounds, sigma, dimension);
  const lattice = latticeAround(dimension, bounds, spacing, 3 * spacing, walled);
  const figures = solid
    ? shapes.flatMap((shape) => (shape.kind === 'ball' ? [figureOf(shape, solid, dimension)] : []))
    : [];
  // A blur draws the contact line back, and a line that cannot recede would then be held in the wrong place.
  const exact =
    solid && figures.length === shapes.length && figures.every(isRound) && exactField(figures, ROUNDING * spacing);
  const field = yield* exact ? sampled(lattice, (x, y, z) => -exact(x, y, z)) : occupancy(liquids, lattice, walled);
  // A sampled union has creases, which no mesh can follow until they are rounded. Each blur adds an eighth of a step.
  for (let tries = alone || exact ? 0 : 1; tries <= MOST_TRIES; tries++) {
    if (tries > 0 && !exact) blur(lattice, field);
    const pieces = yield* contour(lattice, field);
    yield;
    const drops = curvedDrops(pieces, 2 * spacing * (exact ? SHORTENING ** tries : 1), 1.6 * spacing, volume);
    if (drops?.length) return drops.map((drop) => newBody(drop.surface, drop.volume, clock, solid));
  }
  throw new FitFailure(between(bounds.low, bounds.high));
}

function* startOnPlane(shapes: readonly StartShape[], problem: Problem, clock: number): Work<Body[]> {
  const liquids = shapes.map((shape) => columnsOf(shape, problem));
  const bodies: Body[] = [];
  for (const set of yield* overlappingSets(liquids, problem.solid !== null)) {
    const [own, columns] = [set.map((i) => shapes[i]), set.map((i) => liquids[i])];
    bodies.push(...(yield* startSet(own, columns, problem, clock)));
    yield;
  }
  return bodies;
}

/** All of a problem's liquid at its start. A bath comes first. */
export async function firstBodies(problem: Problem): Promise<Body[]> {
  const { bath, drops } = problem;
  const bodies = await startBodies(drops, problem, 0);
  if (!bath) return bodies;
  const { bathBody } = await import('./start/bath.js');
  return [await meshed(bathBody(bath, bath.saved && savedSurface(bath.saved), problem), problem), ...bodies];
}

/** Throws an InputError for a shape that cannot be meshed. */
export async function startBodies(shapes: readonly StartShape[], problem: Problem, clock: number): Promise<Body[]> {
  const { solid } = problem;
  if (!solid || solid.flatWall) return meshed(startOnPlane(shapes, problem, clock), problem);
  if (solid.onlyWall && shapes.length === 1 && problem.dimension === 3) {
    const drop = (await import('./start/cut-ball.js')).ballInCell(shapes[0], solid, firstSizing(problem));
    if (drop) return [newBody(drop.surface, drop.volume, clock, solid)];
  }
  return meshed(startBeside(await import('./start/on-solids.js'), solid, shapes, problem, clock), problem);
}

async function meshed<Result>(work: Work<Result>, problem: Problem): Promise<Result> {
  try {
    return await paced(work, problem.pause);
  } catch (error) {
    if (!(error instanceof FitFailure)) throw error;
    const place = error.place.filter((_, c) => problem.dimension === 3 || c !== 1).map((x) => Number(x.toPrecision(4)));
    throw new InputError(
      `drops: a starting shape is too thin to mesh near (${place.join(', ')}). Make it thicker there, or move it, ` +
        'so that its surface keeps clear of hairline gaps. Solids that touch along a line must overlap a little, or be apart.',
      { cause: error },
    );
  }
}

/** Under `conserve: total`, all drops are one body. */
export function pooled(bodies: Body[], problem: Problem): Body[] {
  if (problem.conserve !== 'total' || bodies.length < 2) return bodies;
  const total = (key: 'volume' | 'goal'): number => bodies.reduce((sum, body) => sum + body[key], 0);
  const clock = Math.max(...bodies.map((body) => body.clock));
  return [
    {
      ...newBody(join(bodies.map((body) => body.surface)), total('volume'), clock, problem.solid),
      goal: total('goal'),
    },
  ];
}
