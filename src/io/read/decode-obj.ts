// OBJ to triangles. A face may have any number of corners, and need not be convex.

import earcut from 'earcut';
import { InputError } from '../../errors.js';
import { cross, inner, minus, plus, type Triple, tangentsOf, tripleAt, unit } from '../../mesh/triple.js';
import { checkTriangleCount, type TriangleMesh } from '../../scene/files.js';
import { quote } from '../../scene/spelling.js';
import { addPoint, refuseAt } from './mesh-text.js';

/** A backslash at the end of a line carries it on. */
const STATEMENT = /^[^\S\n]*(v|f|surf)[^\S\n]((?:\\[ \t]*\n|[^#\n])*)/gim;

export function decodeObj(text: string): TriangleMesh {
  const points: number[] = [];
  const faces: { corners: number[]; place: RegExpExecArray }[] = [];
  let count = 0;
  for (const place of text.matchAll(STATEMENT)) {
    const words = place[2].match(/[^\s\\]+/g) ?? [];
    const keyword = place[1].toLowerCase();
    if (keyword === 'surf') refuseAt(place, 'has a free-form surface. Export it as polygons.');
    if (keyword === 'v') {
      addPoint(points, words, place);
      continue;
    }
    if (words.length < 3) refuseAt(place, `a face has ${words.length} corners, and needs at least 3`);
    // Corners count from 1, or back from the latest. What follows a slash is for textures and normals.
    const corners = words.map((word) => Number(word.split('/')[0])).map((n) => (n < 0 ? points.length / 3 + n : n - 1));
    faces.push({ corners, place });
    count += corners.length - 2;
    checkTriangleCount(count);
  }
  if (count === 0)
    throw new InputError(points.length > 0 ? 'has points but no faces' : 'is not a whole STL or OBJ mesh');
  const triangles = faces.flatMap(({ corners, place }) => {
    const stray = corners.findIndex((corner) => points[3 * corner] === undefined || !Number.isInteger(corner));
    if (stray < 0) return trianglesOf(corners, points);
    const word = quote(place[2].match(/[^\s\\]+/g)?.[stray] ?? '');
    return refuseAt(
      place,
      `a face has the corner ${word}, which is not the number of a point. There are ${points.length / 3}.`,
    );
  });
  return { points: Float64Array.from(points), triangles: Uint32Array.from(triangles) };
}

function trianglesOf(face: readonly number[], points: readonly number[]): readonly number[] {
  if (face.length === 3) return face;
  const places = face.map((corner) => minus(tripleAt(points, corner), tripleAt(points, face[0])));
  const fan = places.slice(2).map((place, k) => cross(places[k + 1], place));
  const normal = unit(fan.reduce((sum, area): Triple => plus(sum, area)));
  const [u, v] = tangentsOf(normal);
  // A fan serves where it does not fold, and parts a warped face as other programs do.
  const order = fan.every((area) => inner(area, normal) >= 0)
    ? fan.flatMap((_, k) => [0, k + 1, k + 2])
    : earcut(places.flatMap((place) => [inner(place, u), inner(place, v)]));
  return Array.from(order, (k) => face[k]);
}
