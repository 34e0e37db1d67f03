// Seeded random scenes: 2D and 3D, one to six drops, random patches, angles from 15° to 165°.

import type { Scene } from '../../src/node.js';

/** Mulberry32: uniform numbers between two bounds. */
export function randomSource(seed: number): (low: number, high: number) => number {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (low, high) => {
    state = (state + 0x6d2b79f5) | 0;
    let t = Math.imul(state ^ (state >>> 15), state | 1);
    t ^= t + Math.imul(t ^ (t >>> 7), t | 61);
    return low + ((high - low) * ((t ^ (t >>> 14)) >>> 0)) / 2 ** 32;
  };
}

/** Even seeds are 2D, odd ones 3D. Drops may overlap. A fifth of the scenes have gravity, and a tenth pool their liquid. */
export function randomScene(seed: number): Scene {
  const random = randomSource(seed);
  const between = (low: number, high: number): number => Math.round(1000 * random(low, high)) / 1000;
  const several = <T>(least: number, most: number, make: () => T): T[] =>
    Array.from({ length: Math.floor(random(least, most + 1)) }, make);
  const in2D = seed % 2 === 0;
  const angle = (): number => between(15, 165);
  const place = (): number[] => (in2D ? [between(-1.5, 1.5)] : [between(-0.7, 0.7), between(-0.7, 0.7)]);
  const patch = (): object => {
    const kind = in2D ? 0 : Math.floor(random(0, 3));
    const axis = in2D || random(0, 1) < 0.5 ? 'x' : 'y';
    if (kind === 0) return { shape: 'stripe', axis, center: place()[0], width: between(0.08, 0.6), angle: angle() };
    if (kind === 1) return { shape: 'disc', center: place(), radius: between(0.08, 0.5), angle: angle() };
    return { shape: 'rectangle', center: place(), size: [between(0.1, 0.9), between(0.1, 0.9)], angle: angle() };
  };
  return {
    dimension: in2D ? 2 : 3,
    substrate: { angle: angle(), patches: several(0, 5, patch) },
    drops: several(1, 6, () => ({ center: place(), radius: between(0.1, 0.3), angle: between(60, 120) })),
    ...(random(0, 1) < 0.2 ? { gravity: { capillaryLength: between(0.25, 1) } } : {}),
    ...(random(0, 1) < 0.1 ? { conserve: 'total' } : {}),
  } as Scene;
}
