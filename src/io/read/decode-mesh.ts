// STL, binary or text, and OBJ to triangles. Only corners matter: normals, colours and groups are passed over.

import { InputError } from '../../errors.js';
import { textIn } from '../../scene/encoding.js';
import { checkTriangleCount, type TriangleMesh } from '../../scene/files.js';
import { addPoint, refuseAt } from './mesh-text.js';

/** A title and the count of triangles. Then each has a normal, three corners and two spare bytes. */
const STL_BYTES = { header: 84, triangle: 50, normal: 12 };
/** What users have to hand besides, by its first bytes. */
const NEIGHBOURS: readonly [start: RegExp, name: string][] = [
  [/^ISO-10303/, 'STEP'],
  [/^ply\s/, 'PLY'],
  [/^glTF/, 'glTF'],
  [/^PK[^ -~]{2}/, '3MF or a ZIP archive'],
];

export async function decodeMesh(bytes: Uint8Array): Promise<TriangleMesh> {
  if (bytes.length === 0) throw new InputError('is empty');
  const neighbour = NEIGHBOURS.find(([start]) => start.test(String.fromCharCode(...bytes.subarray(0, 12))));
  if (neighbour) throw new InputError(`is ${neighbour[1]}. Save it as STL or OBJ.`);
  const stated = statedCount(bytes);
  // A binary file's title may open with "solid" too. Text in the place of its count reads as more than any file holds.
  const text = stated > 0 && stated <= roomIn(bytes) ? undefined : textIn(bytes);
  if (text === undefined) return binaryStl(bytes);
  return /^\s*solid/i.test(text) ? textStl(text) : (await import('./decode-obj.js')).decodeObj(text);
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function statedCount(bytes: Uint8Array): number {
  return bytes.length < STL_BYTES.header ? 0 : viewOf(bytes).getUint32(STL_BYTES.header - 4, true);
}

function roomIn(bytes: Uint8Array): number {
  return Math.max(0, Math.floor((bytes.length - STL_BYTES.header) / STL_BYTES.triangle));
}

function separateTriangles(points: Float64Array): TriangleMesh {
  return { points, triangles: new Uint32Array(points.length / 3).map((_, i) => i) };
}

/** Writers that stream leave the count at 0 or at some other guess, and writers and transfers add text at the end. */
function binaryStl(bytes: Uint8Array): TriangleMesh {
  const { header, triangle, normal } = STL_BYTES;
  const [view, stated, room] = [viewOf(bytes), statedCount(bytes), roomIn(bytes)];
  const coordinate = (i: number): number =>
    view.getFloat32(header + triangle * Math.floor(i / 9) + normal + 4 * (i % 9), true);
  const spareAt = (t: number): number => view.getUint16(header + triangle * (t + 1) - 2);
  const isText = (t: number): boolean =>
    bytes.subarray(header + triangle * t, header + triangle * (t + 1) - 2).every((byte) => byte > 8);
  // Beyond the count, a triangle has the spare bytes of the one before it, or at least bytes that no text has.
  let count = stated <= room ? stated : 0;
  const isCounted = count > 0;
  while (count < room && (count === 0 || spareAt(count) === spareAt(count - 1) || !(isCounted || isText(count))))
    count++;
  if (count === 0 || (stated > room && bytes.length > header + triangle * room)) {
    throw new InputError('is not a whole STL or OBJ mesh');
  }
  checkTriangleCount(count);
  return separateTriangles(new Float64Array(9 * count).map((_, i) => coordinate(i)));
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
