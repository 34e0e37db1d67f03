// Seeded random scenes with solids: plates, posts, wells, fibres, balls, steps and rough walls, in 2D and 3D.

import type { Scene } from '../../src/node.js';
import { randomSource } from './scenes.js';

const KINDS = ['plates', 'post', 'posts', 'well', 'fibre', 'ball', 'rough wall', 'step', 'groove', 'pads'];

export const kindOfSeed = (seed: number): string => KINDS[(seed >> 1) % KINDS.length];

/** Even seeds are 2D, odd ones 3D. A fifth of the scenes have gravity, and a fifth two angles on the wall. */
export function sceneWithSolids(seed: number): Scene {
  const random = randomSource(seed);
  const between = (low: number, high: number): number => Math.round(1000 * random(low, high)) / 1000;
  const in2D = seed % 2 === 0;
  const inSpace = (x: number, y: number, z: number): number[] => (in2D ? [x, z] : [x, y, z]);
  const near = (reach: number, z: number): number[] => inSpace(between(-reach, reach), between(-reach, reach), z);
  const angle = (low = 50, high = 130): number => between(low, high);
  const ball = (center: number[], radius: number): object => ({ shape: 'sphere', center, radius });
  const box = (center: number[], size: number[], more: object = {}): object => ({
    shape: 'box',
    center,
    size,
    angle: angle(),
    ...more,
  });
  const upright = (radius: number, length: number, z: number, more: object = {}): object =>
    in2D || random(0, 1) < 0.5
      ? box(inSpace(0, 0, z), inSpace(2 * radius, 2 * radius, length), more)
      : { shape: 'cylinder', center: [0, 0, z], radius, length, angle: angle(), ...more };
  const young = angle();
  const substrate = { angle: random(0, 1) < 0.2 ? { advancing: young + 10, receding: young - 10 } : young };
  const height = between(0.15, 0.4);
  const kinds: Record<string, () => object> = {
    plates: () => ({
      substrate,
      cover: { gap: height, angle: angle() },
      drops: [{ shape: 'column', radius: between(0.25, 0.5) }],
    }),
    post: () => ({
      substrate,
      solids: [upright(between(0.15, 0.3), height, height / 2)],
      drops: [{ center: near(0.05, height), radius: between(0.12, 0.22), angle: angle(70, 130) }],
    }),
    posts: () => ({
      substrate,
      solids: [
        upright(between(0.04, 0.06), height, height / 2, {
          angle: angle(100, 130),
          repeat: { pitch: between(0.16, 0.2) },
        }),
      ],
      drops: [{ center: near(0.08, height), radius: between(0.2, 0.3), angle: angle(110, 140) }],
    }),
    well: () => ({
      substrate,
      solids: [upright(between(0.15, 0.25), height, -height / 2, { cut: true })],
      drops: [ball(near(0.03, -height), between(0.4, 0.55))],
    }),
    fibre: () => {
      const radius = between(0.05, 0.12);
      const fibre = in2D
        ? { shape: 'circle', center: [0, 0] }
        : { shape: 'cylinder', center: [0, 0, 0], axis: 'x', length: 10 };
      return {
        solids: [{ ...fibre, radius, angle: angle(20, 100) }],
        drops: [ball(near(0.03, between(0.15, 0.25)), between(0.2, 0.25))],
      };
    },
    ball: () => ({
      solids: [{ ...ball(inSpace(0, 0, 0), 0.4), angle: angle(30, 140) }],
      drops: [ball(near(0.05, 0.4), between(0.12, 0.3))],
    }),
    'rough wall': () => {
      const wave = between(8, 16);
      const relief = `${between(0.1, 0.4)}/${wave}*cos(${wave}*x)${in2D ? '' : `*cos(${wave}*y)`}`;
      return {
        substrate: { ...substrate, height: relief },
        drops: [{ center: near(0.2, 0).slice(0, -1), radius: between(0.25, 0.4) }],
      };
    },
    step: () => ({
      substrate,
      solids: [box(inSpace(-1, 0, height / 2), inSpace(2, 8, height))],
      drops: [ball(near(0.05, 0), between(0.2, 0.4))],
    }),
    groove: () => ({
      substrate,
      solids: [box(inSpace(0, 0, 0), inSpace(between(0.15, 0.3), 6, height), { cut: true, angle: angle(70, 130) })],
      drops: [ball(near(0.05, 0), between(0.3, 0.4))],
    }),
    pads: () => ({
      solids: [-1, 1].map((side) =>
        box(near(0.04, side * (height / 2 + 0.1)), inSpace(0.6, 0.5, 0.2), { angle: angle(30, 90) }),
      ),
      drops: [ball(inSpace(0, 0, 0), height / 2 + between(0.05, 0.09))],
    }),
  };
  const scene = kinds[kindOfSeed(seed)]();
  const gravity = random(0, 1) < 0.2 && 'substrate' in scene ? { gravity: { capillaryLength: between(0.5, 2) } } : {};
  return { dimension: in2D ? 2 : 3, ...scene, ...gravity } as Scene;
}
