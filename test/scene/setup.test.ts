import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { sceneFiles } from '../../src/scene/files.js';
import { sceneJsonSchema } from '../../src/scene/json-schema.js';
import type { StartShape } from '../../src/solve/problem.js';
import { read } from './read.js';

const substrate = { angle: 60 };
const drops = [{ center: [0, 0], radius: 0.3 }];
const water = { surfaceTension: '72 mN/m', density: '1 g/cm³' };

async function ball(drop: object, dimension = 3): Promise<number[]> {
  const [shape] = (await read({ dimension, substrate, drops: [drop] })).problem.drops;
  return shape.kind === 'ball' ? [...shape.center, shape.radius] : [];
}
const near = (values: number[]): unknown[] => values.map((value) => expect.closeTo(value, 12));

test('what a scene leaves out takes its default', async () => {
  const { problem, unit } = await read({ substrate, drops });
  expect(unit).toBeNull();
  expect(problem).toMatchObject({
    dimension: 3,
    drops: [{ kind: 'ball', center: [0, 0, 0], radius: 0.3 }],
    conserve: 'each',
    timeStep: null,
    wall: 'wedge',
    tolerance: 0.01,
    estimate: true,
    stop: 'equilibrium',
    gravity: null,
    ramp: null,
  });
});

test('a cap has the base radius or the volume that it was given, with its angle through the liquid', async () => {
  expect(await ball({ center: [1, 2], radius: 1, angle: 30 })).toEqual(near([1, 2, -Math.sqrt(3), 2]));
  expect(await ball({ volume: (9 * Math.PI) / 8, angle: '120°' })).toEqual(near([0, 0, 0.5, 1]));
  expect(await ball({ volume: (4 * Math.PI) / 3, angle: 180 })).toEqual(near([0, 0, 1, 1]));
  expect(await ball({ center: 3, volume: Math.PI / 4 - 0.5, angle: 45 }, 2)).toEqual(near([3, 0, -Math.SQRT1_2, 1]));
  expect(await ball({ shape: 'circle', center: [1, 2], volume: Math.PI }, 2)).toEqual(near([1, 0, 2, 1]));
});

test('an array of drops starts at its first and runs towards +x and +y', async () => {
  const { problem } = await read({
    substrate,
    drops: [{ center: [1, 1], radius: 0.3, repeat: { pitch: 2, count: [2, 2] } }],
  });
  const centres = problem.drops.map((shape: StartShape) => shape.kind === 'ball' && shape.center.join());
  expect(centres).toEqual(['1,1,0', '1,3,0', '3,1,0', '3,3,0']);
});

test('quantities with units come out in the unit of the scene', async () => {
  const { problem, unit, surfaceTension } = await read({
    unit: 'µm',
    liquid: water,
    substrate,
    drops: [{ center: ['0.3 mm', 7], radius: '50μm' }],
    method: { timeStep: '1e-6 mm^2' },
    gravity: { tilt: '30 deg' },
    ramp: { volume: ['2 nL', '3 PL', '1 µl', '5 um3', 9] },
  });
  expect([unit, surfaceTension, problem.timeStep]).toEqual(['um', 0.072, 1]);
  expect(problem.drops).toEqual([{ kind: 'ball', center: [300, 7, 0], radius: 50 }]);
  expect(problem.ramp).toEqual([2e6, 3e3, 1e9, 5, 9]);
  // Water's capillary length is 2.71 mm.
  expect(problem.gravity).toEqual({ capillaryLength: expect.closeTo(2709.6, 1), tilt: 30 });
});

test('a scene with units throughout and no unit of its own is in metres', async () => {
  const { problem, unit } = await read({ substrate, drops: [{ center: [0, 0], radius: '50 um' }] });
  expect([unit, problem.drops[0]]).toEqual(['m', { kind: 'ball', center: [0, 0, 0], radius: 5e-5 }]);
});

test('a gradient may leave the range of angles where there is no liquid', async () => {
  const { problem, formulas } = await read({ substrate: { angle: '90 - 40*x' }, drops });
  expect(formulas.strayed).toBe(false);
  expect(problem.solid.flatWall.mean.cosineAt(10, 0)).toBe(1);
  expect(formulas.strayed).toBe(true);
});

const patch = (keys: object): object => ({ substrate: { angle: 60, patches: [{ angle: 30, ...keys }] } });
const drop = (keys: object, dimension = 3): object => ({ dimension, drops: [keys] });
const bowTie = [
  [0, 0],
  [1, 1],
  [1, 0],
  [0, 2],
];

test.each<[object, string]>([
  [{ substrate: { angle: 200 } }, 'substrate.angle: must be from 0 to 180 degrees, not 200'],
  [{ substrate: { angle: '-1' } }, 'substrate.angle: must be from 0 to 180 degrees, not -1'],
  [{ substrate: { angle: '100 + 100' } }, 'substrate.angle: must be from 0 to 180 degrees, not 200'],
  [
    { substrate: { angle: '90 + 400*x' } },
    'substrate.angle: must be from 0 to 180 degrees, but is 210 under the liquid at (0.3, 0)',
  ],
  [{ substrate: { angle: '60 + sqrt(x)' } }, 'but is NaN under the liquid'],
  [{ substrate: { angle: 'process.exit(0)' } }, 'substrate.angle: in the formula'],
  [{ substrate: { angle: true } }, 'substrate.angle: must be a number or text, not true'],
  [{ substrate: {} }, 'substrate.angle: is missing'],
  [{ substrate: undefined }, 'drops[0]: a cap needs a substrate'],
  [{ metod: {} }, 'metod: is not a known key here. Did you mean "method"?'],
  [{ method: { timeStep: 0 } }, 'method.timeStep: must be greater than 0, not 0'],
  [{ method: { tolerance: 2 } }, 'method.tolerance: must be at most 0.5'],
  [{ formatVersion: 2 }, 'needs a newer sessile'],
  [{ dimension: 4 }, 'dimension: must be 2 or 3, not 4'],
  [{ drops: [] }, 'drops: has 0 entries'],
  [{ drops: new Array(100_001).fill(drops[0]) }, 'drops: has 100001 entries, and the limit is 100000'],
  [drop({ radius: 1, repeat: { pitch: 3, count: [1e9, 1e9] } }), 'and the limit is 100000'],
  [drop({ radius: 1, repeat: { pitch: 3 } }), 'drops[0].repeat.count: is missing'],
  [drop({ radius: -1 }), 'drops[0].radius: must be greater than 0, not -1'],
  [drop({ radius: '-1 mm' }), 'drops[0].radius: must be greater than 0'],
  [drop({ radius: 1e200 }), 'drops[0].radius: 1e+200 is too large'],
  [drop({ radius: '2 nL' }), 'drops[0].radius: "nL" is not a unit that fits here'],
  [drop({ radius: '0,3 mm' }), 'has a comma'],
  [drop({ radius: '3 mm', center: [1, 0] }), 'drops[0].center[0]: has no unit, but drops[0].radius has one'],
  [drop({ volume: '2 nL' }, 2), 'mm^2'],
  [drop({}), 'drops[0]: needs a radius or a volume'],
  [drop({ radius: 1, volume: 1 }), 'both a radius and a volume'],
  [drop({ radius: 1, angle: 0 }), 'drops[0].angle: a cap at 0 degrees'],
  [drop({ radius: 1, angle: 180 }), 'drops[0].angle: a cap at 180 degrees'],
  [drop({ radius: 1, center: [0] }), 'drops[0].center: must be [x, y] in 3D'],
  [drop({ radius: 1, center: [0, 0, 0] }, 2), 'drops[0].center: must be [x, z] in 2D'],
  [drop({ radius: 1, center: [1e12, 0] }), 'radii from the origin'],
  [drop({ shape: 'sphere', center: [0, 0, -1], radius: 1 }), 'drops[0]: has no liquid above the wall'],
  [drop({ shape: 'polygon', points: bowTie }), '"polygon" needs dimension 2'],
  [drop({ shape: 'polygon', points: bowTie }, 2), 'drops[0].points: the outline crosses itself'],
  [
    drop(
      {
        shape: 'polygon',
        points: [
          [0, 0],
          [1, 1],
          [2, 2],
        ],
      },
      2,
    ),
    'encloses no area',
  ],
  [patch({ shape: 'rectangle', size: [1, -1] }), 'substrate.patches[0].size[1]: must be greater than 0'],
  [patch({ shape: 'rectangle', size: [1] }), 'size: must be [width, height] in 3D'],
  [patch({ shape: 'stripe', width: 1 }), 'axis: is missing'],
  [{ ...patch({ shape: 'stripe', axis: 'y', width: 1 }), ...drop({ radius: 1 }, 2) }, 'axis: must be "x" in 2D'],
  [patch({ shape: 'disc', radius: 1, repeat: { pitch: 1e-6 } }), 'copies overlap'],
  [patch({ shape: 'disc', radius: 1, repeat: { pitch: 3, count: 2.5 } }), 'must be a whole number'],
  [{ ramp: { volume: [1] }, conserve: 'none' }, 'ramp: sets the volume'],
  [{ ramp: { volume: [1] }, stop: { time: 1 } }, 'cannot go with stop.time'],
  [{ gravity: { tilt: 10 } }, 'gravity.capillaryLength: is missing'],
  [{ unit: 'mm', liquid: water, gravity: { capillaryLength: 1 } }, 'also follows from liquid.density'],
  [{ unit: 'mm', liquid: { surfaceTension: 72 } }, 'liquid.surfaceTension: needs a unit'],
  [{ liquid: water }, 'has no unit, but liquid.surfaceTension has one'],
])('a scene that makes no sense is refused by key (%#)', async (keys, message) => {
  const error = await read({ substrate, drops, ...keys }).catch((thrown: unknown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect((error as Error).message).toContain(message);
});

test('a scene lists the files that it needs', () => {
  const image = { file: 'a.png', size: [1, 1], black: 0, white: 90 };
  const mesh = { shape: 'mesh', file: 'b.stl' } as const;
  const scene = { substrate: { angle: 60, image }, drops: [mesh, mesh, { shape: 'result', file: 'out/' } as const] };
  expect(sceneFiles(scene)).toEqual(['a.png', 'b.stl', 'out/state.json']);
});

test('the JSON Schema gives an editor the keys, their choices and their notes', () => {
  expect(sceneJsonSchema()).toMatchObject({
    required: ['drops'],
    additionalProperties: false,
    properties: { conserve: { enum: ['each', 'total', 'none'], description: expect.stringContaining('volume') } },
  });
});
