// Shaped solids as a picture needs them: in parts, each with the map of its own coating.

import { tripleAt } from '../../mesh/triple.js';
import { boundsOf } from '../../mesh/vector.js';
import type { ElectrodeMap } from '../../scene/electrode-map.js';
import { onCoating } from '../../solid/coating.js';
import type { SolidMesh } from '../../solid/contour.js';
import type { Face, Solid } from '../../solid/solid.js';
import { type Samples, samplePattern, type WallMap } from './wall-map.js';

export interface SolidPart<Map = WallMap> {
  points: Float32Array;
  normals: Float32Array;
  /** Triangles; in 2D, pairs. */
  cells: Uint32Array;
  /** Null where the picture's box cuts a solid open. */
  map: Map | null;
  /** Where each point is on the map, in the layout of `points`, if not at its own x and y. */
  places?: Float32Array;
  /** Where the map begins, and how fine it is. */
  corner: [x: number, y: number];
  cellsPerUnit: number;
  /** The cover is drawn as glass. */
  clear: boolean;
}

/** From the scene to the model. */
export interface Placement {
  centre: number[];
  size: number;
}

export function placed(points: ArrayLike<number>, { centre, size }: Placement): Float32Array {
  const moved = new Float32Array(points.length);
  for (let i = 0; i < points.length; i++) moved[i] = (points[i] - centre[i % 3]) / size;
  return moved;
}

interface Group {
  /** From the mesh's points to its own. */
  index: Map<number, number>;
  points: number[];
  /** In the coating's patterns. */
  places: number[];
  normals: number[];
  cells: number[];
}

/** The cells of each solid, with their own points. Those where the box cuts a solid are a group too. */
function byOwner(solid: Solid, { dimension, points, normals, cells, faces }: SolidMesh): Map<Face | null, Group> {
  const groups = new Map<Face | null, Group>();
  const firstFaces: Face[] = [];
  // The cover is a sheet of glass, and nobody looks at a wall from below.
  const unseen = (point: number): boolean =>
    points[3 * point + 2] > (solid.setting.gap ?? Infinity) ||
    (normals[3 * point + 2] < 0 && solid.names.includes('wall'));
  faces.forEach((face, cell) => {
    const corners = cells.subarray(dimension * cell, dimension * (cell + 1));
    if (!face && dimension === 3 && corners.some(unseen)) return;
    if (face) firstFaces[face.owner] ??= face;
    const key = face && firstFaces[face.owner];
    const group: Group = groups.get(key) ?? { index: new Map(), points: [], places: [], normals: [], cells: [] };
    groups.set(key, group);
    for (const point of corners) {
      if (!group.index.has(point)) {
        group.index.set(point, group.index.size);
        group.points.push(points[3 * point], points[3 * point + 1], points[3 * point + 2]);
        if (face?.coating.easel) group.places.push(...onCoating(face.coating, tripleAt(points, point)), 0);
        group.normals.push(normals[3 * point], normals[3 * point + 1], normals[3 * point + 2]);
      }
      group.cells.push(group.index.get(point) ?? 0);
    }
  });
  return groups;
}

/** `cell` is the side of a map's cell, in the scene's lengths. */
export function solidParts(
  solid: Solid,
  mesh: SolidMesh,
  placement: Placement,
  cell: number,
  electrodes?: ElectrodeMap,
): SolidPart<Samples>[] {
  const { centre, size } = placement;
  return [...byOwner(solid, mesh)].map(([face, { points, places, normals, cells }]) => {
    const { low, high } = boundsOf(places.length > 0 ? places : points);
    const middle = [0, 1].map((axis) => (low[axis] + high[axis]) / 2);
    const [nx, ny] = [0, 1].map((axis) => Math.max(1, Math.ceil((high[axis] - low[axis]) / cell)));
    const half = [(nx * cell) / 2, mesh.dimension === 3 ? (ny * cell) / 2 : 0];
    return {
      points: placed(points, placement),
      ...(places.length > 0 && { places: placed(places, placement) }),
      normals: Float32Array.from(normals),
      cells: Uint32Array.from(cells),
      map:
        face &&
        samplePattern(
          face.coating.mean,
          middle,
          half[0],
          half[1],
          nx,
          solid.names[face.owner] === 'wall' ? electrodes : undefined,
        ),
      corner: [(middle[0] - half[0] - centre[0]) / size, (middle[1] - half[1] - centre[1]) / size],
      cellsPerUnit: size / cell,
      clear: mesh.dimension === 3 && face !== null && solid.names[face.owner] === 'cover',
    };
  });
}
