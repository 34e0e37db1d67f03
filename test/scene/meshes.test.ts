import { expect, test } from 'vitest';
import { randomSource } from '../../bench/soak/scenes.js';
import type { Triple } from '../../src/mesh/triple.js';
import { Simulation } from '../../src/node.js';
import { PROBE_LENGTH, type Solid } from '../../src/solid/solid.js';
import { startBodies } from '../../src/solve/start.js';
import { arc, block, extruded, type Face, insideOut, obj } from './mesh-files.js';
import { read } from './read.js';

const drops = [{ shape: 'sphere', center: [0, 0, 5000], radius: 1 }];
const probe = new Float64Array(PROBE_LENGTH);

async function solidOf(faces: Face[], digits?: number, keys: object = {}): Promise<Solid> {
  const solids = [{ shape: 'mesh', file: 'part', angle: 60, ...keys }];
  return (await read({ solids, drops }, { part: obj(faces, digits) })).problem.solid as Solid;
}

const heightAt = (solid: Solid, ...point: Triple): number => solid.nearest(...point, probe);
const hasEdgeAt = (solid: Solid, ...point: Triple): boolean => solid.creasesAt(...point, 1e-3).length > 0;

const stadium = (half: number, facets: number): number[][] => [
  ...arc([half, 0], 30, -90, 90, facets),
  ...arc([-half, 0], 30, 90, 270, facets),
];

test.each([
  ['long and low', 60, 24, 10],
  ['long and tall', 60, 12, 400],
  ['as wide as a facet of the arc', 3.9, 12, 10],
])('a wall that is %s stays flat where it runs into arcs, and they are round', async (_, half, facets, height) => {
  const solid = await solidOf(extruded(stadium(half, facets), 0, height));
  for (const share of [-0.9, -0.3, 0, 0.5]) expect(heightAt(solid, share * half, 31, height / 2)).toBeCloseTo(1, 9);
  // The facets lie up to 0.26 within the circle.
  for (const [x, y] of arc([half, 0], 31, -88, 88, 17)) expect(heightAt(solid, x, y, height / 2)).toBeCloseTo(1, 2);
  expect(hasEdgeAt(solid, half, 30, height / 2)).toBe(false);
});

test('a flat on a shaft meets it in an edge, though at less than 30°', async () => {
  const outline = arc([0, 0], 10, 20, 340, 48);
  const solid = await solidOf(extruded(outline, 0, 4));
  expect(heightAt(solid, 11, 0.7, 2)).toBeCloseTo(11 - outline[0][0], 5);
  expect(hasEdgeAt(solid, outline[0][0], outline[0][1], 2)).toBe(true);
  expect(hasEdgeAt(solid, -10, 0, 2)).toBe(false);
});

test('the flats of a gentle ramp stay flat, and meet in edges', async () => {
  const outline = [0, 30, 30, 20, 10, 0].map((x, k) => [x, [0, 0, 6, 6, 5, 5][k]]);
  const solid = await solidOf(extruded(outline, 0, 4));
  expect([heightAt(solid, 5, 6, 2), heightAt(solid, 25, 7, 2)]).toEqual([1, 1].map((n) => expect.closeTo(n, 9)));
  expect([hasEdgeAt(solid, 10, 5, 2), hasEdgeAt(solid, 20, 6, 2)]).toEqual([true, true]);
});

test('the one sharp corner of a rounded box is an edge', async () => {
  const outline = [[0, 0], ...arc([8, 2], 2, -90, 0, 8), ...arc([8, 8], 2, 0, 90, 8), ...arc([2, 8], 2, 90, 180, 8)];
  const solid = await solidOf(extruded(outline, 0, 4));
  expect(hasEdgeAt(solid, 0, 0, 2)).toBe(true);
  expect(heightAt(solid, -0.3, -0.4, 2)).toBeCloseTo(0.5, 9);
});

test('a rounded plate whose facets balance exactly has its wall', async () => {
  const corners = [0, 1, 2, 3].flatMap((k) => arc([[8, -8, -8, 8][k], k < 2 ? 8 : -8], 2, 90 * k, 90 * k + 90, 4));
  const solid = await solidOf(
    extruded(
      corners.map((corner) => corner.map((value) => Math.round(64 * value) / 64)),
      0,
      4,
    ),
  );
  expect([heightAt(solid, 11, 1, 2), hasEdgeAt(solid, 10, 1, 4)]).toEqual([expect.closeTo(1, 9), true]);
});

test('the rim of a round notch is an edge all along, though slivers of the face graze it', async () => {
  const rim = arc([0, 0], 1, 165, -165, 22);
  const solid = await solidOf(extruded([[-9, -9], [9, -9], [9, 9], [-9, 9], ...rim], 0, 1));
  for (const [x, y] of arc([0, 0], 1, -140, 140, 97)) {
    expect(solid.contains(0.997 * x, 0.997 * y, 1 - 1e-4)).toBe(false);
    expect(hasEdgeAt(solid, x, y, 1)).toBe(true);
  }
});

test('a rod 1,000 times as long as it is wide is round', async () => {
  const solid = await solidOf(extruded(arc([0, 0], 0.5, 0, 360, 48).slice(1), 0, 1000), 6);
  for (const [x, y] of arc([0, 0], 0.6, 0, 350, 11)) expect(heightAt(solid, x, y, 400)).toBeCloseTo(0.1, 4);
});

test('a concave face is read from whichever corner it starts', async () => {
  const outline = [0, 1, 3, 3, 2, 2, 1, 1, 0].map((x, k) => [x, [0, 0, 0, 3, 3, 1, 1, 3, 3][k]]);
  for (const first of outline.keys()) {
    const solid = await solidOf(extruded([...outline.slice(first), ...outline.slice(0, first)], 0, 1));
    expect([heightAt(solid, 1.4, 2, 1.3), heightAt(solid, 1.5, 0.5, 1.3)]).toEqual(
      [0.5, 0.3].map((n) => expect.closeTo(n, 9)),
    );
  }
});

const CUBE = block([0, 0, 0], [1, 1, 1]);

test.each<[string, Face[]]>([
  ['1e-16 for some zeros', CUBE.map((face, k) => face.map((corner) => corner.map((value) => value || k * 1e-16)))],
  [
    'corners that differ in the sixth digit',
    CUBE.map((face, k) => face.map((corner) => corner.map((value) => value * (1 + (k % 2) * 1e-6)))),
  ],
  [
    'a corner in the middle of an edge',
    CUBE.map((face, k) => (k === 4 ? [face[0], [0.3, 0, 1], ...face.slice(1)] : face)),
  ],
  [
    'a triangle without area',
    [
      ...CUBE.map((face, k) => (k === 4 ? [[0.3, 0, 1], ...face.slice(1), face[0]] : face)),
      [
        [0, 0, 1],
        [1, 0, 1],
        [0.3, 0, 1],
      ],
    ],
  ],
])('a cube with %s is closed, and has its edges', async (_, faces) => {
  const solid = await solidOf(faces);
  expect(heightAt(solid, 0.2, -0.3, 1.4)).toBeCloseTo(0.5, 5);
  expect(solid.facesAt(0.6, 0, 1, 1e-3)).toHaveLength(2);
});

test('a gap that is wider than rounding is a hole', async () => {
  const lifted = CUBE.map((face, k) => (k === 4 ? face.map(([x, y]) => [x, y, 1.001]) : face));
  await expect(solidOf(lifted)).rejects.toThrow('is not closed: it has a hole at');
});

type Box = [low: number[], high: number[]];
const SLAB: Box = [
  [-2, -2, 0],
  [2, 2, 1],
];
const boxAt = (...sides: number[]): Box => [sides.slice(0, 3), sides.slice(3)];
const POST = boxAt(-0.5, -0.5, 1, 0.5, 0.5, 2);
const blocks = (boxes: Box[]): Face[] => boxes.flatMap((box) => block(...box));
const interleaved = (faces: Face[]): Face[] => [0, 1, 2].flatMap((rest) => faces.filter((_, k) => k % 3 === rest));

function distanceTo([low, high]: Box, point: number[]): number {
  return Math.hypot(...point.map((place, c) => Math.max(low[c] - place, 0, place - high[c])));
}

test.each<[string, Box[], ((faces: Face[]) => Face[])?]>([
  ['a post on a slab', [SLAB, POST]],
  ['a post through a slab', [SLAB, boxAt(-0.5, -0.5, -1, 0.5, 0.5, 2)]],
  ['a post that is turned inside out', [SLAB, POST], (faces) => [...faces.slice(0, 6), ...insideOut(faces.slice(6))]],
  [
    'a block apart that is turned inside out',
    [SLAB, boxAt(0, 0, 1.5, 1, 1, 2)],
    (faces) => [...insideOut(faces.slice(0, 6)), ...faces.slice(6)],
  ],
  ['blocks that share a face', [SLAB, boxAt(-2, -2, 1, 2, 2, 2)]],
  ['blocks that share a face, in any order', [SLAB, boxAt(-2, -2, 1, 2, 2, 2)], interleaved],
  ['blocks that share an edge, in any order', [boxAt(-2, -2, 0, 0, 0, 1), boxAt(0, 0, 0, 2, 2, 1)], interleaved],
  ['bars that cross, flush with each other', [boxAt(-2, -0.5, 0, 2, 0.5, 1), boxAt(-0.5, -2, 0, 0.5, 2, 1)]],
  ['a block that is there twice', [SLAB, SLAB]],
])('bodies in one file are their union: %s', async (_, boxes, change = (faces) => faces) => {
  const solid = await solidOf(change(blocks(boxes)));
  const random = randomSource(1);
  for (let k = 0; k < 200; k++) {
    const point: Triple = [random(-2.5, 2.5), random(-2.5, 2.5), random(-0.5, 2.5)];
    const distance = Math.min(...boxes.map((box) => distanceTo(box, point)));
    expect(Math.max(0, heightAt(solid, ...point))).toBeCloseTo(distance, 9);
  }
  expect(solid.names).toEqual(['solids[0]']);
});

test('a shell within a body that faces inwards is a cavity, even if the whole file is inside out', async () => {
  const hollow = [...block(...SLAB), ...insideOut(block([-1, -1, 0.2], [1, 1, 0.8]))];
  for (const faces of [hollow, insideOut(hollow)])
    expect(heightAt(await solidOf(faces), 0, 0, 0.4)).toBeCloseTo(0.2, 9);
});

test('a sheet without thickness is skipped, with a warning', async () => {
  const sheet = [0, 1, 1].map((x, k) => [x, k >> 1, 3]);
  const part = obj([...CUBE, sheet, [sheet[0], sheet[2], [0, 1, 3]], [[0, 1, 3], ...sheet.toReversed()].slice(0, 4)]);
  const { warnings } = await read({ solids: [{ shape: 'mesh', file: 'part', angle: 60 }], drops }, { part });
  expect([...warnings]).toEqual([expect.stringContaining('skips what has no thickness')]);
});

/** By 0.5 about x and then 0.3 about z. */
function tilted([x, y, z]: number[]): Triple {
  const [v, w] = [y * Math.cos(0.5) - z * Math.sin(0.5), y * Math.sin(0.5) + z * Math.cos(0.5)];
  return [x * Math.cos(0.3) - v * Math.sin(0.3), x * Math.sin(0.3) + v * Math.cos(0.3), w];
}

test('a post on a slab, tilted and written to six digits, has its edges and no slit', async () => {
  const solid = await solidOf(
    blocks([SLAB, POST]).map((face) => face.map(tilted)),
    6,
  );
  for (const edge of [
    [0.1, 0.5, 1],
    [0.5, 0.5, 1.4],
    [0.3, -2, 1],
  ])
    expect(solid.facesAt(...tilted(edge), 1e-3)).toHaveLength(2);
  expect(solid.facesAt(...tilted([0.1, 0.2, 1]), 0.1)).toEqual([]);
});

test('a drop across the seam of two blocks is a hemisphere, and one solid bears it', async () => {
  const part = obj(blocks([boxAt(-2, -2, -1, 0, 2, 0), boxAt(0, -1.5, -2, 2, 1.5, 0)]));
  const simulation = await Simulation.create(
    {
      solids: [{ shape: 'mesh', file: 'part', angle: 90 }],
      drops: [{ shape: 'sphere', center: [0.1, 0, 0], radius: 0.5 }],
    },
    { backend: 'cpu', loadFile: () => part },
  );
  const {
    status,
    forces,
    drops: [drop],
  } = await simulation.run();
  await simulation.dispose();
  expect([status, Object.keys(forces ?? {})]).toEqual(['equilibrium', ['solids[0]']]);
  expect(drop.wettedArea).toBeCloseTo(Math.PI / 4, 2);
});

test('a drop of two overlapping bodies holds the volume of their union', async () => {
  const part = obj(blocks([boxAt(0, 0, 0, 1, 1, 1), boxAt(0.5, 0, 0, 1.5, 1, 1)]));
  const { problem } = await read({ substrate: { angle: 90 }, drops: [{ shape: 'mesh', file: 'part' }] }, { part });
  expect((await startBodies(problem.drops, problem, 0)).map(({ volume }) => volume)).toEqual([expect.closeTo(1.5, 2)]);
});
