// Seeded scenes with solids that move: posed in stages, drawn to a limit, or free under a load and their weight.

import type { Scene } from '../../src/node.js';
import { randomSource } from './scenes.js';

/** The one solid of a scene that moves. Its vectors are [x, y, z] in 2D too, and its load is over the surface tension. */
export interface Mover {
  name: string;
  /** A `cover` is all that lies above its center. A cylinder's `size` is [diameter, diameter, length]. */
  shape: 'sphere' | 'box' | 'cylinder' | 'cover';
  center: number[];
  size: number[];
  free?: string[];
  load?: number[];
  density?: number;
}

export interface MovingCase {
  kind: string;
  scene: Scene;
  mover: Mover;
  /** The weight of a unit volume of the liquid, over the surface tension. */
  heaviness: number;
}

interface Draft {
  mover: Mover;
  /** The mover's other keys. */
  paint: object;
  scene: { solids?: object[]; [key: string]: unknown };
  capillaryLength?: number;
}

/** In N/m and m/s². A third of the 3D scenes have these units, with lengths in millimetres. */
const [TENSION, GRAVITY] = [0.4, 9.80665];

function toolsFor(seed: number) {
  const random = randomSource(seed + 7000);
  const in2D = seed % 2 === 0;
  const between = (low: number, high: number): number => Math.round(1000 * random(low, high)) / 1000;
  const inSpace = (x: number, y: number, z: number): number[] => (in2D ? [x, z] : [x, y, z]);
  const onWall = (x: number, y: number): number[] => (in2D ? [x] : [x, y]);
  const chance = (share: number): boolean => random(0, 1) < share;
  return {
    in2D,
    between,
    chance,
    inSpace,
    onWall,
    /** Half of them have two angles. */
    angle: (low: number, high: number): number | object => {
      const [middle, half] = [between(low, high), between(4, 12)];
      return chance(0.5) ? middle : { advancing: middle + half, receding: middle - half };
    },
    turn: (most: number): number | number[] =>
      in2D ? between(-most, most) : [between(-most, most), between(-most, most), between(-3 * most, 3 * most)],
    ball: (x: number, y: number, z: number, radius: number): object => ({
      shape: 'sphere',
      center: inSpace(x, y, z),
      radius,
    }),
    pad: (x: number, y: number, radius: number, angle: number): object => ({
      shape: 'disc',
      center: onWall(x, y),
      radius,
      angle,
    }),
    /** The pull of a contact line around a disc. */
    pull: (radius: number): number => (in2D ? 2 : 2 * Math.PI * radius),
    motions: (...all: string[]): string[] => all.filter((motion) => !in2D || ['x', 'z', 'ry'].includes(motion)),
  };
}

type Tools = ReturnType<typeof toolsFor>;

const sphere = (name: string, z: number, radius: number): Mover => ({
  name,
  shape: 'sphere',
  center: [0, 0, z],
  size: [2 * radius, 2 * radius, 2 * radius],
});
const slab = (name: string, bottom: number, size: number[]): Mover => ({
  name,
  shape: 'box',
  center: [0, 0, bottom + size[2] / 2],
  size,
});

/** A part on unequal joints, whose pads on the board are a little out of place. */
function jointed({ in2D, between, ball, pad, pull, chance }: Tools, free: string[]): Draft {
  const [radius, pitch] = [between(0.15, 0.25), between(0.9, 1.2)];
  const gap = radius * between(1.1, 1.5);
  const [dx, dy] = [0, 1].map((c) => (free.includes('x') && !(in2D && c) ? between(-0.2, 0.2) * radius : 0));
  const columns = chance(0.3) ? [-1, 0, 1] : [-0.5, 0.5];
  const places = columns.flatMap((x) => (in2D ? [0] : [-0.5, 0.5]).map((y) => [x * pitch, y * pitch]));
  const [wets, mask] = [between(15, 40), between(145, 165)];
  const size = [columns.length * pitch, 2 * pitch, between(0.2, 0.5)];
  return {
    mover: {
      ...slab('chip', gap, size),
      free,
      load: [0, 0, -places.length * pull(radius) * between(0, 0.15)],
      density: between(0.3, 1),
    },
    paint: { angle: mask, patches: places.map(([x, y]) => pad(x, y, radius, wets)) },
    scene: {
      substrate: { angle: mask, patches: places.map(([x, y]) => pad(x + dx, y + dy, radius, wets)) },
      drops: places.map(([x, y]) =>
        ball(x + dx / 2, y + dy / 2, gap / 2, Math.hypot(radius, gap / 2) * between(0.95, 1.05)),
      ),
    },
    capillaryLength: between(2, 3),
  };
}

const KINDS: Record<string, (tools: Tools) => Draft> = {
  grains: ({ in2D, between, inSpace, ball, chance }) => {
    const [radius, gap, angle] = [between(0.6, 1.4), between(0.03, 0.08), between(20, 60)];
    const side = chance(0.5) ? between(-0.5, 0.5) : 0;
    return {
      mover: sphere('grain', radius + gap / 2, radius),
      paint: { angle: angle + between(-10, 10) },
      scene: {
        solids: [{ ...ball(0, 0, -1 - gap / 2, 1), angle }],
        drops: [ball(0, 0, 0, between(0.25, 0.45))],
        limit: { vary: 'offset', solid: 'grain', to: inSpace(side, 0, in2D ? 1.5 : 1) },
      },
    };
  },
  probe: ({ between, inSpace, angle, turn }) => {
    const radius = between(0.25, 0.45);
    const [dip, side] = [between(0.05, 0.15), between(-0.3, 0.3)];
    const pose = (x: number, z: number, more = {}): object => ({
      poses: { probe: { offset: inSpace(x, 0, z), ...more } },
    });
    return {
      mover: sphere('probe', 0.55 + radius, radius),
      paint: { angle: angle(50, 110) },
      scene: {
        substrate: { angle: angle(70, 110) },
        drops: [{ radius: between(0.7, 0.85) }],
        stages: [pose(0, -dip), pose(side, -dip, { rotation: turn(10) }), pose(side, between(0, 0.15))],
      },
    };
  },
  sheared: ({ between, inSpace, angle, turn, ball }) => {
    const gap = between(0.25, 0.4);
    const offset = inSpace(between(-0.3, 0.3), between(-0.2, 0.2), gap * between(-0.2, 0.25));
    return {
      mover: slab('lid', gap, [4, 4, 0.5]),
      paint: { angle: { advancing: between(95, 115), receding: between(60, 75) } },
      scene: {
        substrate: { angle: angle(70, 110) },
        drops: [ball(0, 0, gap / 2, between(0.4, 0.6))],
        stages: [{ poses: { lid: { offset } } }, { poses: { lid: { offset, rotation: turn(2) } } }],
      },
    };
  },
  pin: ({ in2D, between, inSpace, angle, ball, chance }) => {
    const [radius, gap] = [between(0.2, 0.35), between(0.15, 0.25)];
    const until = chance(0.4) ? { until: 'slips' } : {};
    return {
      mover: { ...slab('pin', gap, [2 * radius, 2 * radius, 1.5]), shape: in2D ? 'box' : 'cylinder' },
      paint: { angle: between(30, 60) },
      scene: {
        substrate: { angle: angle(40, 80) },
        drops: [ball(0, 0, gap / 2, radius * between(0.95, 1.1))],
        limit: { vary: 'offset', solid: 'pin', to: inSpace(between(-0.3, 0.3), 0, 1.5), ...until },
      },
    };
  },
  'loaded cover': ({ between, onWall, pull, chance }) => {
    const [gap, radius, count] = [between(0.2, 0.35), between(0.3, 0.5), Math.floor(between(1, 3.99))];
    const drops = Array.from({ length: count }, (_, i) => ({
      shape: 'column',
      center: onWall(2.6 * i, between(-0.3, 0.3)),
      radius: radius * between(0.85, 1.1),
    }));
    return {
      mover: {
        name: 'cover',
        shape: 'cover',
        center: [0, 0, gap],
        size: [],
        free: ['z'],
        load: [0, 0, -count * pull(radius) * between(0.1, 0.8)],
      },
      paint: { angle: between(115, 150) },
      scene: { substrate: { angle: between(120, 150) }, drops },
      capillaryLength: chance(0.4) ? between(1.5, 3) : undefined,
    };
  },
  'stand-off': (tools) => jointed(tools, ['z']),
  'free chip': (tools) => jointed(tools, tools.motions('x', 'y', 'z', 'rx', 'ry', 'rz')),
  aligning: ({ in2D, between, onWall, ball, motions }) => {
    const [gap, wets] = [between(0.12, 0.2), between(15, 35)];
    const [x, y, depth] = [between(-0.06, 0.06), between(-0.06, 0.06), between(0.85, 1.15)];
    const site = { shape: 'rectangle', center: onWall(x, y), size: onWall(1, depth), angle: wets };
    return {
      mover: { ...slab('chip', gap, [1, depth, between(0.3, 0.8)]), free: motions('x', 'y', 'rz') },
      paint: { angle: wets },
      scene: {
        substrate: { angle: between(130, 160), patches: [site] },
        drops: [ball(x / 2, y / 2, gap / 2, 0.38)],
        stages: [{ volume: gap * (in2D ? 1 : depth) * between(0.8, 0.92) }],
      },
    };
  },
  floating: ({ between, chance, angle, motions }) => {
    const radius = between(0.2, 0.6);
    const isBall = chance(0.6);
    const body = isBall
      ? sphere('float', radius * between(0, 0.4), radius)
      : slab('float', -0.1, [2 * radius + 0.4, 1, 0.3]);
    return {
      mover: { ...body, free: isBall || chance(0.5) ? ['z'] : motions('z', 'rx', 'ry'), density: between(0.4, 1.5) },
      paint: { angle: angle(90, 130) },
      scene: { drops: [{ shape: 'bath', level: 0 }] },
      capillaryLength: 1,
    };
  },
  'ball on a drop': ({ between, pad, pull, chance, motions }) => {
    const [radius, base] = [between(0.2, 0.4), between(0.7, 0.9)];
    return {
      mover: {
        ...sphere('ball', 0.85 * base + radius / 2, radius),
        free: chance(0.7) ? ['z'] : motions('x', 'y', 'z'),
        load: [0, 0, pull(radius) * between(-0.1, 0.15)],
      },
      paint: { angle: between(80, 120) },
      scene: { substrate: { angle: 150, patches: [pad(0, 0, base, 30)] }, drops: [{ radius: base }] },
    };
  },
};

const MOVING_KINDS = Object.keys(KINDS);

/** Even seeds are 2D, odd ones 3D. */
export function movingCase(seed: number): MovingCase {
  const kind = MOVING_KINDS[(seed >> 1) % MOVING_KINDS.length];
  const tools = toolsFor(seed);
  const { in2D } = tools;
  const { mover, paint, scene, capillaryLength } = KINDS[kind](tools);
  const { name, shape, center, size, free, load, density } = mover;
  const heaviness = (capillaryLength ?? Infinity) ** -2;
  const hasUnits = !in2D && tools.chance(1 / 3);
  const liquidDensity = (1e6 * heaviness * TENSION) / GRAVITY;
  const inSpace = <T>(vector: T[]): T[] => vector.filter((_, c) => !in2D || c !== 1);
  const force = (bare: number): number | string => (hasUnits ? `${bare * TENSION} mN` : bare);
  const solid = {
    name,
    shape,
    center: inSpace(center),
    ...(shape === 'box' ? { size: inSpace(size) } : { radius: size[0] / 2 }),
    ...(shape === 'cylinder' && { length: size[2] }),
    ...paint,
    ...(free && { free }),
    ...(load && { load: inSpace(load).map(force) }),
    ...(density && { density: hasUnits ? `${density * liquidDensity} kg/m^3` : density }),
  };
  const liquid = { surfaceTension: `${TENSION} N/m`, ...(heaviness > 0 && { density: `${liquidDensity} kg/m^3` }) };
  const whole: object = {
    dimension: in2D ? 2 : 3,
    ...(hasUnits ? { unit: 'mm', liquid } : capillaryLength && { gravity: { capillaryLength } }),
    ...scene,
    ...(shape === 'cover'
      ? { cover: { gap: center[2], load: force(-(load?.[2] ?? 0)), ...paint } }
      : { solids: [...(scene.solids ?? []), solid] }),
  };
  return { kind, scene: whole as Scene, mover, heaviness };
}
