// A mirror cell in a picture: cut open at its sides, and repeated by reflection.

import { fromTriangles } from '../../mesh/surface.js';
import type { Bounds } from '../../mesh/vector.js';
import { unlessOpen } from '../../solid/base/ground.js';
import type { Solid } from '../../solid/solid.js';
import { wettedSurfaceOf } from '../../solid/tiles/wetted-surface.js';
import { mirrorsReached } from '../../solid/virtual.js';
import type { DropMesh } from '../../solve/outcome.js';
import { type Box, boxAround } from './box.js';
import type { Liquid, Model, Subject } from './model.js';
import { type Placement, placed, type SolidPart } from './solid-model.js';
import type { WallMap } from './wall-map.js';

/** Along one axis, it takes x to shift + way·x. */
interface Image {
  way: number;
  shift: number;
}

/** Along x, and along y. */
export type Images = [Image[], Image[]];

type Facets = Pick<Liquid, 'points' | 'normals' | 'cells'>;

/** In order along each axis. Of an even number, the middle is a mirror that the liquid reaches. */
export function imagesAround(liquid: Box, cell: Bounds | undefined, copies: readonly number[] = []): Images {
  const along = (c: number): Image[] => {
    const count = copies[c] ?? 1;
    if (!cell || count === 1) return [{ way: 1, shift: 0 }];
    const [low, high] = [cell.low[c], cell.high[c]];
    const nearerHigh = mirrorsReached(liquid, cell)[c] < 2 && high - liquid.high[c] < liquid.low[c] - low;
    const first = -Math.floor((count - Number(nearerHigh)) / 2);
    return Array.from({ length: count }, (_, i) => first + i).map((k) =>
      k % 2 ? { way: -1, shift: low + high + k * (high - low) } : { way: 1, shift: k * (high - low) },
    );
  };
  return [along(0), along(1)];
}

/** The part of a box that lies in the cell, out to each mirror beyond which an image is shown. */
export function partInCell({ low, high }: Box, cell: Bounds | undefined, images: Images): Box {
  if (!cell) return { low, high };
  const isShownBeyond = (c: number, side: number): boolean =>
    images[c]?.some(({ way, shift }) => side * (shift + ((way - 1) * (cell.low[c] + cell.high[c])) / 2) > 0);
  return {
    low: low.map((at, c) => (c < 2 && isShownBeyond(c, -1) ? cell.low[c] : Math.max(at, cell.low[c]))),
    high: high.map((at, c) => (c < 2 && isShownBeyond(c, 1) ? cell.high[c] : Math.min(at, cell.high[c]))),
  };
}

export function unfolded({ low, high }: Box, [alongX, alongY]: Images): Box {
  const corners = [low, high].flatMap(([x, y, z]) =>
    alongX.flatMap((a) => alongY.flatMap((b) => [a.shift + a.way * x, b.shift + b.way * y, z])),
  );
  return boxAround([corners]);
}

function reflected(values: Float32Array, pair: readonly Image[], shifts = 1): Float32Array {
  return values.map((value, i) => (i % 3 < 2 ? shifts * pair[i % 3].shift + pair[i % 3].way * value : value));
}

/** An odd number of reflections turns a triangle over. */
function imageOf({ points, normals, cells }: Facets, pair: readonly Image[]): Facets {
  const turned = pair[0].way !== pair[1].way ? cells.toReversed() : cells;
  return { points: reflected(points, pair), normals: reflected(normals, pair, 0), cells: turned };
}

const joined = (parts: readonly Float32Array[]): Float32Array => Float32Array.from(parts.flatMap((part) => [...part]));

function indicesOf(parts: readonly Facets[], lists: readonly Uint32Array[]): Uint32Array {
  let first = 0;
  return Uint32Array.from(
    parts.flatMap(({ points }, k) => {
      const own = Array.from(lists[k] ?? [], (index) => first + index);
      first += points.length / 3;
      return own;
    }),
  );
}

/** Where the mirrors cut the drops, facing out of the liquid. */
function sectionsOf(meshes: readonly DropMesh[], solid: Solid, placement: Placement): Facets[] {
  return meshes.flatMap((mesh) => {
    const base = unlessOpen(() => wettedSurfaceOf(fromTriangles(mesh.points, mesh.cells), solid));
    if (!base || base.faces.some(({ virtual }) => virtual === 'far')) return [];
    const cells = base.cells.filter((_, i) => base.faces[Math.floor(i / 3)].virtual).reverse();
    return { points: placed(base.points, placement), normals: Float32Array.from(base.normals, (part) => -part), cells };
  });
}

function flipped({ nx, ny, shades }: WallMap, [x, y]: readonly Image[]): WallMap {
  const at = (i: number, count: number, { way }: Image): number => (way > 0 ? i : count - 1 - i);
  return { nx, ny, shades: shades.map((_, k) => shades[at(Math.floor(k / nx), ny, y) * nx + at(k % nx, nx, x)]) };
}

function partAt(part: SolidPart, pair: readonly Image[]): SolidPart {
  const { map, corner, cellsPerUnit } = part;
  const [x, y] = pair.map(({ way, shift }, c) =>
    way > 0 ? shift + corner[c] : shift - corner[c] - (map ? [map.nx, map.ny][c] / cellsPerUnit : 0),
  );
  return { ...part, ...imageOf(part, pair), map: map && flipped(map, pair), corner: [x, y] };
}

/** Stages share their solids, which a report then holds once. */
const knownParts = new WeakMap<SolidPart[], SolidPart[]>();

/** The model of one cell, with its images. */
export function repeated(model: Model, { meshes, shaped }: Subject, images: Images, placement: Placement): Model {
  if (!shaped?.cell) return model;
  const { centre, size } = placement;
  const [alongX, alongY] = images.map((own, c) =>
    own.map(({ way, shift }) => ({ way, shift: (shift + (way - 1) * centre[c]) / size })),
  );
  const pairs = alongX.flatMap((x) => alongY.map((y) => [x, y]));
  const { liquid, solids } = model;
  const sections = model.dimension === 3 ? sectionsOf(meshes, shaped, placement) : [];
  const parts = [liquid, ...sections].flatMap((part) => pairs.map((pair) => imageOf(part, pair)));
  if (solids && !knownParts.has(solids))
    knownParts.set(
      solids,
      solids.flatMap((part) => pairs.map((pair) => partAt(part, pair))),
    );
  return {
    ...model,
    liquid: {
      points: joined(parts.map(({ points }) => points)),
      normals: joined(parts.map(({ normals }) => normals)),
      cells: indicesOf(
        parts,
        parts.map(({ cells }) => cells),
      ),
      contact: indicesOf(
        parts,
        pairs.map(() => liquid.contact),
      ),
      wetted: joined(pairs.map((pair) => reflected(liquid.wetted, pair))),
    },
    solids: solids && (knownParts.get(solids) ?? null),
  };
}
