// STL, binary or text, and OBJ to triangles. Only corners matter: normals, colours and groups are passed over.

import { InputError } from '../../errors.js';
import { decodeText } from '../../scene/encoding.js';
import { checkTriangleCount, type TriangleMesh } from '../../scene/files.js';
import { quote } from '../../scene/spelling.js';
import { lineAt } from './locate.js';

/** A title and the count of triangles. Then each has a normal, three corners and two spare bytes. */
const STL_BYTES = { header: 84, triangle: 50, normal: 12 };

export async function decodeMesh(bytes: Uint8Array): Promise<TriangleMesh> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  // A binary file's title may open with "solid" too. Text in the place of its count reads as more than any file holds.
  const count = bytes.length >= STL_BYTES.header ? view.getUint32(STL_BYTES.header - 4, true) : 0;
  const spare = bytes.length - STL_BYTES.header - STL_BYTES.triangle * count;
  if (count > 0 && spare >= 0 && isPadding(bytes.subarray(bytes.length - spare))) return binaryStl(view, count);
  const text = textOf(bytes);
  return /^\s*solid/i.test(text) ? textStl(text) : obj(text);
}

/** What writers and transfers leave after the last triangle: line ends, zeros, or a last few words. */
function isPadding(rest: Uint8Array): boolean {
  return rest.length < STL_BYTES.triangle || rest.every((byte) => byte <= 0x20);
}

function textOf(bytes: Uint8Array): string {
  try {
    return decodeText(bytes);
  } catch {
    return '';
  }
}

function separateTriangles(points: Float64Array): TriangleMesh {
  return { points, triangles: new Uint32Array(points.length / 3).map((_, i) => i) };
}

function binaryStl(view: DataView, count: number): TriangleMesh {
  checkTriangleCount(count);
  const { header, triangle, normal } = STL_BYTES;
  const coordinate = (i: number): number =>
    view.getFloat32(header + triangle * Math.floor(i / 9) + normal + 4 * (i % 9), true);
  return separateTriangles(new Float64Array(9 * count).map((_, i) => coordinate(i)));
}

function refuseAt({ input, index }: RegExpExecArray, cause: string): never {
  throw new InputError(`line ${lineAt(input, index)}: ${cause}`);
}

/** In single precision, as binary files have them, so that corners that differ by a last digit are joined. */
function addPoint(points: number[], words: readonly (string | undefined)[], place: RegExpExecArray): void {
  for (let axis = 0; axis < 3; axis++) {
    const word = words[axis] ?? refuseAt(place, 'a corner needs three numbers');
    const value = Math.fround(Number(word));
    if (!Number.isFinite(value))
      refuseAt(
        place,
        `${quote(word)} ${/\d,\d/.test(word) ? 'has a comma. Write a decimal point.' : 'is not a number'}`,
      );
    points.push(value);
  }
}

function textStl(text: string): TriangleMesh {
  const points: number[] = [];
  let corners = 0;
  // A solid's name may hold any word.
  for (const match of text.matchAll(
    /solid\b.*?(?=\bfacet\s+normal|$)|\bvertex\s+(\S+)\s+(\S+)\s+(\S+)|(endfacet)/gim,
  )) {
    if (match[1]) {
      addPoint(points, match.slice(1), match);
      corners++;
    } else if (match[4]) {
      if (corners !== 3) refuseAt(match, `a facet has ${corners} corners, and needs 3`);
      checkTriangleCount(points.length / 9);
      corners = 0;
    }
  }
  if (corners > 0) throw new InputError('is cut short in the middle of a facet');
  return separateTriangles(Float64Array.from(points));
}

function obj(text: string): TriangleMesh {
  const points: number[] = [];
  const triangles: number[] = [];
  // A backslash at the end of a line carries it on.
  for (const match of text.matchAll(/^[ \t]*([vf])[ \t]([^#\n\\]*(?:\\\n[^#\n\\]*)*)/gm)) {
    const words = match[2].match(/[^\s\\]+/g) ?? [];
    if (match[1] === 'v') {
      addPoint(points, words, match);
      continue;
    }
    // Corners count from 1, or back from the latest. What follows a slash is for textures and normals.
    const face = words.map((word) => Number(word.split('/')[0])).map((n) => (n < 0 ? points.length / 3 + n : n - 1));
    if (!face.every((corner) => Number.isInteger(corner) && corner >= 0 && corner < text.length))
      refuseAt(match, 'a face has a corner that is not the number of a point');
    for (let k = 2; k < face.length; k++) triangles.push(face[0], face[k - 1], face[k]);
    checkTriangleCount(triangles.length / 3);
  }
  if (triangles.length === 0) throw new InputError('is not a whole STL or OBJ mesh');
  return { points: Float64Array.from(points), triangles: Uint32Array.from(triangles) };
}
