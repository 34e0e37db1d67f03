// The outlines of wetted solid that a picture needs besides the free surface, as pairs of (x, y, z).

import type { SolidMesh } from '../../solid/contour.js';
import type { DropMesh } from '../../solve/outcome.js';

type Point = readonly [x: number, z: number];
type Segment = readonly [from: Point, to: Point];

/** Ends of segments that are closer than this part of the outline's length are the same point. */
const SAME_POINT = 1e-7;

/** 3D: the contact lines on the cover, inside which one looks straight into the liquid. */
export function linesOnCover(meshes: readonly DropMesh[], gap: number | undefined): number[] {
  if (gap === undefined) return [];
  return meshes.flatMap(({ points, contactLoops }) =>
    contactLoops
      .filter((loop) => loop.every((i) => Math.abs(points[3 * i + 2] - gap) <= SAME_POINT * Math.abs(gap)))
      .flatMap((loop) => loop.flatMap((i, k) => [i, loop[(k + 1) % loop.length]]))
      .flatMap((i) => [...points.subarray(3 * i, 3 * i + 3)]),
  );
}

/** Each runs with the liquid on its left, where `side` is 1 for normals out of the liquid and −1 for those into it. */
function segmentsOf({ points, normals, cells }: DropMesh | SolidMesh, side: number): Segment[] {
  return Array.from({ length: cells.length / 2 }, (_, k) => {
    const [a, b] = [3 * cells[2 * k], 3 * cells[2 * k + 1]];
    const [from, to]: Point[] = [a, b].map((at) => [points[at], points[at + 2]]);
    const rightwards =
      (to[1] - from[1]) * (normals[a] + normals[b]) - (to[0] - from[0]) * (normals[a + 2] + normals[b + 2]);
    return side * rightwards > 0 ? [from, to] : [to, from];
  });
}

const apart = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** The nearest segment, and the part of it that lies before the point. */
function locate(point: Point, outline: readonly Segment[]): { point: Point; segment: number; share: number } {
  let found = { point, segment: 0, share: 0, distance: Infinity };
  outline.forEach(([from, to], segment) => {
    const [dx, dz] = [to[0] - from[0], to[1] - from[1]];
    const share = Math.max(
      0,
      Math.min(1, ((point[0] - from[0]) * dx + (point[1] - from[1]) * dz) / (dx * dx + dz * dz)),
    );
    const distance = apart(point, [from[0] + share * dx, from[1] + share * dz]);
    if (distance < found.distance) found = { point, segment, share, distance };
  });
  return found;
}

/** 2D: follows the solid from where each free surface ends to where the next begins, which closes the drops. */
export function wettedOutline(meshes: readonly DropMesh[], solid: SolidMesh): number[] {
  const outline = segmentsOf(solid, -1);
  if (outline.length === 0) return [];
  const near = SAME_POINT * outline.reduce((length, [from, to]) => length + apart(from, to), 0);
  return meshes.flatMap((mesh) => {
    const free = segmentsOf(mesh, 1);
    const contacts = mesh.contactLoops.map(([i]): Point => [mesh.points[3 * i], mesh.points[3 * i + 2]]);
    const [starts, ends] = [0, 1].map((end) =>
      contacts
        .filter((point) => free.some((segment) => apart(segment[end], point) === 0))
        .map((point) => locate(point, outline)),
    );
    return ends.flatMap((end) => {
      const path = [end.point];
      for (let { segment, share } = end; segment >= 0 && path.length <= outline.length + 1; share = 0) {
        const ahead = starts.filter((start) => start.segment === segment && start.share >= share);
        const [next] = ahead.sort((a, b) => a.share - b.share);
        const corner = outline[segment][1];
        path.push(next?.point ?? corner);
        segment = next ? -1 : outline.findIndex(([from]) => apart(from, corner) < near);
      }
      return path.slice(1).flatMap(([x, z], i) => [path[i][0], 0, path[i][1], x, 0, z]);
    });
  });
}
