// Seeded dense patterns under a drop of unit volume, and the distance between two of its resting places.

import type { Scene, Summary } from '../../src/node.js';
import { randomSource } from '../soak/scenes.js';

export interface DenseScene {
  scene: Scene;
  kind: (typeof KINDS)[number];
  pitch: number;
}

const KINDS = ['discs', 'squares', 'chequers', 'stripes'] as const;

/** Pitches from 0.15 to 0.45, angles of 25°–70° against 95°–145°, starts of 40°, 90° and 150°, and a third with a ramp. */
export function denseScene(seed: number): DenseScene {
  const random = randomSource(seed);
  const kind = KINDS[seed % 4];
  const pitch = random(0.15, 0.45);
  const angles = [random(25, 70), random(95, 145)];
  const [ground, angle] = random(0, 1) < 0.5 ? angles : angles.reverse();
  const width = pitch * (kind === 'chequers' ? 0.5 : random(0.3, 0.7));
  const painted = { angle, repeat: { pitch } };
  const square = (at: number): object => ({ shape: 'rectangle', center: [at, at], size: [width, width], ...painted });
  const patches = {
    discs: [{ shape: 'disc', radius: width / 2, ...painted }],
    squares: [square(0)],
    chequers: [square(0), square(width)],
    stripes: [{ shape: 'stripe', axis: 'x', width, ...painted }],
  }[kind];
  const drop = {
    center: [random(0, pitch), random(0, pitch)],
    volume: 1,
    angle: [40, 90, 150][Math.floor(random(0, 3))],
  };
  const ramp = seed % 3 === 0 ? { ramp: { volume: [1, 2, 0.5] } } : {};
  return { scene: { substrate: { angle: ground, patches }, drops: [drop], ...ramp } as Scene, kind, pitch };
}

type Loop = number[][];

function distanceTo([x, y]: number[], loops: readonly Loop[]): number {
  let least = Infinity;
  for (const loop of loops) {
    for (const [i, [ax, ay]] of loop.entries()) {
      const [dx, dy] = [loop[(i + 1) % loop.length][0] - ax, loop[(i + 1) % loop.length][1] - ay];
      const t = Math.max(0, Math.min(1, ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy) || 0));
      least = Math.min(least, (x - ax - t * dx) ** 2 + (y - ay - t * dy) ** 2);
    }
  }
  return Math.sqrt(least);
}

/** The Hausdorff distance between two results' contact lines, for the symmetry of the pattern that makes it least. */
export function lineDistance(first: Summary, second: Summary, { kind, pitch }: DenseScene): number {
  const [a, b] = [first, second].map(({ drops }) => drops.flatMap((drop) => drop.contactLines ?? []));
  const turns = [0, 1, 2, 3, 4, 5, 6, 7].slice(0, kind === 'stripes' ? 4 : 8);
  const distances = turns.flatMap((turn) =>
    (kind === 'chequers' ? [0, 0.5] : [0]).map((half) => {
      const turned = ([x, y]: number[]): number[] => [
        (turn & 1 ? -1 : 1) * (turn & 4 ? y : x),
        (turn & 2 ? -1 : 1) * (turn & 4 ? x : y),
      ];
      const apart = turned(second.drops[0].centroid).map((at, c) => first.drops[0].centroid[c] - at);
      const shift = apart.map((gap, c) =>
        kind === 'stripes' && c === 1 ? gap : pitch * (Math.round(gap / pitch - half) + half),
      );
      const moved = b.map((loop) => loop.map((point) => turned(point).map((at, c) => at + shift[c])));
      const furthest = (from: Loop[], to: Loop[]): number =>
        Math.max(...from.flat().map((point) => distanceTo(point, to)));
      return Math.max(furthest(a, moved), furthest(moved, a));
    }),
  );
  return Math.min(...distances);
}
