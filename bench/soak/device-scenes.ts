// Seeded random scenes of the kinds that devices have: closed and finite corners that wick, solids that touch or lie flush,
// meshes, thin gaps, and liquid with several sheets. Every solid is finite or flat, so each scene has a resting shape.

import type { Scene } from '../../src/node.js';
import { cone, extruded, mushroom, torus } from './meshed-solids.js';
import { randomSource } from './scenes.js';

export interface SoakCase {
  kind: string;
  scene: Scene;
  /** The text of each file that the scene names. */
  files?: Record<string, string>;
  /** True where the liquid starts in one piece, whatever the number of its sheets. */
  whole?: boolean;
}

interface Dice {
  between(low: number, high: number): number;
  chance(share: number): boolean;
  /** In a quarter of the scenes, every angle is a pair. */
  angle(low?: number, high?: number): number | object;
}

type Drawn = Pick<SoakCase, 'whole'> & { obj?: string; [key: string]: unknown };

const FILE = 'solid.obj';

const ball = (center: number[], radius: number): object => ({ shape: 'sphere', center, radius });
const meshed = (angle: number | object, more: object = {}): object => ({ shape: 'mesh', file: FILE, angle, ...more });

/** Cut from the wall. */
function trench(width: number, length: number, depth: number, angle: number | object): object {
  return { shape: 'box', center: [0, 0, -depth / 2], size: [width, length, depth], angle, cut: true };
}

function onPeak({ between, angle }: Dice, sides: number): Drawn {
  const [radius, height] = [between(0.3, 0.6), between(0.3, 0.8)];
  // From the tip down to the foot.
  const down = between(0, 1);
  return {
    substrate: { angle: angle(60, 135) },
    solids: [meshed(angle(25, 130))],
    obj: cone(radius, height, sides),
    drops: [ball([down * radius + 0.02, between(-0.05, 0.05), (1 - down) * height], between(0.3, 0.45))],
  };
}

const KINDS: Record<string, (dice: Dice) => Drawn> = {
  beads({ between, chance, angle }) {
    const count = chance(0.5) ? 3 : 4;
    const radius = between(0.35, 0.55);
    // Neighbours touch, or very nearly do.
    const orbit = (radius + (chance(0.6) ? 0 : between(0.002, 0.02))) / Math.sin(Math.PI / count);
    const solids = Array.from({ length: count }, (_, k) => {
      const azimuth = (2 * Math.PI * k) / count;
      return { ...ball([orbit * Math.cos(azimuth), orbit * Math.sin(azimuth), 0], radius), angle: angle(30, 120) };
    });
    const center = [between(-0.03, 0.03), between(-0.03, 0.03), between(0, 0.1)];
    return { solids, drops: [ball(center, between(0.65, 0.8) * orbit)], whole: true };
  },
  pixel({ between, angle }) {
    const [straight, radius, depth] = [between(0.6, 1.4), between(0.25, 0.4), between(0.04, 0.12)];
    const ink = angle(12, 35);
    const end = (side: number): object => {
      const center = [(side * straight) / 2, 0, -depth / 2];
      return { shape: 'cylinder', center, radius, length: depth, angle: ink, cut: true };
    };
    const volume = between(1, 2.5) * depth * radius * (2 * straight + Math.PI * radius);
    return {
      substrate: { angle: angle(55, 90) },
      solids: [trench(straight, 2 * radius, depth, ink), end(-1), end(1)],
      drops: [{ center: [between(-0.2, 0.2), between(-0.05, 0.05), -depth], volume }],
    };
  },
  'long groove'({ between, chance, angle }) {
    const [width, depth] = [between(0.3, 0.7), between(0.2, 0.45)];
    return {
      substrate: { angle: angle() },
      solids: [trench(width, between(3, 8), depth, angle(25, 100))],
      drops: [ball([between(-0.05, 0.05), between(-0.3, 0.3), -depth / 3], between(0.4, 0.6))],
      ...(chance(0.3) ? { stages: [{ volume: between(0.2, 0.5) }] } : {}),
    };
  },
  vee({ between, angle }) {
    const [half, depth] = [between(0.25, 0.6), between(0.3, 0.6)];
    // It reaches above the wall, as a tool would.
    const outline = [
      [0, -depth],
      [1.5 * half, depth / 2],
      [-1.5 * half, depth / 2],
    ] as const;
    return {
      substrate: { angle: angle() },
      solids: [meshed(angle(20, 120), { cut: true })],
      obj: extruded(outline, between(2, 6)),
      drops: [ball([between(-0.1, 0.1), between(-0.1, 0.1), -depth / 4], between(0.8, 1.2) * depth)],
    };
  },
  cone: (dice) => onPeak(dice, 64),
  pyramid: (dice) => onPeak(dice, dice.chance(0.7) ? 4 : 3),
  plug({ between, angle }) {
    const [radius, tube] = [between(0.3, 0.45), between(0.06, 0.14)];
    return {
      solids: [meshed(angle(25, 110))],
      obj: torus(radius, tube, 0),
      // It seals the ring, and is off its plane, so that its two sheets start unlike.
      drops: [ball([0, 0, between(0.01, 0.05)], radius)],
      stages: [{ volume: between(0.7, 1.5) * 2 * Math.PI * tube * radius ** 2 }],
      whole: true,
    };
  },
  ring({ between, angle }) {
    const [radius, tube] = [between(0.35, 0.5), between(0.08, 0.15)];
    return {
      substrate: { angle: angle() },
      solids: [meshed(angle(50, 160))],
      obj: torus(radius, tube, between(0, 0.7) * tube),
      drops: [ball([between(0, 1) * radius, between(-0.05, 0.05), tube], between(0.28, 0.4))],
    };
  },
  corner({ between, chance, angle }) {
    const height = between(0.25, 0.6);
    // At the block's top or its foot, on an edge or at a vertex.
    const center = [between(-0.06, 0.06), chance(0.5) ? 0 : -1, chance(0.5) ? height : 0];
    return {
      substrate: { angle: angle(60, 140) },
      solids: [{ shape: 'box', center: [-1, -1, height / 2], size: [2, 2, height], angle: angle(40, 160) }],
      drops: [ball(center, between(0.25, 0.42))],
    };
  },
  channel({ between, chance, angle }) {
    const [width, height] = [between(0.25, 0.45), between(0.25, 0.45)];
    const bore = chance(0.6)
      ? { shape: 'box', size: [5, width, height] }
      : { shape: 'cylinder', axis: 'x', radius: width / 2, length: 5 };
    return {
      solids: [
        { shape: 'box', center: [0, 0, 0], size: [5, 2, 2], angle: angle() },
        { ...bore, center: [0, 0, 0], angle: angle(50, 125), cut: true },
      ],
      drops: [ball([between(-0.4, 0.4), 0, 0], between(0.42, 0.55))],
      whole: true,
    };
  },
  crossing({ between, angle }) {
    const [width, length, depth, lining] = [between(0.25, 0.45), between(1.6, 3), between(0.2, 0.4), angle(50, 120)];
    return {
      substrate: { angle: angle(70, 130) },
      solids: [trench(width, length, depth, lining), trench(length, width, depth, lining)],
      drops: [ball([between(-0.15, 0.15), between(-0.15, 0.15), -depth / 2], between(0.38, 0.52))],
    };
  },
  mushroom({ between, angle }) {
    const [head, height] = [between(0.22, 0.35), between(0.4, 0.65)];
    return {
      substrate: { angle: angle() },
      solids: [meshed(angle(40, 120))],
      obj: mushroom(between(0.3, 0.6) * head, head, height, between(0.05, 0.12)),
      drops: [ball([between(-0.06, 0.06), between(-0.06, 0.06), height + between(0, 0.15)], between(0.9, 1.25) * head)],
    };
  },
  bridge({ between, chance, angle }) {
    const [gap, crossed] = [between(0.02, 0.2), chance(0.5)];
    const solids = [-1, 1].map((side) => {
      const radius = between(0.2, 0.45);
      const shape = crossed ? { shape: 'cylinder', axis: side < 0 ? 'x' : 'y', length: 4 } : { shape: 'sphere' };
      return { ...shape, center: [0, 0, side * (radius + gap / 2)], radius, angle: angle(20, 95) };
    });
    return { solids, drops: [ball([between(-0.03, 0.03), 0, 0], gap / 2 + between(0.14, 0.22))], whole: true };
  },
  rods({ between, angle }) {
    const orbit = between(0.33, 0.45);
    const solids = [0, 1, 2].map((k) => {
      const azimuth = (2 * Math.PI * k) / 3 + between(-0.1, 0.1);
      const center = [orbit * Math.cos(azimuth), orbit * Math.sin(azimuth), 0];
      return { shape: 'cylinder', center, radius: between(0.5, 0.7) * orbit, length: 6, angle: angle(60, 165) };
    });
    return { solids, drops: [ball([between(-0.03, 0.03), between(-0.03, 0.03), 0], between(0.9, 1.1) * orbit)] };
  },
  splitting({ between, angle }) {
    const [gap, reach, dry, wet] = [between(0.04, 0.12), between(0.95, 1.1), angle(108, 120), angle(55, 75)];
    const pad = (side: number): object => ({ shape: 'rectangle', center: [side * reach, 0], size: [1, 1], angle: wet });
    return {
      substrate: { angle: dry, patches: [pad(-1), pad(1)] },
      cover: { gap, angle: dry },
      drops: [{ shape: 'column', center: [between(-0.03, 0.03), 0], radius: between(0.68, 0.8) }],
      whole: true,
    };
  },
  'thin gap'({ between, angle }) {
    const [gap, radius] = [between(0.015, 0.05), between(0.4, 0.6)];
    const spot = {
      shape: 'disc',
      center: [radius, between(-0.1, 0.1)],
      radius: between(0.15, 0.3),
      angle: angle(50, 100),
    };
    const volume = Math.PI * radius ** 2 * gap;
    return {
      substrate: { angle: angle(100, 130), patches: [spot] },
      cover: { gap, angle: angle(70, 120) },
      drops: [{ shape: 'column', volume }],
      stages: [{ volume: between(1.2, 1.7) * volume }, { volume: between(0.6, 0.9) * volume }],
      whole: true,
    };
  },
  slug({ between, angle }) {
    const [gap, length] = [between(0.08, 0.25), between(0.6, 1)];
    // One end starts on the patch, so that a net force draws the slug.
    const patch = { shape: 'rectangle', center: [length / 2 + between(0, 0.2)], size: [length], angle: angle(40, 130) };
    return {
      dimension: 2,
      substrate: { angle: angle(), patches: [patch] },
      cover: { gap, angle: angle() },
      drops: [{ shape: 'column', volume: gap * length }],
      whole: true,
    };
  },
  'square well'({ between, angle }) {
    const [width, length, depth] = [between(0.5, 0.9), between(0.6, 1.1), between(0.15, 0.4)];
    return {
      substrate: { angle: angle(70, 130) },
      solids: [trench(width, length, depth, angle(20, 140))],
      drops: [ball([between(-0.2, 0.2), between(-0.2, 0.2), -depth / 2], between(0.35, 0.55))],
    };
  },
  ripples({ between, angle }) {
    const wave = between(4, 9);
    return {
      substrate: { angle: angle(65, 130), height: `${between(0.3, 0.7)}/${wave}*sin(${wave}*x)` },
      drops: [{ center: [between(-0.4, 0.4), 0], volume: between(0.1, 0.3), angle: between(80, 125) }],
    };
  },
  fillet({ between, angle }) {
    const [standoff, height, width] = [between(0.02, 0.06), between(0.25, 0.5), between(0.4, 0.7)];
    const pad = { shape: 'rectangle', center: [0.1, 0], size: [0.7, width + 0.15], angle: angle(15, 35) };
    const block = (from: number, to: number, wetting: number | object): object => {
      const center = [(from + to) / 2, 0, standoff + height / 2];
      return { shape: 'box', center, size: [to - from, width, height], angle: wetting };
    };
    return {
      substrate: { angle: angle(140, 160), patches: [pad] },
      solids: [block(-1, -0.2, angle(140, 160)), block(-0.2, 0, angle(20, 45))],
      drops: [{ center: [0.12, between(-0.02, 0.02)], volume: between(0.06, 0.12) * width, angle: 75 }],
    };
  },
};

export const DEVICE_KINDS = Object.keys(KINDS);

/** The kinds take turns. A quarter of the scenes with a wall have gravity. */
export function deviceCase(seed: number): SoakCase {
  const random = randomSource(seed);
  const between = (low: number, high: number): number => Math.round(1000 * random(low, high)) / 1000;
  const chance = (share: number): boolean => random(0, 1) < share;
  const paired = chance(0.25);
  const angle = (low = 50, high = 130): number | object => {
    const [mean, half] = [Math.round(random(low, high)), Math.round(random(3, 8))];
    return paired ? { advancing: mean + half, receding: mean - half } : mean;
  };
  const kind = DEVICE_KINDS[seed % DEVICE_KINDS.length];
  const { obj, whole, ...scene } = KINDS[kind]({ between, chance, angle });
  if (scene.substrate && chance(0.25)) scene.gravity = { capillaryLength: between(0.8, 2.5) };
  return { kind, scene: scene as Scene, files: obj === undefined ? undefined : { [FILE]: obj }, whole };
}
