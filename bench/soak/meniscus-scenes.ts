// Seeded random scenes with pressures, baths and cells, of the kinds that people bring. Each comes with what statics says of
// it: the load on its solids, whether anything rests, and where there is a closed form its limit.

import type { Scene } from '../../src/node.js';
import { randomSource } from './scenes.js';

export interface Statics {
  /** The upward force on all solids at a pressure, beside the weight of the volume that the summary gives. Default none. */
  lift?: (pressure: number) => number;
  /** True where the pressure is past all that the liquid could bear. */
  unbearable?: boolean;
  /** The value of its limit. */
  exact?: number;
  /** About the width of its meniscus. */
  length: number;
}

export interface MeniscusCase extends Statics {
  kind: string;
  scene: Scene;
}

interface Dice {
  between(low: number, high: number): number;
  chance(share: number): boolean;
  /** The angle, or in a quarter of the scenes a pair with that as its advancing or its receding one. */
  held(angle: number, as: 'advancing' | 'receding'): number | object;
}

type Drawn = Statics & { scene: object };

const { PI, SQRT2, min } = Math;
const sin = (degrees: number): number => Math.sin((degrees * PI) / 180);
const cos = (degrees: number): number => sin(90 - degrees);
const ball = (center: number[], radius: number, more: object = {}): object => ({
  shape: 'sphere',
  center,
  radius,
  ...more,
});
const rod = (z: number, radius: number, length: number, more: object): object => ({
  shape: 'cylinder',
  center: [0, 0, z],
  radius,
  length,
  ...more,
});
const block = (center: number[], size: number[], more: object): object => ({ shape: 'box', center, size, ...more });
const bath = (level: number, above = false): object[] => [{ shape: 'bath', level, above }];
const weighted = (capillaryLength: number): object => ({ gravity: { capillaryLength } });

/** What is asked of liquid that gives way at the pressure `most`: a rest, a cycle, its limit, or too much. */
function asked({ between, chance }: Dice, most: number, least: number, isExact: boolean): Omit<Drawn, 'length'> {
  const at = (share: number): number => least + share * (most - least);
  const pressure = at(between(0.1, 0.5));
  if (chance(0.45))
    return { scene: { pressure, limit: { vary: 'pressure', to: at(3) } }, exact: isExact ? most : undefined };
  if (chance(0.3)) return { scene: { pressure, stages: [0.85, 0.05].map((share) => ({ pressure: at(share) })) } };
  if (isExact && chance(0.25)) return { scene: { pressure: most * between(1.2, 2) }, unbearable: true };
  return { scene: { pressure: at(between(0.2, 0.85)) } };
}

const joined = (scene: object, { scene: more, ...statics }: Omit<Drawn, 'length'>, rest: Statics): Drawn => ({
  scene: { ...scene, ...more },
  ...statics,
  ...rest,
});

/** An endless bath at level 0. `immersed` is the volume of solid below that. */
function dipped(solids: object[], capillary: number, immersed: number, length: number, dimension = 3): Drawn {
  return {
    scene: { dimension, solids, drops: bath(0), ...weighted(capillary) },
    lift: () => immersed / capillary ** 2,
    length: min(length, capillary),
  };
}

/** A bath that lies on posts as high as `top`, in a cell of that area. The posts and the floor bear all its pressure. */
function onPosts(dice: Dice, scene: object, top: number, area: number, most: number, isExact: boolean): Drawn {
  const capillary = dice.chance(0.2) ? dice.between(8, 20) : Infinity;
  const head = top / capillary ** 2;
  const question = asked(dice, most + head, head, isExact && head === 0);
  const liquid = { drops: bath(top, true), ...(head > 0 && weighted(capillary)) };
  return joined({ ...scene, ...liquid }, question, { lift: (pressure) => (head - pressure) * area, length: 0.5 });
}

const KINDS: Record<string, (dice: Dice) => Drawn> = {
  'fed pad'(dice) {
    const { between, chance, held } = dice;
    const [radius, inside, outside] = [between(0.2, 0.6), between(10, 35), between(70, 140)];
    const flat = chance(0.35);
    const pad = flat ? { shape: 'stripe', center: 0, width: 2 * radius } : { shape: 'disc', center: [0, 0], radius };
    const scene = {
      dimension: flat ? 2 : 3,
      substrate: { angle: held(outside, 'advancing'), patches: [{ ...pad, angle: inside }] },
      drops: [{ radius: radius * between(0.7, 1.05), angle: between(30, 130) }],
    };
    const pressureAt = (angle: number): number => ((flat ? 1 : 2) * sin(min(angle, 90))) / radius;
    return joined(scene, asked(dice, pressureAt(outside), pressureAt(inside), true), { length: radius });
  },

  'fed pads'({ between, chance }) {
    const [width, depth] = [between(0.5, 0.7), between(0.5, 0.9)];
    const angle = between(5, 15);
    const patches = [
      { shape: 'rectangle', center: [-0.6, 0], size: [width, depth], angle },
      { shape: 'disc', center: [0.5, 0], radius: between(0.25, 0.35), angle },
    ];
    const scene = {
      substrate: { angle: between(100, 140), patches },
      drops: patches.map(({ center }) => ({ center, radius: 0.25, angle: 70 })),
      pressure: between(2.4, 3.2),
      ...(chance(0.4) && { gravity: { capillaryLength: between(1, 2), tilt: between(0, 20) } }),
      ...(chance(0.5) && { limit: { vary: 'pressure', to: 20 } }),
    };
    return { scene, length: 0.3 };
  },

  needle(dice) {
    const { between, chance } = dice;
    const [radius, angle] = [between(0.2, 0.5), between(10, 30)];
    const [hangs, heavy] = [chance(0.5), chance(0.5)];
    const side = hangs ? -1 : 1;
    const scene = {
      solids: [rod(-side, radius, 2, { angle })],
      drops: [ball([0, 0, side * 0.4 * radius], 1.05 * radius)],
      ...(heavy && weighted(between(2, 4))),
    };
    return joined(scene, asked(dice, 2 / radius, (2 * sin(angle + 5)) / radius, !heavy), { length: radius });
  },

  bridge({ between, chance, held }) {
    const [gap, radius, angle] = [between(0.002, 0.02), between(0.8, 1.5), held(between(10, 40), 'receding')];
    const onWall = chance(0.5);
    const lower = onWall ? { substrate: { angle } } : {};
    const scene = {
      ...lower,
      solids: [ball([0, 0, radius + gap], radius, { angle }), ...(onWall ? [] : [ball([0, 0, -1], 1, { angle })])],
      drops: [ball([0, 0, 0], between(0.25, 0.55))],
      pressure: -between(2, 9),
      ...(chance(0.3) && weighted(between(1, 3))),
      ...(chance(0.3) && { stages: [{ pressure: -12 }, { pressure: -3 }] }),
    };
    return { scene, length: 0.3 };
  },

  valve(dice) {
    const { between, chance, held } = dice;
    const [radius, angle, flat] = [between(0.15, 0.4), between(30, 110), chance(0.5)];
    const wetting = { angle: held(angle, 'advancing') };
    const bore = flat ? block([0, -0.75], [2 * radius, 1.5], wetting) : rod(-0.75, radius, 1.5, wetting);
    const scene = {
      dimension: flat ? 2 : 3,
      substrate: wetting,
      solids: [{ ...bore, cut: true }],
      drops: bath(-between(0.01, 0.3)),
    };
    const pressureAt = (bulge: number): number => ((flat ? 1 : 2) * sin(min(bulge, 90))) / radius;
    return joined(scene, asked(dice, pressureAt(angle), pressureAt(angle - 90), true), { length: radius });
  },

  'round posts'(dice) {
    const [radius, angle, top] = [dice.between(0.12, 0.35), dice.between(105, 140), dice.between(1.2, 2.5)];
    const quarter = dice.chance(0.5);
    const scene = {
      cell: quarter ? { center: [0.25, 0.25], size: [0.5, 0.5] } : { size: [1, 1] },
      substrate: { angle },
      solids: [rod(top / 2, radius, top, { angle: dice.held(angle, 'advancing') })],
    };
    const most = (-2 * PI * radius * cos(angle)) / (1 - PI * radius ** 2);
    return onPosts(dice, scene, top, quarter ? 0.25 : 1, most, true);
  },

  'square posts'(dice) {
    const [side, angle, top] = [dice.between(0.25, 0.6), dice.between(105, 130), dice.between(1.2, 2)];
    const [flat, depth] = [dice.chance(0.4), dice.between(1, 1.3)];
    const wetting = { angle: dice.held(angle, 'advancing') };
    const scene = {
      dimension: flat ? 2 : 3,
      cell: { size: flat ? [1] : [1, depth] },
      substrate: { angle },
      solids: [flat ? block([0, top / 2], [side, top], wetting) : block([0, 0, top / 2], [side, side, top], wetting)],
    };
    const most = flat ? (-2 * cos(angle)) / (1 - side) : (-4 * side * cos(angle)) / (depth - side ** 2);
    return onPosts(dice, scene, top, flat ? 1 : depth, most, flat);
  },

  throat({ between, chance, held }) {
    const [pitch, angle] = [between(2.02, 2.4), held(between(20, 70), 'receding')];
    const [flat, square] = [chance(0.3), chance(0.5)];
    const size = flat ? [pitch / 2] : [pitch / 2, square ? pitch / 2 : (pitch * Math.sqrt(3)) / 2];
    const solids = flat
      ? [{ shape: 'circle', center: [0, 0], radius: 1, angle }]
      : [ball([0, 0, 0], 1, { angle }), ...(square ? [] : [ball([...size, 0], 1, { angle })])];
    const scene = {
      dimension: flat ? 2 : 3,
      cell: { center: size.map((side) => side / 2), size },
      solids,
      drops: bath(between(0.3, 0.9)),
      pressure: -between(0, 1),
      ...(chance(0.6) && { limit: { vary: 'pressure', to: -200 } }),
    };
    return { scene, lift: (pressure) => pressure * size.reduce((a, b) => a * b), length: 0.5 };
  },

  'drop in a cell'({ between, chance, held }) {
    const [angle, arm, half] = [between(70, 130), between(0.15, 0.3), chance(0.4)];
    const patches = [
      [2, arm],
      [arm, 2],
    ].map((size) => ({ shape: 'rectangle', center: [0, 0], size, angle: angle - between(20, 40) }));
    const scene = {
      cell: half ? { center: [0, 1], size: [4, 2] } : { center: [1, 1], size: [2, 2] },
      substrate: { angle: held(angle, 'advancing'), patches: chance(0.7) ? patches : [] },
      drops: [{ radius: between(0.35, 0.6), angle: between(70, 120) }],
      ...(chance(0.3) && weighted(between(0.5, 1.5))),
    };
    return { scene, length: 0.3 };
  },

  'bridge in a cell'({ between, chance, held }) {
    const [gap, radius] = [between(0.2, 0.5), between(0.3, 0.45)];
    const scene = {
      cell: { center: [0.5, 0.5], size: [1, 1] },
      substrate: { angle: between(110, 130), patches: [{ shape: 'disc', center: [0, 0], radius, angle: 15 }] },
      cover: { gap, angle: held(between(60, 110), 'advancing') },
      drops: [{ shape: 'column', center: [0, 0], radius }],
      ...(chance(0.5) && { stages: [{ gap: 0.8 * gap }] }),
    };
    return { scene, length: 0.3 };
  },

  'fed pad in a cell'(dice) {
    const { between, chance } = dice;
    const [radius, inside, outside] = [between(0.25, 0.45), between(10, 35), between(80, 130)];
    const square = chance(0.4);
    const pad = square ? { shape: 'rectangle', size: [2 * radius, 2 * radius] } : { shape: 'disc', radius };
    const scene = {
      cell: { center: [1, 1], size: [2, 2] },
      substrate: { angle: outside, patches: [{ ...pad, center: [0, 0], angle: inside }] },
      drops: [{ radius, angle: between(40, 100) }],
    };
    const pressureAt = (angle: number): number => (2 * sin(min(angle, 90))) / radius;
    const question = asked(dice, pressureAt(outside) / (square ? 1.25 : 1), pressureAt(inside), false);
    return joined(scene, { ...question, exact: square ? undefined : pressureAt(outside) }, { length: radius });
  },

  fibre({ between, chance, held }) {
    const [radius, capillary, angle] = [between(0.03, 0.6), between(0.6, 1.5), held(between(15, 150), 'advancing')];
    if (chance(0.6)) return dipped([rod(0, radius, 6, { angle })], capillary, 3 * PI * radius ** 2, radius);
    const apart = radius + between(0.05, 0.5);
    const pair = [-apart, apart].map((x) => rod(0, radius, 6, { angle, center: [x, 0, 0] }));
    return dipped(pair, capillary, 6 * PI * radius ** 2, radius);
  },

  plate({ between, chance, held }) {
    const [thickness, width, depth] = [between(0.1, 0.5), between(1, 3), between(0.2, 1.5)];
    const [capillary, angle] = [between(0.6, 1.5), held(between(10, 130), 'advancing')];
    const middle = 2 - depth;
    if (chance(0.5))
      return dipped([block([0, 0, middle], [width, thickness, 4], { angle })], capillary, width * thickness * depth, 1);
    const places = chance(0.5) ? [0] : [0, thickness + between(0.8, 2)];
    const plates = places.map((x) => block([x, middle], [thickness, 4], { angle }));
    return dipped(plates, capillary, places.length * thickness * depth, 1, 2);
  },

  'sphere in a bath'({ between, held }) {
    const [radius, capillary] = [between(0.3, 1.2), between(0.7, 2)];
    const depth = radius * between(0.4, 1.5);
    const solids = [ball([0, 0, radius - depth], radius, { angle: held(between(40, 130), 'advancing') })];
    return dipped(solids, capillary, PI * depth ** 2 * (radius - depth / 3), radius);
  },

  tube({ between, held }) {
    const [bore, wall, angle] = [between(0.4, 1), between(0.1, 0.3), held(between(20, 105), 'advancing')];
    const solids = [rod(2, bore + wall, 9, { angle }), rod(2, bore, 10, { angle, cut: true })];
    return dipped(solids, between(0.7, 1), 2.5 * PI * ((bore + wall) ** 2 - bore ** 2), bore);
  },

  vessel({ between, chance, held }) {
    const [radius, capillary, level] = [between(0.5, 2), between(0.5, 1.5), -between(1.5, 2)];
    const wetting = { angle: held(between(50, 120), 'advancing') };
    const square = chance(0.4);
    const well = square ? block([0, 0, -2], [radius * SQRT2, radius * SQRT2, 4], wetting) : rod(-2, radius, 4, wetting);
    const scene = { substrate: wetting, solids: [{ ...well, cut: true }], drops: bath(level), ...weighted(capillary) };
    const held0 = (square ? 2 : PI) * radius ** 2 * (4 + level);
    return { scene, lift: () => -held0 / capillary ** 2, length: min(radius, capillary) };
  },

  'electrode pad'({ between }) {
    const [radius, outside] = [between(0.25, 0.45), between(110, 130)];
    const scene = {
      unit: 'mm',
      liquid: { surfaceTension: '72 mN/m' },
      substrate: {
        angle: outside,
        dielectric: { thickness: '1 um', permittivity: 3 },
        patches: [{ shape: 'disc', center: [0, 0], radius, angle: outside, name: 'pad' }],
      },
      voltages: { pad: between(82, 86) },
      drops: [{ radius, angle: between(50, 90) }],
      pressure: `${(144 / radius) * between(0.8, 0.95)} Pa`,
      limit: { vary: 'pressure', to: '2 kPa' },
    };
    return { scene, exact: 2 / radius, length: radius };
  },
};

export const MENISCUS_KINDS = Object.keys(KINDS);

export function meniscusCase(seed: number): MeniscusCase {
  const random = randomSource(seed + 5000);
  const between = (low: number, high: number): number => Math.round(1000 * random(low, high)) / 1000;
  const chance = (share: number): boolean => random(0, 1) < share;
  const hysteretic = chance(0.25);
  const held: Dice['held'] = (angle, as) => {
    if (!hysteretic) return angle;
    const range = between(5, min(25, angle / 2));
    return as === 'advancing'
      ? { advancing: angle, receding: angle - range }
      : { advancing: angle + range, receding: angle };
  };
  const kind = MENISCUS_KINDS[seed % MENISCUS_KINDS.length];
  const { scene, ...statics } = KINDS[kind]({ between, chance, held });
  return { kind, scene: scene as Scene, ...statics };
}
