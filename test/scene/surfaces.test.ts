import { describe, expect, test } from 'vitest';
import { Simulation } from '../../src/node.js';
import type { Scene } from '../../src/scene/schema.js';
import { read } from './read.js';

const degreesOf = (cosine: number) => (Math.acos(cosine) * 180) / Math.PI;
const cos = (degrees: number) => Math.cos((degrees * Math.PI) / 180);
const drops = [{ radius: 0.3 }];
const PAIR = { advancing: 118, receding: 108 };

const CHIP = {
  unit: 'mm',
  liquid: { surfaceTension: '72 mN/m' },
  substrate: {
    angle: 118,
    dielectric: { thickness: '1 um', permittivity: 3, saturation: 60 },
    patches: [
      { shape: 'disc', radius: 1, angle: PAIR, name: 'pad' },
      { shape: 'disc', center: [3, 0], radius: 1, angle: { advancing: '110 + x', receding: 50 }, name: 2 },
    ],
  },
  drops,
};
/** 8.854e-12 · 3 · 60² / (2 · 0.072 · 1e-6), by hand. */
const RISE_AT_60_V = 0.664064;

async function solidOf(scene: unknown, files = {}) {
  return (await read(scene, files)).problem.solid;
}

function anglesAt({ flatWall }: Awaited<ReturnType<typeof solidOf>>, x: number) {
  return [flatWall.advancing, flatWall.receding].map((pattern) => +degreesOf(pattern.cosineAt(x, 0)).toFixed(3));
}

describe('advancing and receding angles', () => {
  test('stand on the ground, in patches, in formulas and in masks', async () => {
    const substrate = {
      angle: { advancing: '100 + x', receding: '80°' },
      image: { file: 'mask', size: [2, 2], black: { advancing: 50, receding: 20 }, white: 90 },
      patches: [{ shape: 'disc', center: [3, 0], radius: 1, angle: PAIR }],
    };
    const solid = await solidOf({ substrate, drops }, { mask: { width: 2, height: 1, data: Uint8Array.of(0, 255) } });
    expect([-5, -0.5, 0.5, 3].map((x) => anglesAt(solid, x))).toEqual([
      [95, 80],
      [50, 20],
      [90, 90],
      [118, 108],
    ]);
    expect(solid.flatWall.mean.cosineAt(-5, 0)).toBeCloseTo((cos(95) + cos(80)) / 2, 12);
    expect(solid.flatWall.mean.cosineAt(-0.5, 0)).toBeCloseTo((cos(50) + cos(20)) / 2, 12);
  });

  test("may be formulas in a mask's black and white, whose greys mix their cosines", async () => {
    const image = { file: 'mask', size: [3, 2], black: { advancing: '50 + 10*x', receding: 20 }, white: '100 - 10*x' };
    const mask = { width: 3, height: 1, data: Uint8Array.of(0, 51, 255) };
    const solid = await solidOf({ substrate: { angle: 90, image }, drops }, { mask });
    expect([-1, 1].map((x) => anglesAt(solid, x))).toEqual([
      [40, 20],
      [90, 90],
    ]);
    const { advancing } = solid.flatWall;
    expect(advancing.cosineAt(0.2, 0)).toBeCloseTo(0.8 * cos(52) + 0.2 * cos(98), 9);
    expect(advancing.average({ x: 0.19, y: 0, cell: 0.02, nx: 1, ny: 1 })[0]).toBeCloseTo(
      advancing.cosineAt(0.2, 0),
      5,
    );
    const crossed = { ...image, black: { advancing: '10 + x', receding: 20 } };
    await expect(solidOf({ substrate: { angle: 90, image: crossed }, drops }, { mask })).rejects.toThrow(
      /substrate\.image\.black\.receding: must not be above/,
    );
  });

  test('are one pattern where they are equal', async () => {
    const { flatWall } = await solidOf({ substrate: { angle: { advancing: 70, receding: 70 } }, drops });
    expect(flatWall.advancing).toBe(flatWall.receding);
  });

  test('keep their order where formulas cross away from the liquid', async () => {
    const solid = await solidOf({ substrate: { angle: { advancing: '100 - 10*x', receding: 80 } }, drops });
    expect(anglesAt(solid, 5)).toEqual([50, 50]);
  });
});

describe('a voltage', () => {
  test('adds the Young–Lippmann term to both cosines of its electrode, whatever its sign', async () => {
    const solid = await solidOf({ ...CHIP, voltages: { pad: '-0.06 kV' } });
    expect(solid.flatWall.advancing.cosineAt(0, 0)).toBeCloseTo(cos(118) + RISE_AT_60_V, 5);
    expect(solid.flatWall.receding.cosineAt(0, 0)).toBeCloseTo(cos(108) + RISE_AT_60_V, 5);
    expect([1.5, 3].map((x) => anglesAt(solid, x))).toEqual([
      [118, 118],
      [113, 50],
    ]);
  });

  test('takes no angle below saturation, and raises none to it', async () => {
    const solid = (await solidOf(CHIP)).with({ voltages: { pad: 500 } }).with({ voltages: { 2: 500 } });
    expect([0, 3].map((x) => anglesAt(solid, x))).toEqual([
      [60, 60],
      [60, 50],
    ]);
  });

  test('that was switched while running outlasts a new substrate and a checkpoint', async () => {
    const scene = CHIP as Scene;
    const first = await Simulation.create(scene, { backend: 'cpu' });
    await first.change({ voltages: { pad: 60 } });
    await first.change({ substrate: { ...scene.substrate, angle: 100 } });
    await expect(first.change({ voltages: { pads: 1 } })).rejects.toThrow('is not an electrode');
    const checkpoint = JSON.parse(JSON.stringify(first.checkpoint()));
    const second = await Simulation.create(scene, { backend: 'cpu', checkpoint });
    for (const simulation of [first, second]) {
      expect(simulation.pattern.cosineAt(0, 0)).toBeCloseTo((cos(118) + cos(108)) / 2 + RISE_AT_60_V, 5);
      expect(simulation.pattern.cosineAt(1.5, 0)).toBeCloseTo(cos(100), 12);
      await simulation.dispose();
    }
  });
});

test('stages and a limit are read in the unit of the scene', async () => {
  const { problem } = await read({
    ...CHIP,
    gravity: { capillaryLength: 2.7 },
    stages: [{}, { volume: '500 nL', tilt: '-10°' }, { voltages: { pad: '40 V' } }],
    limit: { vary: 'volume', to: '0.03 mL' },
  });
  expect(problem.stages).toEqual([{}, { volume: 0.5, tilt: -10 }, { voltages: { pad: 40 } }]);
  expect(problem.limit).toEqual({ vary: 'volume', to: 30 });
});

const PLAIN = { substrate: { angle: 90 }, drops };
const { dielectric, ...bare } = CHIP.substrate;

test.each([
  [{ substrate: { angle: { advancing: 60, receding: 100 } } }, 'substrate.angle.receding: must not be above'],
  [
    { substrate: { angle: { advancing: '90 - 90*x', receding: 80 } } },
    /receding: must not be above .* under the liquid/,
  ],
  [{ substrate: { angle: { advancing: 60 } } }, 'substrate.angle.receding: is missing'],
  [{ substrate: { angle: { advancing: 190, receding: 5 } } }, 'substrate.angle.advancing: must be from 0 to 180'],
  [{ substrate: { angle: { advancing: 90, receeding: 5 } } }, 'Did you mean "receding"?'],
  [{ ...CHIP, voltages: { left: 5 } }, 'voltages.left: is not an electrode. Choose from: "pad", "2".'],
  [{ ...CHIP, stages: [{ voltages: { constructor: 5 } }] }, 'stages[0].voltages.constructor: is not an electrode'],
  [{ ...CHIP, voltages: { pad: '5 mm' } }, 'voltages.pad: "mm" is not a unit that fits here'],
  [{ ...CHIP, substrate: bare, voltages: { pad: 5 } }, 'voltages.pad: has no effect without substrate.dielectric'],
  [{ ...CHIP, liquid: null }, 'substrate.dielectric: needs liquid.surfaceTension'],
  [{ stages: [{}], ramp: { volume: [1] } }, 'stages: cannot go with ramp'],
  [{ stages: [{}], stop: { time: 1 } }, 'stages: relaxes to rest at each stage, so it cannot go with stop.time'],
  [{ stages: [{}, { tilt: 5 }] }, 'stages[1].tilt: a tilt needs gravity'],
  [{ stages: [{ volume: 1 }], conserve: 'none' }, 'stages[0].volume: a volume is not kept'],
  [{ limit: { vary: 'gap', to: 1 } }, 'limit.vary: a gap needs a cover'],
  [{ limit: { vary: 'volume', to: -1 } }, 'limit.to: must be greater than 0'],
  [{ limit: { vary: 'tilt', to: 200 }, gravity: { capillaryLength: 1 } }, 'limit.to: must be from -180 to 180'],
])('bad input is refused by its key (%#)', async (keys, message) => {
  await expect(read({ ...PLAIN, ...keys })).rejects.toThrow(message);
});
