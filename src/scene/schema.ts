// The scene format: its keys, their types, and the notes that editors show. What the values mean together is checked
// where they are read.

import * as z from 'zod/mini';
import { LIMITS } from './limits.js';
import { cell } from './schema/cell.js';
import { contactLine, duration, vapour } from './schema/clock.js';
import {
  angle,
  coordinate,
  corners,
  degrees,
  file,
  inSpace,
  list,
  meshFile,
  noted,
  onWall,
  optional,
  repeat,
  size,
} from './schema/fields.js';
import { cover, substrate } from './schema/plates.js';
import { poses, solid } from './schema/solids.js';

export type { SceneAngle, SceneRepeat } from './schema/fields.js';
export type { SceneLayout } from './schema/layouts.js';
export type { SceneDielectric, ScenePatch, SceneSubstrate } from './schema/plates.js';
export type { SceneSolid } from './schema/solids.js';

export const SCENE_FORMAT_VERSION = 1;
export const LENGTH_UNITS = ['m', 'cm', 'mm', 'um', 'µm', 'nm'] as const;
/** Finer than this is beyond both the heat step's precision and any node limit. */
const FINEST_TOLERANCE = 1e-6;
const COARSEST_TOLERANCE = 0.5;

const tilt = degrees(-180, 180);
const volume = noted(size, 'A volume, such as 0.05 or "2 nL". In 2D, an area.');

const drop = z.discriminatedUnion('shape', [
  z.strictObject({
    shape: optional(z.literal('cap'), 'A spherical cap on the wall: the default.'),
    center: optional(
      list(coordinate, 1, 3),
      'The middle of its base: [x, y] on the wall, or [x, y, z]. In 2D, [x] or [x, z].',
    ),
    radius: optional(size, 'Radius of the base. Give this or volume.'),
    volume: z.optional(volume),
    angle: optional(angle, 'Starting contact angle. Default 90.'),
    repeat,
  }),
  z.strictObject({
    shape: z.enum(['sphere', 'circle']),
    center: inSpace,
    radius: z.optional(size),
    volume: z.optional(volume),
    repeat,
  }),
  z.strictObject({
    shape: noted(z.literal('column'), 'An upright cylinder from the wall to the cover.'),
    center: onWall,
    radius: z.optional(size),
    volume: z.optional(volume),
    repeat,
  }),
  z.strictObject({ shape: z.literal('polygon'), points: noted(corners, 'Corners [x, z]. 2D only.'), repeat }),
  z.strictObject({ shape: z.literal('mesh'), ...meshFile, repeat }),
  z.strictObject({
    shape: noted(z.literal('bath'), 'Liquid in all that the solids leave below a level. Without a cell it is endless.'),
    level: noted(coordinate, 'The height of its surface at the start.'),
    above: optional(z.boolean(), 'Whether the liquid lies above the level. Default false.'),
  }),
  z.strictObject({
    shape: z.literal('result'),
    file: noted(file, 'The folder of an earlier result, or its state.json.'),
  }),
]);

const drops = list(drop, 1, LIMITS.drops);

const gravity = z.strictObject({
  capillaryLength: optional(size, 'Leave it out where liquid gives the density.'),
  tilt: optional(tilt, 'Slope of the wall in degrees; downhill is +x. Default 0.'),
  acceleration: optional(coordinate, 'With liquid.density. Default "9.80665 m/s^2".'),
});

const voltages = noted(z.record(z.string(), coordinate), 'Volts, by the name of the electrode.');

const pressure = noted(
  coordinate,
  'Holds the liquid at this pressure at z = 0, in place of its volume. Such as "200 Pa". A bare number is over the surface tension.',
);

const stage = z.strictObject({
  volume: optional(volume, 'The total of all drops.'),
  pressure: z.optional(pressure),
  tilt: optional(tilt, 'Slope of the wall in degrees. Needs gravity.'),
  gap: optional(size, 'Height of the cover.'),
  voltages: z.optional(voltages),
  poses: z.optional(poses),
  addDrops: optional(drops, 'Drops that land at its start. Their whole volume is added.'),
  duration: z.optional(duration),
});

const until = optional(
  z.enum(['slips', 'slides']),
  '"slips" also ends where a held line lets go. "slides" passes through changes of topology.',
);
const to = noted(coordinate, 'The value at which to give up.');

const limit = z.discriminatedUnion('vary', [
  z.strictObject({ vary: z.enum(['tilt', 'volume', 'gap', 'pressure']), to, until }),
  z.strictObject({
    vary: z.literal('offset'),
    solid: noted(z.string(), 'The name of the solid that moves.'),
    to: noted(inSpace, 'The offset at which to give up.'),
    until,
  }),
  z.strictObject({
    vary: z.literal('voltage'),
    electrodes: noted(list(z.string(), 1, LIMITS.drops), 'The names of those that change together.'),
    to,
    until,
  }),
]);

export const sceneSchema = z.strictObject({
  $schema: z.optional(z.string()),
  formatVersion: z.optional(
    z.literal(SCENE_FORMAT_VERSION, { error: 'must be 1. A later format needs a newer sessile.' }),
  ),
  name: optional(z.pipe(z.union([z.string(), z.number()]), z.transform(String)), 'A title for reports.'),
  dimension: optional(z.literal([2, 3]), 'Default 3. In 2D the coordinates are (x, z).'),
  unit: optional(z.enum(LENGTH_UNITS), 'The unit of length of bare numbers, of formulas and of the results.'),
  liquid: optional(
    z.strictObject({
      surfaceTension: noted(size, 'Such as "72 mN/m". Adds pressures in Pa and energies in J to the results.'),
      density: optional(size, 'Such as "998 kg/m^3". Turns gravity on.'),
    }),
    'Physical properties.',
  ),
  substrate: optional(substrate, 'The wall z = 0. Leave it out for free space.'),
  cover: optional(cover, 'A second plate, above the liquid.'),
  solids: optional(list(solid, 0, LIMITS.solids), 'Posts, wells, fibres and the like, laid down in order.'),
  cell,
  drops: noted(drops, 'Starting shapes. Those that overlap form one drop.'),
  pressure: z.optional(pressure),
  conserve: optional(z.enum(['each', 'total', 'none']), 'Which volume is kept. Default: that of each drop.'),
  method: z.optional(
    z.strictObject({
      timeStep: optional(size, 'δt, a length squared. Without it, it is chosen to meet the tolerance.'),
      estimate: optional(z.boolean(), 'Whether a run to stop.time estimates its error. Default true.'),
      wall: optional(z.enum(['wedge', 'classic']), 'The wall model. Default wedge.'),
      tolerance: optional(
        z.number().check(z.gte(FINEST_TOLERANCE), z.lte(COARSEST_TOLERANCE)),
        "Wanted error of the shape, relative to the drop's size. Default 0.01.",
      ),
    }),
  ),
  stop: optional(
    z.union([
      z.enum(['equilibrium', 'minimum']),
      z.strictObject({ time: z.union([z.number().check(z.gte(0)), z.string()]) }),
    ]),
    'Default equilibrium. "minimum" leaves saddles and goes on.',
  ),
  duration: z.optional(duration),
  vapour: optional(vapour, 'Lets drops evaporate or grow, in real time. 3D only. Needs liquid.density.'),
  contactLine: optional(contactLine, 'Gives the line a speed, in real time. Needs liquid.surfaceTension.'),
  gravity: z.optional(gravity),
  ramp: optional(
    z.strictObject({ volume: list(volume, 1, LIMITS.rampStages) }),
    'Sets the total volume to each value in turn, and relaxes from the previous shape.',
  ),
  voltages: z.optional(voltages),
  stages: optional(
    list(stage, 1, LIMITS.rampStages),
    'A protocol. Each stage changes what it names, and comes to rest or lasts for its duration.',
  ),
  limit: optional(
    limit,
    'From rest, changes a quantity slowly until the liquid slides, falls or changes its topology.',
  ),
});

export const changesSchema = z.strictObject({
  substrate: z.optional(substrate),
  gravity: z.optional(z.nullable(gravity)),
  volume: z.optional(volume),
  pressure: z.optional(pressure),
  gap: z.optional(size),
  poses: z.optional(poses),
  loads: z.optional(z.record(z.string(), z.union([coordinate, list(coordinate, 2, 3)]))),
  voltages: z.optional(voltages),
  addDrops: z.optional(drops),
  duration: z.optional(duration),
  vapour: z.optional(z.partial(vapour)),
  contactLine: z.optional(contactLine),
});

/** What to simulate. Lengths and volumes are bare numbers, or text with a unit such as "50 um". */
export type Scene = z.output<typeof sceneSchema>;
export type SceneVoltages = z.output<typeof voltages>;
export type SceneStage = z.output<typeof stage>;
export type SceneLimit = z.output<typeof limit>;
export type SceneDrop = z.output<typeof drop>;
export type SceneGravity = z.output<typeof gravity>;
/** Changes to a running simulation, written as in a scene. `volume` is the new total. */
export type Changes = z.output<typeof changesSchema>;
