// Seeded random scenes with advancing and receding angles, patterns and stages.

import type { Scene, SceneAngle, ScenePatch, SceneStage } from '../../src/node.js';
import { randomSource } from './scenes.js';

const ELECTRODES = ['a', 'b'];

/**
 * Even seeds are 2D, odd ones 3D. Each has one or two drops, and stages of volumes, of voltages, or of tilts that its
 * hysteresis can hold. Without `hysteretic`, each surface has the middle of its two angles.
 */
export function randomProtocol(seed: number, hysteretic = true): Scene {
  const random = randomSource(seed);
  const between = (low: number, high: number): number => Math.round(1000 * random(low, high)) / 1000;
  const several = <T>(least: number, most: number, make: (index: number) => T): T[] =>
    Array.from({ length: Math.floor(random(least, most + 1)) }, (_, index) => make(index));
  const in2D = seed % 2 === 0;
  const angle = (): SceneAngle => {
    const [middle, half] = [between(45, 135), between(5, 20)];
    return hysteretic ? { advancing: middle + half, receding: middle - half } : middle;
  };
  const place = (reach: number): number[] => Array.from({ length: in2D ? 1 : 2 }, () => between(-reach, reach));
  const patch = (index: number): ScenePatch => {
    const painted = { angle: angle(), name: ELECTRODES[index] };
    const kind = Math.floor(random(0, 3));
    if (kind === 0) return { shape: 'disc', center: place(0.8), radius: between(0.2, 0.8), ...painted };
    if (kind === 1)
      return { shape: 'rectangle', center: place(0.8), size: place(0.5).map((side) => 0.9 + side), ...painted };
    const pitch = between(0.3, 0.8);
    return { shape: 'stripe', axis: 'x', center: between(-0.5, 0.5), width: pitch / 2, repeat: { pitch }, ...painted };
  };
  const patches = several(2, 4, patch);
  const drops = several(1, 2, (index) => ({
    center: place(0.3).map((offset, axis) => offset + (axis === 0 ? 1.8 * index : 0)),
    volume: between(0.3, 0.7),
    angle: between(60, 120),
  }));
  const volume = drops.reduce((sum, drop) => sum + drop.volume, 0);
  const kind = Math.floor(seed / 2) % 3;
  const stages = several(2, 4, (): SceneStage => {
    if (kind === 0) return { voltages: Object.fromEntries(ELECTRODES.map((name) => [name, between(0, 55)])) };
    const stage = { volume: volume * between(0.4, 2) };
    return kind === 1 ? stage : { ...stage, tilt: between(-30, 30) };
  });
  return {
    dimension: in2D ? 2 : 3,
    unit: 'mm',
    liquid: { surfaceTension: '72 mN/m' },
    substrate: { angle: angle(), patches, dielectric: { thickness: '1 um', permittivity: 3, saturation: 40 } },
    drops,
    ...(kind === 2 ? { gravity: { capillaryLength: 3.5 } } : {}),
    stages,
  };
}
