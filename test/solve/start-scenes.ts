// Seeded starts beside solids of many kinds. Half the numbers are round, so that faces, edges and shapes coincide.

import { lathe } from '../solid/samples.js';

type Draw = (low: number, high: number) => number;

const box = (center: number[], size: number[], more = {}) => ({ shape: 'box', center, size, angle: 70, ...more });
const ball = (center: number[], radius: number, more = {}) => ({ shape: 'sphere', center, radius, ...more });
const rod = (center: number[], radius: number, length: number, more = {}) => ({
  shape: 'cylinder',
  center,
  radius,
  length,
  angle: 70,
  ...more,
});
const substrate = { angle: 80 };
const turned = (profile: number[][], sides: number) => ({
  solids: [{ shape: 'mesh', file: 'solid', angle: 70 }],
  files: { solid: lathe(profile, sides) },
});

/** Each lies about the origin, and is about 1 across. */
const GROUNDS: Record<string, (draw: Draw) => object> = {
  beads(draw) {
    const half = 0.5 + Math.max(0, draw(-0.1, 0.1));
    const centers = [-1, 0, 1].map((k) => [k * half, (k ? -1 : 2) * (half / Math.sqrt(3)), 0.2]);
    return { solids: centers.map((center) => ball(center, 0.5, { angle: 70 })) };
  },
  bead: (draw) => ({ substrate, solids: [ball([0, 0, 0.3 + draw(-0.1, 0.05)], 0.3, { angle: 70 })] }),
  fibre: (draw) => ({ substrate, solids: [rod([0, 0, 0.15 + draw(-0.05, 0.05)], 0.15, 5, { axis: 'x' })] }),
  crossing: (draw) => ({
    solids: [rod([0, 0, 0], 0.15, 5, { axis: 'x' }), rod([0, 0, draw(0.2, 0.4)], 0.15, 5, { axis: 'y' })],
  }),
  block: (draw) => ({ substrate, solids: [box([-1, -1, 0], [2, 2, draw(0.1, 1)])] }),
  chip(draw) {
    const z = 0.2 + draw(0, 0.1);
    return { substrate, solids: [box([-0.6, 0, z], [1, 0.6, 0.4]), box([0, 0, z], [0.2, 0.6, 0.4])] };
  },
  lead: (draw) => ({
    substrate,
    solids: [box([0.2, 0, 0.1 + draw(0, 0.05)], [0.8, 0.4, 0.2]), box([-0.1, 0, 0.55], [0.2, 0.4, 1])],
  }),
  well: (draw) => ({ substrate, solids: [box([0, 0, 0], [draw(0.3, 1), 0.6, draw(0.05, 0.8)], { cut: true })] }),
  bore: (draw) => ({ substrate, solids: [rod([0, 0, 0], draw(0.1, 0.6), draw(0.05, 0.8), { cut: true })] }),
  posts(draw) {
    const repeat = { pitch: draw(0.2, 0.4) };
    const post =
      draw(0, 1) < 0.5 ? box([0, 0, 0.1], [0.1, 0.1, 0.2], { repeat }) : rod([0, 0, 0.1], 0.05, 0.2, { repeat });
    return { substrate, solids: [post] };
  },
  plates: (draw) => ({ substrate, cover: { gap: draw(0.05, 0.5), angle: 100 } }),
  wavy: (draw) => ({ substrate: { angle: 80, height: `${draw(0.05, 0.1)} * sin(${draw(4, 10)} * x)` } }),
  cone: (draw) => ({
    substrate,
    ...turned(
      [0, draw(0.2, 0.6), 0].map((radius, k) => [radius, k === 2 ? draw(0.2, 0.8) : 0]),
      48,
    ),
  }),
  pyramid: (draw) => ({
    substrate,
    ...turned(
      [0, draw(0.2, 0.6), 0].map((radius, k) => [radius, k === 2 ? draw(0.2, 0.8) : 0]),
      4,
    ),
  }),
  ring(draw) {
    const [radius, tube] = [draw(0.25, 0.5), draw(0.05, 0.15)];
    const turns = Array.from({ length: 17 }, (_, k) => (Math.PI * (k % 16)) / 8);
    return turned(
      turns.map((turn) => [radius + tube * Math.cos(turn), 0.2 + tube * Math.sin(turn)]),
      32,
    );
  },
  mushroom: (draw) => ({
    substrate,
    solids: [rod([0, 0, 0.1], draw(0.05, 0.15), 0.2), rod([0, 0, 0.2], draw(0.2, 0.4), draw(0.05, 0.1))],
  }),
};

export const KINDS = Object.keys(GROUNDS);

export function startScene(seed: number): { kind: string; scene: object; files?: object } {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const uniform = (): number => {
    state = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + 0x297a2d39;
    return ((state ^ (state >>> 13)) >>> 0) / 2 ** 32;
  };
  const draw: Draw = (low, high) => {
    const grid = uniform() < 0.5 ? 20 : 1000;
    return Math.round(grid * (low + uniform() * (high - low))) / grid;
  };
  const kind = KINDS[seed % KINDS.length];
  const { files, ...ground } = GROUNDS[kind](draw) as { files?: object };
  const drop = (): object => {
    const [x, y, radius, choice] = [draw(-0.3, 0.3), draw(-0.2, 0.2), draw(0.25, 0.6), uniform()];
    if (kind === 'plates' && choice < 0.5) return { shape: 'column', center: [x, y], radius };
    if (choice < 0.6 || !('substrate' in ground)) return ball([x, y, draw(0, 0.4)], radius);
    return { center: choice < 0.85 || kind === 'plates' ? [x, y] : [x, y, 0.2], radius, angle: 100 * draw(0.3, 1.4) };
  };
  return { kind, scene: { ...ground, drops: uniform() < 0.2 ? [drop(), drop()] : [drop()] }, files };
}
