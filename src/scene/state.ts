// state.json: the exact surfaces of a result, from which another scene can start.

import * as z from 'zod/mini';
import { InputError } from '../errors.js';
import type { Pose } from '../solid/pose.js';
import type { SavedDrop } from '../solve/problem.js';
import { checkData } from './check.js';
import { decodeText } from './encoding.js';
import type { LengthUnit } from './units.js';

export const STATE_FILE = 'state.json';

export interface State {
  formatVersion: 1;
  /** Null where lengths have no unit. */
  unit: LengthUnit | null;
  /** False in free space. */
  wall: boolean;
  /** Of the solids that had moved. */
  poses?: Record<string, Pose>;
  /** Of a cover that was under a load. */
  gap?: number;
  drops: SavedDrop[];
}

const TRIANGLE_NODES = 6;
const MOST_PANEL_NODES = 64;

/** Checked in one pass, as these lists are long. */
const numbers = z.custom<number[]>((list) => Array.isArray(list) && list.length > 0 && list.every(Number.isFinite), {
  error: 'must be a list of numbers',
});

const bath = z.strictObject({
  level: z.number(),
  above: z.boolean(),
  size: z.number().check(z.positive()),
  gains: z.strictObject({
    content: z.tuple([z.number(), z.number(), z.number(), z.number()]),
    area: z.number(),
    wettedArea: z.number(),
    surfaceEnergy: z.number(),
  }),
});

const savedDrop = z
  .strictObject({
    dimension: z.literal([2, 3]),
    nodesPerElement: z.int().check(z.gte(2), z.lte(MOST_PANEL_NODES)),
    points: numbers,
    elements: numbers,
    volume: z.number().check(z.positive()),
    bath: z.optional(bath),
  })
  .check(
    z.refine(
      ({ dimension, points, elements, nodesPerElement }) =>
        (dimension === 2 || nodesPerElement === TRIANGLE_NODES) &&
        points.length % 3 === 0 &&
        elements.length % nodesPerElement === 0 &&
        elements.every((node) => Number.isInteger(node) && node >= 0 && 3 * node < points.length),
      { error: 'is damaged: its elements do not fit its points' },
    ),
  );

const triple = z.tuple([z.number(), z.number(), z.number()]);

const stateSchema = z.strictObject({
  formatVersion: z.literal(1),
  unit: z.nullable(z.enum(['m', 'cm', 'mm', 'um', 'nm'])),
  wall: z.boolean(),
  poses: z.optional(z.record(z.string(), z.strictObject({ offset: triple, rotation: triple }))),
  gap: z.optional(z.number().check(z.gt(0))),
  drops: z.array(savedDrop),
});

export function parseState(bytes: Uint8Array): State {
  let data: Partial<Record<keyof State, unknown>> | null;
  try {
    data = JSON.parse(decodeText(bytes));
  } catch {
    throw new InputError('is truncated or damaged');
  }
  if (Number(data?.formatVersion) > 1) throw new InputError('is in a later format, which needs a newer sessile');
  if (data?.wall === undefined) throw new InputError(`is not the ${STATE_FILE} of a result`);
  return checkData(stateSchema, data);
}
