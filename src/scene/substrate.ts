// A plate's chemistry, the wall's or the cover's: its coating at any voltages.

import type { Coating, Side } from '../solid/coating.js';
import { PaintedPattern } from '../solid/pattern/painted.js';
import { KeyError, type KeyPath } from './document.js';
import { type Dielectric, lippmann, readDielectric, type Voltages, type Wiring } from './electrodes.js';
import type { Coat, LayoutReading, PatternContext } from './layouts.js';
import { LIMITS } from './limits.js';
import { readPatch } from './patches.js';
import type { SceneAngle, SceneSubstrate } from './schema.js';
import { readWetting, type Wetting, type WettingContext } from './wetting.js';

export interface SubstrateContext extends PatternContext {
  /** In N/m. */
  surfaceTension: number | null;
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
    readonly layouts: readonly LayoutReading[],
  ) {
    this.electrodes = new Set(coats.flatMap(({ name }) => name ?? []));
  }

  static async read(scene: SceneSubstrate, context: SubstrateContext, path: KeyPath): Promise<Substrate> {
    const { units, surfaceTension } = context;
    const plain = readWetting(scene.angle, context, [...path, 'angle']);
    const image =
      scene.image && (await (await import('./image.js')).readImage(scene.image, plain, context, [...path, 'image']));
    const layouts =
      scene.layouts && (await (await import('./layouts.js')).readLayouts(scene.layouts, context, [...path, 'layouts']));
    const patches = await readPatches(scene, context, [...path, 'patches']);
    const coats = [...(image?.coats ?? []), ...(layouts?.coats ?? []), ...patches];
    const dielectric =
      scene.dielectric && readDielectric(scene.dielectric, units, surfaceTension, [...path, 'dielectric']);
    return new Substrate(path, image?.ground ?? plain, coats, dielectric ?? null, layouts?.readings ?? []);
  }

  /** Names of other plates' electrodes are passed over. */
  coatingAt(voltages: Voltages = {}): Coating {
    const live = Object.entries(voltages).filter(([name, voltage]) => voltage !== 0 && this.electrodes.has(name));
    const key = JSON.stringify(live);
    if (this.latest?.key !== key) this.latest = { key, coating: this.paint(new Map(live)) };
    return this.latest.coating;
  }

  private paint(voltages: ReadonlyMap<string | undefined, number>): Coating {
    const { ground, dielectric } = this;
    const coats = this.coats.filter(({ latent, name }) => !latent || voltages.has(name));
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

async function readPatches({ patches = [] }: SceneSubstrate, context: WettingContext, path: KeyPath): Promise<Coat[]> {
  const coats: Coat[] = [];
  let count = 0;
  for (const [k, patch] of patches.entries()) {
    const wetting = readWetting(patch.angle, context, [...path, k, 'angle']);
    const regions = await readPatch(patch, context.units, [...path, k]);
    count += regions.length;
    if (count > LIMITS.patches) {
      const cause = `with the copies that overlap in arrays, patches pass the limit of ${LIMITS.patches}`;
      throw new KeyError([...path, k], cause);
    }
    coats.push({ regions, wetting, name: patch.name });
  }
  return coats;
}
