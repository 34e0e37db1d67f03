// Seeded random scenes with a clock: those of the soaks on patterns and on solids, in millimetres, with each kind of law.

import type { Scene } from '../../src/node.js';
import { randomScene, randomSource } from './scenes.js';
import { kindOfSeed, sceneWithSolids } from './solid-scenes.js';

const TENSION = 72;
const LINE_KINDS = ['friction', 'viscosity', 'filling'] as const;
const KINDS = ['drying', 'dew', 'drying with friction', 'drying', 'dew with viscosity', ...LINE_KINDS] as const;

export interface ClockCase {
  kind: string;
  scene: Scene;
}

/** Even seeds are on patterns, and odd ones on solids. A quarter are 2D, and have no vapour, nor have those with a cover. */
export function clockCase(seed: number): ClockCase {
  const random = randomSource(-1 - seed);
  const ground = 2 * (seed >> 1) + (random(0, 1) < 0.25 ? 0 : 1);
  const { gravity, ...base } = seed % 2 === 0 ? randomScene(ground) : sceneWithSolids(ground);
  const kinds = base.dimension === 2 || base.cover ? LINE_KINDS : KINDS;
  const kind = kinds[Math.floor(random(0, kinds.length))];
  const amount = Number((10 ** random(0.5, 3)).toPrecision(2));
  const viscous = kind.includes('viscosity');
  const contactLine = viscous ? { viscosity: `${amount} mPa s` } : { friction: `${amount} mPa s` };
  // From a fifth of the time that a drop takes to relax, to twenty times that.
  const relaxing = (((viscous ? 30 : 1) * amount) / TENSION / 1000) * 10 ** random(-1.2, 0.8);
  const liquid = { surfaceTension: `${TENSION} mN/m` };
  const moving = { liquid, contactLine, ...(gravity && { gravity }) };
  const inAir = (humidity: number, duration: number): Partial<Scene> => ({
    liquid: { ...liquid, density: '998 kg/m^3' },
    vapour: { diffusivity: '25 mm^2/s', saturation: '17.3 g/m^3', humidity },
    duration,
    ...(kind.includes('with') && { contactLine }),
  });
  const volume = (base.dimension === 2 ? 0.2 : 0.06) * random(0.5, 2);
  const clock = kind.startsWith('drying')
    ? inAir(random(0, 0.8), 3600)
    : kind.startsWith('dew')
      ? inAir(random(1.2, 1.8), random(30, 200))
      : kind === 'filling'
        ? { ...moving, stages: [{ duration: relaxing }, { volume, duration: 4 * relaxing }] }
        : { ...moving, duration: relaxing };
  return {
    kind: `${base.dimension}D ${seed % 2 === 0 ? 'pattern' : kindOfSeed(ground)}, ${kind}`,
    scene: { ...base, unit: 'mm', ...clock },
  };
}
