// The keys of a clock: how long a run lasts, the vapour, and the speed of the contact line.

import * as z from 'zod/mini';
import { coordinate, noted, optional, size } from './fields.js';

export const duration = noted(coordinate, 'Real time, such as "2 s" or "5 min". Needs vapour or contactLine.');

export const contactLine = z.strictObject({
  friction: optional(size, 'ζ, such as "0.1 Pa s": the line moves at γ·(cos θₑ − cos θ)/ζ.'),
  viscosity: optional(size, 'μ, such as "10 mPa s": by Cox and Voinov, it moves at γ·(θ³ − θₑ³)/(9μL).'),
  logRatio: optional(z.number().check(z.positive()), 'L, with viscosity. Default 10.'),
});

export const vapour = z.strictObject({
  diffusivity: noted(size, 'Such as "25 mm^2/s".'),
  saturation: noted(size, 'The concentration over the liquid, such as "17.3 g/m^3".'),
  humidity: optional(coordinate, 'Far away, as a part of saturation: 0.4, or "40%". Above 1, drops grow. Default 0.'),
});

export type SceneContactLine = z.output<typeof contactLine>;
export type SceneVapour = z.output<typeof vapour>;
