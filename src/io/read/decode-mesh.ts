// STL, binary or text, and OBJ to triangles, by the loaders of three.js.

import { InputError } from '../../errors.js';
import { decodeText } from '../../scene/encoding.js';
import { checkTriangleCount, type TriangleMesh } from '../../scene/files.js';
import { LIMITS } from '../../scene/limits.js';

const STL_HEADER_BYTES = 84;
const STL_TRIANGLE_BYTES = 50;

export async function decodeMesh(bytes: Uint8Array): Promise<TriangleMesh> {
  const points = await corners(bytes);
  return { points, triangles: new Uint32Array(points.length / 3).map((_, i) => i) };
}

async function corners(bytes: Uint8Array): Promise<Float32Array> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  // A binary file's header may open with "solid" too; its length tells it apart.
  const count = bytes.length >= STL_HEADER_BYTES ? view.getUint32(STL_HEADER_BYTES - 4, true) : -1;
  if (bytes.length === STL_HEADER_BYTES + STL_TRIANGLE_BYTES * count) {
    checkTriangleCount(count);
    return parseStl(bytes);
  }
  const text = textOf(bytes);
  if (/^\s*solid/i.test(text)) {
    checkTriangleCount(countUpToLimit(text, /endfacet/gi));
    // The loader wants lower case, "solid" at the very start, and a binary header's worth of bytes.
    return parseStl(new TextEncoder().encode(text.trimStart().toLowerCase().padEnd(STL_HEADER_BYTES)));
  }
  const faces = countUpToLimit(text, /^[ \t]*f[ \t]/gm);
  if (faces === 0) throw new InputError('is not a whole STL or OBJ mesh');
  checkTriangleCount(faces);
  const { OBJLoader } = await import('three/addons/loaders/OBJLoader.js');
  // Only points and faces matter, and the loader prints a warning for each line that it does not know.
  const { children } = new OBJLoader().parse(text.replace(/\\\n|#.*/g, ' ').replace(/^(?![ \t]*[vf][ \t]).*/gm, ''));
  return children[0]?.geometry.attributes.position?.array ?? new Float32Array();
}

async function parseStl(bytes: Uint8Array): Promise<Float32Array> {
  const { STLLoader } = await import('three/addons/loaders/STLLoader.js');
  return new STLLoader().parse(new Uint8Array(bytes).buffer).attributes.position?.array ?? new Float32Array();
}

function textOf(bytes: Uint8Array): string {
  try {
    return decodeText(bytes);
  } catch {
    return '';
  }
}

function countUpToLimit(text: string, pattern: RegExp): number {
  let count = 0;
  while (count <= LIMITS.triangles && pattern.test(text)) count++;
  return count;
}
