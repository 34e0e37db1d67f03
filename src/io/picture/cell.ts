// A mirror cell in a picture: cut open at its sides, and repeated by reflection.

import { fromTriangles } from '../../mesh/surface.js';
import { unlessOpen } from '../../solid/base/ground.js';
import type { Solid } from '../../solid/solid.js';
import { wettedSurfaceOf } from '../../solid/tiles/wetted-surface.js';
import type { DropMesh } from '../../solve/outcome.js';
import type { Image, Images } from './images.js';
import type { Liquid, Model, Subject } from './model.js';
import { type Placement, placed, type SolidPart } from './solid-model.js';
import type { WallMap } from './wall-map.js';

type Facets = Pick<Liquid, 'points' | 'normals' | 'cells'>;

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
    if (mesh.bath) return [];
    const base = unlessOpen(() => wettedSurfaceOf(fromTriangles(mesh.points, mesh.cells), solid));
    if (!base) return [];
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
  const isOutermost = (normal: number, image: Image, row: readonly Image[]): boolean =>
    normal === 0 || image === row.at(normal > 0 ? -1 : 0);
  const outer = sections.flatMap((section) =>
    pairs.map(([x, y]) => {
      const { points, normals, cells } = imageOf(section, [x, y]);
      const shows = (i: number): boolean =>
        isOutermost(normals[3 * i], x, alongX) && isOutermost(normals[3 * i + 1], y, alongY);
      return { points, normals, cells: cells.filter(shows) };
    }),
  );
  // A bath's own mesh has its sides.
  const isInner = (normals: Float32Array, i: number, [x, y]: readonly Image[]): boolean =>
    normals[3 * i + 2] === 0 && !(isOutermost(normals[3 * i], x, alongX) && isOutermost(normals[3 * i + 1], y, alongY));
  const own = pairs.map((pair) => {
    const { points, normals, cells } = imageOf(liquid, pair);
    const shows = (_: number, k: number): boolean => !isInner(normals, cells[k - (k % 3)], pair);
    return { points, normals, cells: meshes[0]?.bath && model.dimension === 3 ? cells.filter(shows) : cells };
  });
  const parts = [...own, ...outer];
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
