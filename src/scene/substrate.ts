// A scene's substrate as a pattern, and the check that its formulas hold where the liquid is.

import { Mask, rowOf } from '../solid/pattern/mask.js';
import type { Layer } from '../solid/pattern/overlay.js';
import { FieldPaint, type Paint, UniformPaint } from '../solid/pattern/paint.js';
import { PaintedPattern } from '../solid/pattern/painted.js';
import { type Box, direction, WHOLE_WALL, withRange } from '../solid/pattern/region.js';
import type { DropMesh } from '../solve/outcome.js';
import type { StartShape } from '../solve/problem.js';
import { atKey, KeyError, type KeyPath } from './document.js';
import type { SceneFiles } from './files.js';
import { parseFormula } from './formula.js';
import { LIMITS } from './limits.js';
import { readPatch } from './patches.js';
import type { SceneSubstrate } from './schema.js';
import { degrees, isPlainAngle, type Quantity, type Units } from './units.js';

/** Pixels along the longer side of a rasterised drawing. Its edges are anti-aliased, so finer still. */
const [LEAST_RASTER, MOST_RASTER] = [2048, 8192];
/** The base of a starting cap is checked on this many rings, at this many points each. */
const [RINGS, SPOKES] = [4, 16];

export class Substrate {
  /** True once a formula has been seen to leave the range of angles anywhere. Until then nothing needs checking. */
  strayed = false;
  private hasFormula = false;
  readonly pattern: PaintedPattern;

  private constructor(
    scene: SceneSubstrate,
    private readonly units: Units,
    withMask: (background: Paint) => Paint,
  ) {
    const background = withMask(this.readPaint(scene.angle, ['substrate', 'angle']));
    const layers: Layer[] = [];
    for (const [k, patch] of (scene.patches ?? []).entries()) {
      const path = ['substrate', 'patches', k];
      const paint = this.readPaint(patch.angle, [...path, 'angle']);
      for (const region of readPatch(patch, units, path)) layers.push({ region, paint });
      if (layers.length > LIMITS.patches) {
        throw new KeyError(path, `with the copies that overlap in arrays, patches pass the limit of ${LIMITS.patches}`);
      }
    }
    this.pattern = new PaintedPattern(background, layers);
  }

  /** `detail` is the smallest length that matters to the result. */
  static async read(scene: SceneSubstrate, units: Units, files: SceneFiles, detail: number): Promise<Substrate> {
    return new Substrate(
      scene,
      units,
      scene.image ? await readMask(scene.image, units, files, detail) : (plain) => plain,
    );
  }

  /** Throws if a formula has no valid angle beneath these shapes. */
  checkUnder(shapes: readonly StartShape[]): void {
    for (const shape of this.hasFormula ? shapes : []) {
      if (shape.kind === 'ball') this.checkBase(shape.center, shape.radius);
      else
        this.checkPoints(shape.kind === 'saved' ? shape.drop.points : shape.points, shape.kind === 'polygon' ? 2 : 3);
    }
  }

  /** Throws if a formula has no valid angle on these drops' contact lines. */
  checkContact(meshes: readonly DropMesh[]): void {
    for (const { points } of this.hasFormula ? meshes : []) this.checkPoints(points, 3);
  }

  private checkPoints(points: ArrayLike<number>, stride: number): void {
    for (let i = 0; i < points.length; i += stride) {
      if (points[i + stride - 1] === 0) this.pattern.check(points[i], stride === 3 ? points[i + 1] : 0);
    }
  }

  private checkBase([x, y, z]: readonly number[], radius: number): void {
    if (z > radius) return;
    const base = Math.sqrt(radius * radius - z * z);
    const spokes = this.units.dimension === 3 ? SPOKES : 2;
    for (let spoke = 0; spoke < spokes; spoke++) {
      const [dx, dy] = direction((360 * spoke) / spokes).map((part) => (part * base) / RINGS);
      for (let ring = 0; ring <= RINGS; ring++) this.pattern.check(x + ring * dx, y + ring * dy);
    }
  }

  private readPaint(angle: Quantity, path: KeyPath): Paint {
    if (typeof angle === 'number' || isPlainAngle(angle)) return new UniformPaint(degrees(angle, path));
    const { evaluate, uses } = atKey(path, () => parseFormula(angle, ['x', 'y']));
    const values = new Float64Array(2);
    if (uses.size === 0) return new UniformPaint(degrees(evaluate(values), path));
    this.units.noteBare(path);
    this.hasFormula = true;
    const flat = this.units.dimension === 2;
    const short = (value: number): number => Number(value.toPrecision(5));
    return new FieldPaint({
      usesX: uses.has('x'),
      usesY: uses.has('y') && !flat,
      degreesAt: (x, y) => {
        values[0] = x;
        values[1] = flat ? 0 : y;
        return evaluate(values);
      },
      onStray: () => {
        this.strayed = true;
      },
      fault: (x, y, value) => {
        const place = flat ? `x = ${short(x)}` : `(${short(x)}, ${short(y)})`;
        return new KeyError(path, `must be from 0 to 180 degrees, but is ${short(value)} under the liquid at ${place}`);
      },
    });
  }
}

/** Gives what paints the picture over a background. In 2D the wall is the picture's row at y = 0. */
async function readMask(
  image: NonNullable<SceneSubstrate['image']>,
  units: Units,
  files: SceneFiles,
  detail: number,
): Promise<(background: Paint) => Paint> {
  const at = (...keys: KeyPath): KeyPath => ['substrate', 'image', ...keys];
  const flat = units.dimension === 2;
  if (!flat) units.checkCount(image.size, ['width', 'height'], at('size'));
  const [width, height = width] = image.size.map((value, i) => units.size(value, at('size', i)));
  const [x, y] =
    image.center?.length === 2
      ? units.point(image.center, ['x', 'y'], at('center'))
      : units.onWall(image.center, at('center'));
  const [black, white] = (['black', 'white'] as const).map((key) => direction(degrees(image[key], at(key)))[0]);
  const bounds: Box = [x - width / 2, y - height / 2, x + width / 2, y + height / 2];
  if (flat && Math.abs(y) > height / 2)
    throw new KeyError(at('center'), 'puts the picture off the line y = 0, which is the wall in 2D');
  const side = Math.max(
    LEAST_RASTER,
    Math.min(MOST_RASTER, 2 ** Math.ceil(Math.log2(Math.max(width, height) / detail))),
  );
  const pixels = await files.image(image.file, side, at('file'));
  if (!flat) return (background) => new Mask(pixels, bounds, black, white, background);
  return (background) =>
    new Mask(
      rowOf(pixels, bounds[3] / height),
      withRange(WHOLE_WALL, 0, bounds[0], bounds[2]),
      black,
      white,
      background,
    );
}
