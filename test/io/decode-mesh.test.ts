import { expect, test, vi } from 'vitest';
import { read } from '../scene/read.js';

// A pyramid of height 3 on the square [0, 2]², its faces turned outwards.
const corners = [
  [0, 0, 0],
  [2, 0, 0],
  [2, 2, 0],
  [0, 2, 0],
  [1, 1, 3],
];
const sides = [
  [0, 1, 4],
  [1, 2, 4],
  [2, 3, 4],
  [3, 0, 4],
];
const closed = [...sides, [0, 2, 1], [0, 3, 2]];

function binaryStl(faces: number[][]): Buffer {
  const bytes = Buffer.alloc(84 + 50 * faces.length);
  bytes.write('solid, as some writers of binary files begin');
  bytes.writeUInt32LE(faces.length, 80);
  for (const [t, face] of faces.entries()) {
    for (const [k, value] of face.flatMap((i) => corners[i]).entries()) bytes.writeFloatLE(value, 96 + 50 * t + 4 * k);
  }
  return bytes;
}

function counted(count: number): Buffer {
  const bytes = binaryStl(closed);
  bytes.writeUInt32LE(count, 80);
  return bytes;
}

const NOTE = Buffer.from('Exported by a slicer, with its settings.\r\n'.repeat(9));

function textStl(faces: number[][]): string {
  const loop = (face: number[]): string => face.map((i) => `vertex ${corners[i].join(' ')}\r\n`).join('');
  return `solid p\r\n${faces.map((face) => `facet normal 0 0 0\r\nouter loop\r\n${loop(face)}endloop\r\nendfacet\r\n`).join('')}endsolid p`;
}

function obj(faces: number[][]): string {
  const lines = faces.map((face, k) => `g part${k}\nf ${face.map((i) => `${i + 1}`).join(' ')} # a face`);
  return `mtllib absent.mtl\n${corners.map((corner) => `v ${corner.join(' ')}`).join('\n')}\n${lines.join('\n')}\n`;
}

/** The points and the volume of the starting shape. */
async function start(file: Uint8Array | string, keys: object = {}, scene: object = { substrate: { angle: 60 } }) {
  const files = { 'p.mesh': Buffer.from(file) };
  const [shape] = (await read({ ...scene, drops: [{ shape: 'mesh', file: 'p.mesh', ...keys }] }, files)).problem.drops;
  if (shape.kind !== 'mesh') throw new Error('not a mesh');
  let volume = 0;
  for (let t = 0; t < shape.triangles.length; t += 3) {
    const [a, b, c] = [...shape.triangles.subarray(t, t + 3)].map((i) => shape.points.subarray(3 * i, 3 * i + 3));
    for (let k = 0; k < 3; k++)
      volume += (a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3])) / 6;
  }
  return { points: shape.points, volume };
}

test.each<[string, Uint8Array | string]>([
  ['binary STL', binaryStl(closed)],
  ['binary STL with a newline at its end', Buffer.concat([binaryStl(closed), Buffer.from('\r\n')])],
  ['binary STL padded to a block', Buffer.concat([binaryStl(closed)], 1024)],
  ['binary STL with a count of 0', counted(0)],
  ['binary STL with a count that is too low', counted(1)],
  ['binary STL with a count that was never filled in', counted(2 ** 32 - 1)],
  ['binary STL with text at its end', Buffer.concat([binaryStl(closed), NOTE])],
  ['binary STL with a count of 0 and text at its end', Buffer.concat([counted(0), NOTE])],
  ['text STL', textStl(closed)],
  ['text STL with normals that are not numbers', textStl(closed).replaceAll('normal 0 0 0', 'normal nan -nan NaN')],
  ['text STL with keywords in its name', textStl(closed).replaceAll('solid p', 'solid vertex of a pyramid')],
  ['text STL on one line', textStl(closed).replaceAll('\r\n', ' ')],
  ['OBJ with normals, and corners counted backwards', `${obj(sides)}vn 0 0 -1\nf -2//1 -3//1 \\\n-4//1 -5//1`],
  ['text STL in capitals and UTF-16', Buffer.from(`\ufeff${textStl(closed).toUpperCase()}`, 'utf16le')],
  ['OBJ with a quadrilateral', obj([...sides, [3, 2, 1, 0]])],
  ['mesh turned inside out', binaryStl(closed.map((face) => face.toReversed()))],
  ['mesh with one triangle turned over', binaryStl([[4, 1, 0], ...closed.slice(1)])],
  ['mesh left open on the wall', obj(sides)],
])('a pyramid from a %s has five corners and a third of its prism', async (_name, file) => {
  const warn = vi.spyOn(console, 'warn');
  const { points, volume } = await start(file);
  expect(warn).not.toHaveBeenCalled();
  expect(points.length).toBe(15);
  expect(volume).toBeCloseTo(4, 12);
});

test('a mesh is scaled, then moved', async () => {
  const { points } = await start(binaryStl(closed), { scale: '1 mm', offset: [0, 0, 5] }, { unit: 'um' });
  expect([...points.subarray(6, 9)]).toEqual([1000, 1000, 3005]);
});

test.each<[Uint8Array | string, string]>([
  [binaryStl(closed.slice(1)), 'drops[0].file: p.mesh: is not closed'],
  [binaryStl([...closed, [0, 2, 4]]), 'has a spare triangle on an edge'],
  [binaryStl(closed).subarray(0, 200), 'is not a whole STL or OBJ mesh'],
  [textStl(closed).slice(0, 270), 'is cut short'],
  ['solid p\nendsolid p', 'has no triangles'],
  [textStl(closed).replace('vertex 2 0', 'vertex 2,0 0'), 'line 5: "2,0" has a comma'],
  [textStl(closed).replace('vertex 2 0 0', ''), 'line 8: a facet has 2 corners'],
  [obj(closed).replace('v 2 0 0', 'v 2 0'), 'line 3: a corner needs three numbers'],
  [`${obj(closed)}f 0 1 2`, 'not the number of a point'],
  [
    obj([...closed, [0, 1, 9]]),
    'line 20: a face has the corner "10", which is not the number of a point. There are 5.',
  ],
  [`${obj(closed)}f 1 2`, 'line 19: a face has 2 corners'],
  ['v 0 0 0', 'has points but no faces'],
  ['ISO-10303-21;', 'is STEP. Save it as STL or OBJ.'],
  [obj([[0, 1, 2]]), 'encloses no volume'],
  ['f 1 2 3\n'.repeat(1_000_001), 'limit of 1000000 triangles'],
])('a mesh that holds no liquid is refused (%#)', async (file, message) => {
  await expect(start(file)).rejects.toThrow(message);
});
