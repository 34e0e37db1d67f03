// Starting shapes that overlap are their union, which holds less liquid than they do together.

import { BoundsTree } from '../mesh/bounds-tree.js';
import { columnVolumes, type LiquidShape } from '../mesh/columns.js';
import { apart } from '../mesh/triple.js';
import { DisjointSets } from '../numerics/disjoint-sets.js';
import { finish } from '../numerics/work.js';
import type { Problem, StartShape } from '../solve/problem.js';
import { figureOf, freeShare } from '../solve/start/figure.js';
import { columnsOf } from '../solve/start.js';
import { spatial, written } from './amounts.js';
import type { LengthUnit } from './units.js';

/** They measure a union to about 0.1%. */
const COLUMNS = 10_000;
/** A smaller part of the shapes that overlap is within the error of that measure, beside a solid. */
const LEAST_SHARE = 0.005;

const areApart = (a: StartShape, b: StartShape): boolean =>
  a.kind === 'ball' && b.kind === 'ball' && apart(a.center, b.center) >= a.radius + b.radius;

/** The sets of shapes that may overlap. */
function crowdsAmong(shapes: readonly StartShape[], liquids: readonly LiquidShape[]): number[][] {
  const tree = new BoundsTree(liquids.map(({ bounds }) => bounds));
  const sets = new DisjointSets(shapes.length);
  for (const [i, { bounds }] of liquids.entries())
    for (const j of tree.meeting(bounds)) if (j < i && !areApart(shapes[i], shapes[j])) sets.unite(i, j);
  return sets.groups().filter((set) => set.length > 1);
}

/** What the shapes hold together, and what their union does. */
function volumesOf(shapes: readonly StartShape[], liquids: readonly LiquidShape[], { solid, dimension }: Problem) {
  const shaped = solid && !solid.flatWall ? solid : null;
  const measured = (own: readonly LiquidShape[]) => finish(columnVolumes(own, solid !== null && !shaped, COLUMNS));
  const { union, excess } = measured(liquids);
  if (!shaped || !(excess > 1e-9 * union)) return { given: union + excess, kept: union };
  const figures = shapes.flatMap((shape) => (shape.kind === 'saved' ? [] : figureOf(shape, shaped, dimension)));
  const own = figures.map((figure) => measured([figure.columns]).union * finish(freeShare([figure], shaped, COLUMNS)));
  return {
    given: own.reduce((sum, volume) => sum + volume, 0),
    kept: union * finish(freeShare(figures, shaped, COLUMNS)),
  };
}

/** Undefined where no liquid is left out. */
export function overlapWarning(problem: Problem, unit: LengthUnit | null): string | undefined {
  const { drops, dimension } = problem;
  if (drops.length < 2) return undefined;
  const liquids = drops.map((shape) => columnsOf(shape, problem));
  let [given, kept] = [0, 0];
  for (const set of crowdsAmong(drops, liquids)) {
    const own = volumesOf(
      set.map((i) => drops[i]),
      set.map((i) => liquids[i]),
      problem,
    );
    if (own.kept < (1 - LEAST_SHARE) * own.given) [given, kept] = [given + own.given, kept + own.kept];
  }
  if (given === 0) return undefined;
  const [lost, all] = [given - kept, given].map((volume) => written(volume, spatial(unit, dimension), 3));
  const share = Number((100 * (1 - kept / given)).toPrecision(2));
  return (
    `Starting drops overlap, and are taken as their union. That leaves out ${lost} of their ${all}, or ${share}%. ` +
    'To keep all of it, let them land in a stage, with addDrops.'
  );
}
