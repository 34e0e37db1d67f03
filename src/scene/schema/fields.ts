// The kinds of value that the parts of a scene share.

import * as z from 'zod/mini';
import { LIMITS } from '../limits.js';

const MOST_COPIES = 1e9;

export function noted<S extends z.ZodMiniType>(schema: S, note: string): S {
  return schema.check(z.describe(note));
}

export function optional<S extends z.ZodMiniType>(schema: S, note: string): z.ZodMiniOptional<S> {
  return z.optional(noted(schema, note));
}

export function list<S extends z.ZodMiniType>(item: S, least: number, most: number): z.ZodMiniArray<S> {
  return z.array(item).check(z.minLength(least), z.maxLength(most));
}

export function degrees(least: number, most: number) {
  const error = ({ input }: { input?: unknown }): string => `must be from ${least} to ${most} degrees, not ${input}`;
  return z.union([z.number().check(z.gte(least, { error }), z.lte(most, { error })), z.string()]);
}

export const coordinate = z.union([z.number(), z.string()]);
export const size = z.union([z.number().check(z.positive()), z.string()]);
export const angle = degrees(0, 180);
export const surfaceAngle = z.union([
  angle,
  z.strictObject({
    advancing: noted(angle, 'The contact line advances at this angle.'),
    receding: noted(angle, 'It recedes at this one, and stays in between.'),
  }),
]);
export const wallAngle = noted(
  surfaceAngle,
  'Young angle in degrees, through the liquid: a number, a formula in x and y, or {advancing, receding}.',
);
export const label = z.pipe(z.union([z.string().check(z.minLength(1)), z.number()]), z.transform(String));
export const onWall = optional(list(coordinate, 1, 2), '[x, y] on the wall; [x] in 2D. Default: the origin.');
export const rotation = optional(degrees(-360, 360), 'Degrees, counter-clockwise seen from above.');
export const corners = list(list(coordinate, 2, 2), 3, LIMITS.polygonPoints);
const copies = z.int().check(z.gte(1), z.lte(MOST_COPIES));
export const file = z.string().check(z.minLength(1));

export const repeat = optional(
  z.strictObject({
    pitch: noted(z.union([size, list(size, 1, 2)]), 'Distance between copies: [along x, along y], or one for both.'),
    count: optional(
      z.union([copies, list(copies, 1, 2)]),
      'Copies towards +x and +y; one number for a stripe, and in 2D. Without it a patch or a solid repeats without end.',
    ),
  }),
  'Makes a periodic array.',
);

export const inSpace = noted(list(coordinate, 2, 3), '[x, y, z]; [x, z] in 2D.');
export const meshFile = {
  file: noted(file, 'An STL or OBJ file of a closed surface, with z up.'),
  scale: optional(size, 'The length that 1 in the file stands for. Default 1.'),
  offset: optional(list(coordinate, 3, 3), '[x, y, z], added after scaling.'),
};

export type SceneAngle = z.output<typeof surfaceAngle>;
export type SceneRepeat = NonNullable<z.output<typeof repeat>>;
