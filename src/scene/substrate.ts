// A plate's chemistry, the wall's or the cover's: its coating at any voltages.

import type { Coating } from '../solid/coating.js';
import { Mask, rowOf } from '../solid/pattern/mask.js';
import type { Paint } from '../solid/pattern/paint.js';
import { PaintedPattern } from '../solid/pattern/painted.js';
import { type Box, type Region, WHOLE_WALL, withRange } from '../solid/pattern/region.js';
import { KeyError, type KeyPath } from './document.js';
import { type Dielectric, lippmann, readDielectric, type Voltages, type Wiring } from './electrodes.js';
import type { SceneFiles } from './files.js';
import { LIMITS } from './limits.js';
import { readPatch } from './patches.js';
import type { SceneAngle, SceneSubstrate } from './schema.js';
import { readWetting, type Side, type Wetting, type WettingContext } from './wetting.js';

/** Pixels along the longer side of a rasterised drawing. Its edges are anti-aliased, so finer still. */
const [LEAST_RASTER, MOST_RASTER] = [2048, 8192];

export interface SubstrateContext extends WettingContext {
  files: SceneFiles;
  /** The smallest length that matters to the result. */
  detail: number;
  /** In N/m. */
  surfaceTension: number | null;
}

/** Regions that are painted alike. With a name they are an electrode. */
export interface Coat {
  regions: readonly Region[];
  wetting: Wetting;
  name?: string;
}

export class Substrate implements Wiring {
  readonly electrodes: ReadonlySet<string>;
  /** Stages of volume, tilt or gap ask for the same voltages again. */
  private latest: { key: string; coating: Coating } | undefined;

  private constructor(
    readonly path: KeyPath,
    private readonly ground: Wetting,
    /** Later ones cover earlier ones. */
    readonly coats: readonly Coat[],
    readonly dielectric: Dielectric | null,
  ) {
    this.electrodes = new Set(coats.flatMap(({ name }) => name ?? []));
  }

  static async read(scene: SceneSubstrate, context: SubstrateContext, path: KeyPath): Promise<Substrate> {
    const { units, surfaceTension } = context;
    const plain = readWetting(scene.angle, context, [...path, 'angle']);
    const ground = scene.image ? await readMask(scene.image, plain, context, [...path, 'image']) : plain;
    const coats = readPatches(scene, context, [...path, 'patches']);
    const dielectric =
      scene.dielectric && readDielectric(scene.dielectric, units, surfaceTension, [...path, 'dielectric']);
    return new Substrate(path, ground, coats, dielectric ?? null);
  }

  /** Names of other plates' electrodes are passed over. */
  coatingAt(voltages: Voltages = {}): Coating {
    const live = Object.entries(voltages).filter(([name, voltage]) => voltage !== 0 && this.electrodes.has(name));
    const key = JSON.stringify(live);
    if (this.latest?.key !== key) this.latest = { key, coating: this.paint(new Map(live)) };
    return this.latest.coating;
  }

  private paint(voltages: ReadonlyMap<string | undefined, number>): Coating {
    const { ground, coats, dielectric } = this;
    const hysteretic = ground.hysteretic || coats.some(({ wetting }) => wetting.hysteretic);
    return threeSided(hysteretic, (side) => {
      const layers = coats.flatMap(({ regions, wetting, name }) => {
        const voltage = voltages.get(name);
        const paint = wetting.paint(side, voltage && dielectric ? lippmann(dielectric, voltage) : undefined);
        return regions.map((region) => ({ region, paint }));
      });
      return new PaintedPattern(ground.paint(side), layers);
    });
  }
}

/** The coating of a surface that has one `angle` and no pattern. */
export function readCoating(angle: SceneAngle, context: WettingContext, path: KeyPath): Coating {
  const wetting = readWetting(angle, context, path);
  return threeSided(wetting.hysteretic, (side) => new PaintedPattern(wetting.paint(side), []));
}

function threeSided(hysteretic: boolean, patternOn: (side: Side) => PaintedPattern): Coating {
  const mean = patternOn('mean');
  return {
    mean,
    advancing: hysteretic ? patternOn('advancing') : mean,
    receding: hysteretic ? patternOn('receding') : mean,
  };
}

function readPatches({ patches = [] }: SceneSubstrate, context: WettingContext, path: KeyPath): Coat[] {
  let count = 0;
  return patches.map((patch, k) => {
    const wetting = readWetting(patch.angle, context, [...path, k, 'angle']);
    const regions = readPatch(patch, context.units, [...path, k]);
    count += regions.length;
    if (count > LIMITS.patches) {
      const cause = `with the copies that overlap in arrays, patches pass the limit of ${LIMITS.patches}`;
      throw new KeyError([...path, k], cause);
    }
    return { regions, wetting, name: patch.name };
  });
}

/** The picture over a background. In 2D the wall is the picture's row at y = 0. */
async function readMask(
  image: NonNullable<SceneSubstrate['image']>,
  background: Wetting,
  context: SubstrateContext,
  path: KeyPath,
): Promise<Wetting> {
  const { units, files, detail } = context;
  const at = (...keys: KeyPath): KeyPath => [...path, ...keys];
  const oneRow = units.dimension === 2;
  if (!oneRow) units.checkCount(image.size, ['width', 'height'], at('size'));
  const [width, height = width] = image.size.map((value, i) => units.size(value, at('size', i)));
  const [x, y] =
    image.center?.length === 2
      ? units.point(image.center, ['x', 'y'], at('center'))
      : units.onWall(image.center, at('center'));
  const tones = (['black', 'white'] as const).map((key) => {
    const tone = readWetting(image[key], context, at(key));
    if (tone.paint('mean').uniform === undefined) throw new KeyError(at(key), 'must be in degrees, not a formula');
    return tone;
  });
  const bounds: Box = [x - width / 2, y - height / 2, x + width / 2, y + height / 2];
  if (oneRow && Math.abs(y) > height / 2)
    throw new KeyError(at('center'), 'puts the picture off the line y = 0, which is the wall in 2D');
  const resolution = Math.max(
    LEAST_RASTER,
    Math.min(MOST_RASTER, 2 ** Math.ceil(Math.log2(Math.max(width, height) / detail))),
  );
  const whole = await files.image(image.file, resolution, at('file'));
  const pixels = oneRow ? rowOf(whole, bounds[3] / height) : whole;
  const box = oneRow ? withRange(WHOLE_WALL, 0, bounds[0], bounds[2]) : bounds;
  // No voltage reaches a picture, so each mask keeps its running sums from stage to stage.
  const masks: Partial<Record<Side, Paint>> = {};
  return {
    hysteretic: [background, ...tones].some(({ hysteretic }) => hysteretic),
    paint: (side) => {
      const [black, white] = tones.map((tone) => tone.paint(side).at(0, 0));
      masks[side] ??= new Mask(pixels, box, black, white, background.paint(side));
      return masks[side];
    },
  };
}
