// The sweep file's format.

import * as z from 'zod/mini';

/** Every point is a file and a row, and all rows are in memory together. */
export const MOST_POINTS = 100_000;
const MOST_AXES = 16;

/** What is measured at each point, in the order of the table's columns. */
export const MEASURES = [
  'drops',
  'holes',
  'volume',
  'largestVolume',
  'area',
  'wettedArea',
  'apexHeight',
  'centroidX',
  'centroidY',
  'centroidZ',
  'wettedLength',
  'wettedWidth',
  'meanAngle',
  'apparentAngle',
  'minAngle',
  'maxAngle',
  'pinned',
  'spilled',
  'pressure',
  'pressurePa',
  'energy',
  'energyJ',
  'energyJPerM',
  'errorEstimate',
  'limit',
  'limitPa',
  'elapsed',
  'volumeRate',
] as const;

export type Measure = (typeof MEASURES)[number];

/** A measure, or a component of a load or a pose, such as `forces.cover.z` or `poses.chip.offset.x`. */
export const plottable = z.union([
  z.enum(MEASURES),
  z.templateLiteral([
    z.enum(['forces', 'forcesN', 'torques', 'torquesNm', 'poses']),
    '.',
    z.string(),
    '.',
    z.enum(['x', 'y', 'z']),
  ]),
  z.literal('gap'),
]);
export type Plottable = z.output<typeof plottable>;

/** Of every format that a sweep reads or writes. */
export const formatVersion = z.literal(1, { error: 'must be 1. A later format needs a newer sessile.' });

const quantity = z.union([z.number(), z.string()]);
const title = z.optional(z.pipe(z.union([z.string(), z.number()]), z.transform(String)));

const axis = z.strictObject({
  key: z.array(z.string()).check(z.minLength(1)),
  label: title,
  values: z.optional(z.array(z.unknown()).check(z.minLength(1), z.maxLength(MOST_POINTS))),
  from: z.optional(quantity),
  to: z.optional(quantity),
  step: z.optional(quantity),
  count: z.optional(z.int().check(z.gte(2), z.lte(MOST_POINTS))),
  scale: z.optional(z.enum(['linear', 'log'])),
});

export const sweepSchema = z.strictObject({
  formatVersion: z.optional(formatVersion),
  name: title,
  scene: z.union([z.string().check(z.minLength(1)), z.looseObject({})]),
  vary: z.array(axis).check(z.minLength(1), z.maxLength(MOST_AXES)),
  plot: z.optional(plottable),
});

export type AxisEntry = z.output<typeof axis>;
