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
} from '../mesh/columns.js';
import { blur, contour, latticeAround } from '../mesh/contour.js';
import { panel, TRIANGLE } from '../mesh/element.js';
import { sizeOf } from '../mesh/integrals.js';
import { join } from '../mesh/parts.js';
import { CURVE_PANEL } from '../mesh/remesh-panels.js';
import { withVolume } from '../mesh/rescale.js';
import { makeSurface, type Surface } from '../mesh/surface.js';
import { tessellate } from '../mesh/tessellate.js';
import { boundsWithin, enclose, longestSide } from '../mesh/vector.js';
import { DisjointSets } from '../numerics/disjoint-sets.js';
import { type Body, newBody, type ThresholdPhase } from './body.js';
import type { Problem, SavedDrop, StartShape } from './problem.js';
import { sigmaOf, thresholdSizing, timeStepOf } from './resolution.js';
import { curvedDrops } from './salvage.js';
import { allSymmetries } from './symmetry.js';

/** Columns that tell whether two shapes overlap, and that measure a union to about 1e-5. */
const OVERLAP_COLUMNS = 4096;
const VOLUME_COLUMNS = 160_000;
/** The most lattice cells along a contoured shape. */
const MOST_CELLS = { 2: 2000, 3: 240 };
const MOST_BLURS = 10;

export function savedSurface({ dimension, nodesPerElement, elements, points }: Omit<SavedDrop, 'volume'>): Surface {
  const element = dimension === 3 ? TRIANGLE : panel(nodesPerElement);
  return makeSurface(element, Int32Array.from(elements), Float64Array.from(points));
}

export function saveSurface({ mesh, points }: Surface): Omit<SavedDrop, 'volume'> {
  const { dimension, nodeCount } = mesh.element;
  return { dimension, nodesPerElement: nodeCount, points: Array.from(points), elements: Array.from(mesh.elements) };
}

export function columnsOf(shape: StartShape, { dimension, solid: ground }: Problem): LiquidShape {
  const walled = ground !== null;
  if (shape.kind === 'ball') return ballColumns(shape, dimension, walled);
  if (shape.kind === 'polygon') return polygonColumns(shape.points, walled);
  if (shape.kind === 'mesh') return meshColumns(shape.points, shape.triangles, walled);
  const surface = savedSurface(shape.drop);
  const { cells, carry } = tessellate(surface, 0, 3);
  const points = carry(surface.points, 3);
  const outline = (): Float64Array => {
    const chain = Array.from(cells).filter((_, i) => i % 2 === 0 || i === cells.length - 1);
    return Float64Array.from(chain.flatMap((i) => [points[3 * i], points[3 * i + 2]]));
  };
  const solid = dimension === 3 ? meshColumns(points, cells, walled) : polygonColumns(outline(), walled);
  return { ...solid, volume: shape.drop.volume };
}

function overlappingSets(solids: readonly LiquidShape[], walled: boolean): number[][] {
  const sets = new DisjointSets(solids.length);
  const byX = solids.map((_, i) => i).sort((a, b) => solids[a].bounds.low[0] - solids[b].bounds.low[0]);
  for (const [k, i] of byX.entries()) {
    for (let l = k + 1; l < byX.length && solids[byX[l]].bounds.low[0] <= solids[i].bounds.high[0]; l++) {
      const pair = [solids[i], solids[byX[l]]];
      if (sets.find(i) === sets.find(byX[l]) || !boundsWithin(pair[0].bounds, pair[1].bounds, 0)) continue;
      const { union, excess } = columnVolumes(pair, walled, OVERLAP_COLUMNS);
      if (excess > 1e-9 * union) sets.unite(i, byX[l]);
    }
  }
  return sets.groups();
}

/** The exact volumes less the measured overlap, where they are known: most of the columns' error then cancels. */
export function unionVolume(solids: readonly LiquidShape[], walled: boolean): number {
  const sum = solids.reduce((total, solid) => total + solid.volume, 0);
  if (solids.length === 1 && sum > 0) return sum;
  const { union, excess } = columnVolumes(solids, walled, VOLUME_COLUMNS);
  return Math.abs(sum - excess - union) < 0.01 * union ? sum - excess : union;
}

function startSet(
  shapes: StartShape[],
  solids: LiquidShape[],
  problem: Problem,
  clock: number,
): Body<ThresholdPhase>[] {
  const { dimension } = problem;
  const walled = problem.solid !== null;
  const volume = unionVolume(solids, walled);
  if (!(volume > 0)) throw new InputError('drops: a starting shape holds no liquid above the wall');
  const size = sizeOf(volume, dimension);
  const sigma = Math.min(sigmaOf(timeStepOf({ size, feature: Infinity }, problem)), 0.3 * size);
  const sizing = thresholdSizing(sigma, dimension);
  const bounds = enclose(solids.map((solid) => solid.bounds));
  const alone = shapes.length === 1 ? shapes[0] : null;
  if (alone?.kind === 'ball') {
    const body = newBody(withVolume(ballSurface(alone, dimension, walled, sizing), volume), volume, clock);
    return [{ ...body, anchor: [...alone.center], symmetries: allSymmetries(dimension) }];
  }
  if (alone?.kind === 'saved') return [newBody(savedSurface(alone.drop), volume, clock)];
  if (alone?.kind === 'polygon' && (!walled || bounds.low[2] > 0)) {
    return [newBody(polygonSurface(alone.points, CURVE_PANEL, sizing.longest), volume, clock)];
  }
  const finest = Math.min(sigma / (dimension === 3 ? 2 : 4), (bounds.high[2] - bounds.low[2]) / 6);
  const spacing = Math.max(finest, longestSide(bounds) / MOST_CELLS[dimension]);
  const lattice = latticeAround(dimension, bounds, spacing, 3 * spacing, walled);
  const field = occupancy(solids, lattice, walled);
  // A union has creases, which no mesh can follow until they are rounded. Each blur adds an eighth of a step.
  for (let blurs = 0; blurs <= MOST_BLURS; blurs++) {
    const drops = blurs > 0 || alone ? curvedDrops(contour(lattice, field), 2 * spacing, volume) : null;
    if (drops?.length) return drops.map((drop) => newBody(drop.surface, drop.volume, clock));
    blur(lattice, field);
  }
  throw new InputError('drops: a starting shape is too thin or too rough to mesh');
}

export function startBodies(shapes: readonly StartShape[], problem: Problem, clock: number): Body[] {
  const solids = shapes.map((shape) => columnsOf(shape, problem));
  return overlappingSets(solids, problem.solid !== null).flatMap((set) =>
    startSet(
      set.map((i) => shapes[i]),
      set.map((i) => solids[i]),
      problem,
      clock,
    ),
  );
}

/** Under `conserve: total`, all drops are one body. */
export function pooled(bodies: Body[], problem: Problem): Body[] {
  if (problem.conserve !== 'total' || bodies.length < 2) return bodies;
  const total = (key: 'volume' | 'goal'): number => bodies.reduce((sum, body) => sum + body[key], 0);
  const clock = Math.max(...bodies.map((body) => body.clock));
  return [{ ...newBody(join(bodies.map((body) => body.surface)), total('volume'), clock), goal: total('goal') }];
}
