// A bath in a picture: a block of its liquid, cut out around the solids and their menisci.

import { grown, overlapOf } from '../../mesh/bounds-tree.js';
import { type Bounds, boundsOf, enclose, longestSide } from '../../mesh/vector.js';
import { ShapedSolid } from '../../solid/shaped-solid.js';
import { box, rectangle } from '../../solid/shapes/primitives.js';
import type { Solid } from '../../solid/solid.js';
import { virtualPiece } from '../../solid/virtual.js';
import type { DropMesh } from '../../solve/outcome.js';
import type { Subject } from './model.js';

type Bath = NonNullable<DropMesh['bath']>;

/** A meniscus is shown until it has fallen to this part of its height, but no further than so many times its lines' extent. */
const MENISCUS = { height: 0.1, reach: 3 };
/** In the block's width. */
const DEPTH = 0.2;
/** In the block's width: a point this near one of its sides is on it. */
const ON_SIDE = 1e-6;
/** In its longest side: the liquid's sides lie behind those of solids that a cell cuts. */
const INSET = 0.01;

/** A point, and then its normal. */
type Corner = number[];

const pointsWhere = ({ points }: DropMesh, test: (i: number) => boolean): Bounds =>
  boundsOf(points.filter((_, k) => test(Math.floor(k / 3))));

/** Around its menisci, and the solids that have none. */
function sightOf(mesh: DropMesh, { level, size, endless }: Bath, solid: Solid): Bounds {
  const whole = boundsOf(mesh.points);
  const shapes = solid.names.flatMap((_, owner) => (solid.parts?.centerOf(owner) ? solid.parts.boundsOf(owner) : []));
  if (!endless) {
    const { low, high } = overlapOf(enclose([whole, ...shapes]), grown(whole, longestSide(whole)));
    return { low: whole.low.with(2, low[2]), high: whole.high.with(2, high[2]) };
  }
  const lines = pointsWhere(mesh, (i) => !Number.isNaN(mesh.contactAngle[i]));
  const meets = ({ low, high }: Bounds): boolean => low[2] <= lines.high[2] && high[2] >= lines.low[2];
  const apart = shapes.filter((own) => !meets(own));
  const seen = [lines, ...apart].filter(({ low, high }) => low[0] <= high[0] && high[0] - low[0] < Infinity);
  const middle = boundsOf(whole.low.map((low, c) => (c < 2 ? (low + whole.high[c]) / 2 : level)));
  const { low, high } = seen.length > 0 ? enclose(seen) : middle;
  const core = {
    low: low.with(2, Math.min(low[2], whole.low[2])),
    high: high.with(2, Math.max(high[2], whole.high[2])),
  };
  const rise = Math.max(whole.high[2] - level, level - whole.low[2]);
  const raised = pointsWhere(mesh, (i) => Math.abs(mesh.points[3 * i + 2] - level) >= MENISCUS.height * rise);
  const reach = Math.max(size, longestSide(core));
  const wide = enclose([
    grown(core, reach / 2),
    overlapOf(enclose([raised, core]), grown(core, MENISCUS.reach * reach)),
  ]);
  return overlapOf(
    { low: wide.low.with(2, core.low[2]), high: wide.high.with(2, core.high[2]) },
    { low: whole.low.with(2, -Infinity), high: whole.high.with(2, Infinity) },
  );
}

/** The part of a polygon, or of a segment, on the inner side of one of the block's. */
function clipped(corners: readonly Corner[], c: number, at: number, side: number): Corner[] {
  const beyond = (corner: Corner): number => side * (corner[c] - at);
  return corners.flatMap((from, k) => {
    const to = corners.length === 2 && k === 1 ? from : corners[(k + 1) % corners.length];
    const kept = beyond(from) <= 0 ? [from] : [];
    if (beyond(from) * beyond(to) >= 0) return kept;
    const share = beyond(from) / (beyond(from) - beyond(to));
    return [...kept, from.map((value, i) => (i === c ? at : value + share * (to[i] - value)))];
  });
}

/** In 3D the liquid's cut sides are added. Liquid above its surface would hide it, so that surface alone is turned over. */
function cropped(mesh: DropMesh, { above, endless }: Bath, { low, high }: Bounds): DropMesh {
  const { dimension } = mesh;
  const sides = [0, 1].slice(0, dimension - 1).flatMap((c) => [[c, low[c], -1] as const, [c, high[c], 1] as const]);
  const slack = ON_SIDE * (high[0] - low[0]);
  const inset = endless ? 0 : INSET * longestSide({ low, high });
  const points = Array.from(mesh.points, (value, k) => Math.max(low[k % 3], Math.min(high[k % 3], value)));
  const [normals, cells] = [[...mesh.normals], [] as number[]];
  const brims = sides.map((): Corner[] => []);
  const add = (corners: readonly Corner[]): void => {
    const first = points.length / 3;
    for (const corner of corners) {
      points.push(...corner.slice(0, 3));
      normals.push(...corner.slice(3));
    }
    for (let k = dimension - 1; k < corners.length; k++)
      cells.push(first, ...(k > 1 ? [first + k - 1] : []), first + k);
  };
  for (let at = 0; at < mesh.cells.length; at += dimension) {
    const own = mesh.cells.subarray(at, at + dimension);
    const whole = Array.from(own, (i) =>
      [mesh.points, mesh.normals].flatMap((all) => [...all.subarray(3 * i, 3 * i + 3)]),
    );
    const corners = sides.reduce((left, [c, place, side]) => clipped(left, c, place + side * slack, side), whole);
    if (corners.length === whole.length && corners.every((corner, k) => corner === whole[k])) cells.push(...own);
    else add(corners);
    for (const [k, [c, place]] of sides.entries())
      brims[k].push(...corners.filter((corner) => Math.abs(corner[c] - place) <= 2 * slack));
  }
  const corners = brims.flat();
  for (const [k, [c, place, side]] of dimension === 3 && !above && corners.length > 0 ? sides.entries() : []) {
    const along = 1 - c;
    const brim = brims[k].toSorted((a, b) => a[along] - b[along]);
    const [first, last] = [brim[0] ?? corners[0], brim.at(-1) ?? corners[0]];
    const tops = [first.with(along, low[along]), ...brim, last.with(along, high[along])];
    const out = [0, 1, 2].map((axis) => (axis === c ? side : 0));
    const on = (top: Corner, z: number): Corner => [top[0], top[1], z, ...out].with(c, place - side * inset);
    if (side > 0 === (c === 1)) tops.reverse();
    for (const [i, to] of tops.slice(1).entries()) {
      const from = tops[i];
      if (to[along] !== from[along]) add([on(to, to[2]), on(from, from[2]), on(from, low[2]), on(to, low[2])]);
    }
  }
  const turned = above && dimension === 3;
  const kept = Uint32Array.from(turned ? cells.reverse() : cells);
  const uses = new Uint8Array(points.length / 3);
  for (const i of kept) uses[i]++;
  return {
    ...mesh,
    points: Float64Array.from(points),
    normals: Float64Array.from(normals, (part) => (turned ? -part : part)),
    cells: kept,
    // A curve now ends where it is cut.
    contactLoops: dimension === 3 ? mesh.contactLoops : [...uses.keys()].filter((i) => uses[i] === 1).map((i) => [i]),
  };
}

/** The subjects, with their bath cut to one block that suits them all. */
export function withBathFramed(subjects: readonly Subject[]): readonly Subject[] {
  const sights = subjects.flatMap(({ meshes: [mesh], shaped }) =>
    mesh?.bath && shaped ? [sightOf(mesh, mesh.bath, shaped)] : [],
  );
  if (sights.length === 0) return subjects;
  const { low, high } = enclose(sights);
  const depth = DEPTH * longestSide({ low, high });
  return subjects.map((subject) => {
    const [mesh, ...others] = subject.meshes;
    const { shaped } = subject;
    if (!mesh?.bath || !(shaped instanceof ShapedSolid)) return subject;
    const { above, endless } = mesh.bath;
    const floor = Math.min(low[2], Math.max(low[2] - depth, shaped.floorIn({ low, high }, true)));
    const block = { low: low.with(2, above ? low[2] : floor), high: high.with(2, high[2] + (above ? depth : 0)) };
    // A vessel's liquid may be wider than its surface.
    const sides = shaped.cell ?? (endless ? block : grown(block, depth));
    const room = {
      low: sides.low.with(2, block.low[2] - (above || floor === 0 ? depth / 8 : 0)),
      high: sides.high.with(2, block.high[2] + (above ? 0 : depth / 8)),
    };
    const piece = virtualPiece('far', (mesh.dimension === 3 ? box : rectangle)(room), true);
    const pieces = [...shaped.plan.pieces.filter(({ virtual }) => !virtual), piece];
    return {
      ...subject,
      meshes: [
        cropped(mesh, mesh.bath, { low: sides.low.with(2, block.low[2]), high: sides.high.with(2, block.high[2]) }),
        ...others,
      ],
      bath: {
        block,
        closed: mesh.dimension === 2 ? new ShapedSolid({ ...shaped.plan, pieces }, shaped.setting) : shaped,
      },
    };
  });
}
