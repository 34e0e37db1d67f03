// What a sweep stores: its manifest, and a record of each point.

import * as z from 'zod/mini';
import { formatVersion, MEASURES, MOST_POINTS, plottable } from './schema.js';

/** The statuses of a run, and then those of a point that gave no shape. */
const status = z.enum([
  'finished',
  'equilibrium',
  'vanished',
  'not-converged',
  'failed',
  'invalid',
  'crashed',
  'timed-out',
]);

export const digest = z.string().check(z.regex(/^[0-9a-f]{64}$/));

const stage = {
  status,
  stable: z.optional(z.boolean()),
  uncertain: z.optional(z.boolean()),
  sliding: z.optional(z.boolean()),
  /** Those that do not apply are left out. */
  measures: z.optional(z.partialRecord(z.enum(MEASURES), z.number())),
  /** By their columns, such as `forces.cover.z`. */
  forces: z.optional(z.record(z.string(), z.number())),
};

/** What a worker returns. */
export const resultSchema = z.object({
  ...stage,
  reason: z.optional(z.string()),
  warnings: z.optional(z.array(z.string())),
  /** Its value is among the measures. The event is `none` where the goal was reached. */
  limit: z.optional(
    z.object({ vary: z.enum(['tilt', 'volume', 'gap', 'pressure', 'offset', 'voltage']), event: z.string() }),
  ),
  /** With a ramp or stages. */
  stages: z.optional(z.array(z.object(stage))),
  /** A sketch of the liquid: closed loops of x, y pairs, whole numbers up to `OUTLINE_SIZE`. */
  outline: z.optional(z.array(z.array(z.number()))),
  run: z.optional(
    z.object({
      version: z.string(),
      backend: z.string(),
      dimension: z.literal([2, 3]),
      unit: z.nullable(z.enum(['m', 'cm', 'mm', 'um', 'nm'])),
      steps: z.number(),
      seconds: z.number(),
    }),
  ),
});

export const recordSchema = z.object({
  formatVersion,
  sweep: digest,
  point: z.int().check(z.gte(0)),
  /** One for each axis. */
  values: z.array(z.unknown()),
  result: resultSchema,
});

const axis = z.object({
  label: z.string(),
  keys: z.array(z.string()),
  values: z.array(z.unknown()).check(z.minLength(1)),
  log: z.boolean(),
});

export const manifestSchema = z.object({
  formatVersion,
  /** A hash of the scene, the axes' keys and values, and the files. Titles and labels are no part of it. */
  sweep: digest,
  name: z.optional(z.string()),
  axes: z.array(axis).check(
    z.minLength(1),
    z.refine((axes) => axes.reduce((count, { values }) => count * values.length, 1) <= MOST_POINTS),
  ),
  plot: z.optional(plottable),
});

export type Result = z.output<typeof resultSchema>;
export type StageResult = NonNullable<Result['stages']>[number];
export type Measures = NonNullable<Result['measures']>;
export type PointRecord = z.output<typeof recordSchema>;
export type Manifest = z.output<typeof manifestSchema>;

export const OUTLINE_SIZE = 200;

/** False where the machine was in the way and not the scene, so that another try may end differently. */
export function isFinal({ status }: Result): boolean {
  return status !== 'crashed' && status !== 'timed-out';
}

/** Whether the point has an answer. That a drop slides is one. */
export function isAnswer({ status, sliding }: StageResult): boolean {
  return status === 'finished' || status === 'equilibrium' || status === 'vanished' || sliding === true;
}
