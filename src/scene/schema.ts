// The scene format: its keys, their types, and the notes that editors show. What the values mean together is checked
// where they are read.

import * as z from 'zod/mini';
import { LIMITS } from './limits.js';

export const SCENE_FORMAT_VERSION = 1;
export const LENGTH_UNITS = ['m', 'cm', 'mm', 'um', 'µm', 'nm'] as const;
/** Finer than this is beyond both the heat step's precision and any node limit. */
const FINEST_TOLERANCE = 1e-6;
const COARSEST_TOLERANCE = 0.5;
const MOST_COPIES = 1e9;

function noted<S extends z.ZodMiniType>(schema: S, note: string): S {
  return schema.check(z.describe(note));
}

function optional<S extends z.ZodMiniType>(schema: S, note: string): z.ZodMiniOptional<S> {
  return z.optional(noted(schema, note));
}

function list<S extends z.ZodMiniType>(item: S, least: number, most: number): z.ZodMiniArray<S> {
  return z.array(item).check(z.minLength(least), z.maxLength(most));
}

function degrees(least: number, most: number) {
  const error = ({ input }: { input?: unknown }): string => `must be from ${least} to ${most} degrees, not ${input}`;
  return z.union([z.number().check(z.gte(least, { error }), z.lte(most, { error })), z.string()]);
}

const coordinate = z.union([z.number(), z.string()]);
const size = z.union([z.number().check(z.positive()), z.string()]);
const angle = degrees(0, 180);
const surfaceAngle = z.union([
  angle,
  z.strictObject({
    advancing: noted(angle, 'The contact line advances at this angle.'),
    receding: noted(angle, 'It recedes at this one, and stays in between.'),
  }),
]);
const wallAngle = noted(
  surfaceAngle,
  'Young angle in degrees, through the liquid: a number, a formula in x and y, or {advancing, receding}.',
);
const label = z.pipe(z.union([z.string().check(z.minLength(1)), z.number()]), z.transform(String));
const tilt = degrees(-180, 180);
const onWall = optional(list(coordinate, 1, 2), '[x, y] on the wall; [x] in 2D. Default: the origin.');
const rotation = optional(degrees(-360, 360), 'Degrees, counter-clockwise seen from above.');
const corners = list(list(coordinate, 2, 2), 3, LIMITS.polygonPoints);
const copies = z.int().check(z.gte(1), z.lte(MOST_COPIES));
const file = z.string().check(z.minLength(1));

const repeat = optional(
  z.strictObject({
    pitch: noted(z.union([size, list(size, 1, 2)]), 'Distance between copies: [along x, along y], or one for both.'),
    count: optional(
      z.union([copies, list(copies, 1, 2)]),
      'Copies towards +x and +y; one number for a stripe, and in 2D. Without it a patch or a solid repeats without end.',
    ),
  }),
  'Makes a periodic array.',
);

const painted = { angle: wallAngle, repeat, name: optional(label, 'Makes the patch an electrode.') };

const patch = z.discriminatedUnion('shape', [
  z.strictObject({
    shape: z.literal('stripe'),
    axis: optional(z.enum(['x', 'y']), 'The coordinate that the stripe limits. Needed in 3D.'),
    center: optional(coordinate, 'That coordinate in the middle of the stripe. Default 0.'),
    width: size,
    rotation,
    ...painted,
  }),
  z.strictObject({
    shape: z.literal('rectangle'),
    center: onWall,
    size: noted(list(size, 1, 2), '[width, height].'),
    rotation,
    ...painted,
  }),
  z.strictObject({ shape: z.literal('disc'), center: onWall, radius: size, ...painted }),
  z.strictObject({ shape: z.literal('ellipse'), center: onWall, semiAxes: list(size, 2, 2), rotation, ...painted }),
  z.strictObject({
    shape: z.literal('polygon'),
    center: onWall,
    points: noted(corners, 'Corners [x, y], measured from center.'),
    rotation,
    ...painted,
  }),
]);

const image = z.strictObject({
  file: noted(file, 'A PNG, JPEG, TIFF or SVG file, relative to the scene file, or a data: URL.'),
  size: noted(list(size, 1, 2), '[width, height] on the wall. Its top is +y.'),
  center: onWall,
  black: noted(surfaceAngle, 'The angle of black pixels. Greys mix cos θ linearly.'),
  white: noted(surfaceAngle, 'The angle of white pixels.'),
});

const layout = z.strictObject({
  file: noted(file, 'An SVG, DXF, GDSII or Gerber file, relative to the scene file, or a data: URL.'),
  angle: wallAngle,
  layer: optional(
    z.union([z.int().check(z.gte(0)), z.string().check(z.minLength(1))]),
    'GDSII: "5/0", or 5 for every datatype. DXF: a name. SVG: an id, a label or a fill colour. Default: all.',
  ),
  cell: optional(z.string().check(z.minLength(1)), 'A GDSII cell or a DXF block, in place of the top level.'),
  offset: optional(list(coordinate, 1, 2), '[x, y], added last.'),
  scale: optional(size, 'The length that 1 in the file stands for. Needed where the file or the scene has no unit.'),
});

const dielectric = z.strictObject({
  thickness: size,
  permittivity: noted(z.number().check(z.gte(1)), 'Relative to that of vacuum.'),
  saturation: optional(angle, 'No voltage takes an angle below this one. Default 0.'),
});

const plate = z.strictObject({
  angle: wallAngle,
  image: optional(image, 'A picture as the pattern, painted under the patches.'),
  layouts: optional(
    list(layout, 0, LIMITS.layouts),
    'Drawings as exact outlines, over the image and under the patches.',
  ),
  patches: optional(list(patch, 0, LIMITS.patches), 'Painted in order, later over earlier.'),
  dielectric: optional(dielectric, 'The insulator over the electrodes. Needs liquid.surfaceTension.'),
});

const substrate = z.extend(plate, {
  height: optional(
    coordinate,
    'A formula in x and y: the wall is z = height. Patterns are painted as seen from above.',
  ),
});

const cover = z.extend(plate, { gap: noted(size, 'The height of its underside.') });

const inSpace = noted(list(coordinate, 2, 3), '[x, y, z]; [x, z] in 2D.');
const meshFile = {
  file: noted(file, 'An STL or OBJ file of a closed surface, with z up.'),
  scale: optional(size, 'The length that 1 in the file stands for. Default 1.'),
  offset: optional(list(coordinate, 3, 3), '[x, y, z], added after scaling.'),
};
const material = {
  angle: wallAngle,
  name: optional(label, 'Its key in forces.'),
  cut: optional(z.boolean(), 'Takes the shape out of the wall and of earlier solids.'),
  repeat,
};

const solid = z.discriminatedUnion('shape', [
  z.strictObject({
    shape: z.literal('box'),
    center: inSpace,
    size: noted(list(size, 2, 3), 'Along [x, y, z]; [x, z] in 2D.'),
    ...material,
  }),
  z.strictObject({
    shape: z.literal('cylinder'),
    center: inSpace,
    radius: size,
    length: size,
    axis: optional(z.enum(['x', 'y', 'z']), 'Default z.'),
    ...material,
  }),
  z.strictObject({ shape: z.enum(['sphere', 'circle']), center: inSpace, radius: size, ...material }),
  z.strictObject({ shape: z.literal('polygon'), points: noted(corners, 'Corners [x, z]. 2D only.'), ...material }),
  z.strictObject({ shape: z.literal('mesh'), ...meshFile, ...material }),
]);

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

const stage = z.strictObject({
  volume: optional(volume, 'The total of all drops.'),
  tilt: optional(tilt, 'Slope of the wall in degrees. Needs gravity.'),
  gap: optional(size, 'Height of the cover.'),
  voltages: z.optional(voltages),
});

const limit = z.strictObject({
  vary: z.enum(['tilt', 'volume', 'gap']),
  to: noted(coordinate, 'The value at which to give up.'),
});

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
  drops: noted(drops, 'Starting shapes. Those that overlap form one drop.'),
  conserve: optional(z.enum(['each', 'total', 'none']), 'Which volume is kept. Default: that of each drop.'),
  method: z.optional(
    z.strictObject({
      timeStep: optional(size, 'δt, a length squared. Without it, it is chosen to meet the tolerance.'),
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
  gravity: z.optional(gravity),
  ramp: optional(
    z.strictObject({ volume: list(volume, 1, LIMITS.rampStages) }),
    'Sets the total volume to each value in turn, and relaxes from the previous shape.',
  ),
  voltages: z.optional(voltages),
  stages: optional(
    list(stage, 1, LIMITS.rampStages),
    'A protocol. Each stage changes what it names, and comes to rest.',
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
  gap: z.optional(size),
  voltages: z.optional(voltages),
  addDrops: z.optional(drops),
});

/** What to simulate. Lengths and volumes are bare numbers, or text with a unit such as "50 um". */
export type Scene = z.output<typeof sceneSchema>;
export type SceneSubstrate = z.output<typeof substrate>;
export type SceneSolid = z.output<typeof solid>;
export type SceneAngle = z.output<typeof surfaceAngle>;
export type SceneDielectric = z.output<typeof dielectric>;
export type SceneVoltages = z.output<typeof voltages>;
export type SceneStage = z.output<typeof stage>;
export type SceneLayout = z.output<typeof layout>;
export type ScenePatch = z.output<typeof patch>;
export type SceneDrop = z.output<typeof drop>;
export type SceneGravity = z.output<typeof gravity>;
export type SceneRepeat = NonNullable<z.output<typeof repeat>>;
/** Changes to a running simulation, written as in a scene. `volume` is the new total. */
export type Changes = z.output<typeof changesSchema>;
