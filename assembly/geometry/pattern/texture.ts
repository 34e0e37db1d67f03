// A coating as one drop sees it: exactly where the contact line can follow it, and averaged where it cannot.

import { local, mark, Reals, record, release } from '../memory';
import { greater, lesser, Point } from '../points';
import { Grain, grainOf } from './grain';
import { Painting } from './painting';
import { startTransects } from './transect';

/**
 * In units of the drop's size: the finest texture that is followed. Detail along the line needs nodes to match, but
 * edges across it are only counted. The first leaves a margin under the 0.3% that the manual promises.
 */
const FINEST_ALONG = 0.002;
const FINEST_ACROSS = 1e-4;
/** Formulas and pictures are sampled at a quarter of their narrowest feature, within these bounds; an average at the third. */
const CLOSEST_SAMPLES = 0.001;
const FURTHEST_SAMPLES = 0.025;
const OVER_AN_AVERAGE = 0.01;

@unmanaged
export class Texture {
  advancing: Painting;
  receding: Painting;
  size: f64;
  cell: f64;
  /** A 3D line is taken to run round this place, which keeps the answers steady while it wiggles. NaN in 2D. */
  x: f64;
  y: f64;
  /** The origin of the patterns' coordinates, and the vectors along their x and y. None where they are those of space. */
  easel: Reals;

  /** Turns a vector of space into one of the patterns, in place. */
  @inline
  flatten(vector: Point): void {
    const easel = this.easel;
    if (changetype<usize>(easel) == 0) return;
    const x = vector.x, y = vector.y, z = vector.z;
    vector.set(x * easel[3] + y * easel[4] + z * easel[5], x * easel[6] + y * easel[7] + z * easel[8], 0);
  }

  /** The same for a point. */
  @inline
  place(point: Point): void {
    const easel = this.easel;
    if (changetype<usize>(easel) == 0) return;
    point.set(point.x - easel[0], point.y - easel[1], point.z - easel[2]);
    this.flatten(point);
  }
}

export function makeTexture(advancing: Painting, receding: Painting, size: f64, cell: f64, x: f64, y: f64, easel: Reals): Texture {
  const texture = record<Texture>();
  texture.advancing = advancing;
  texture.receding = receding;
  texture.size = size;
  texture.cell = cell;
  texture.x = x;
  texture.y = y;
  texture.easel = easel;
  return texture;
}

const advancing = local<Grain>();

/** The finer of the two patterns' grains; or null where that is too fine to follow. */
export function grainAt(texture: Texture, x: f64, y: f64): Grain | null {
  const heading = isNaN(texture.x) ? Math.PI / 2 : Math.atan2(x - texture.x, texture.y - y);
  let grain = grainOf(texture.advancing, texture.cell, x, y, heading);
  if (texture.receding != texture.advancing) {
    memory.copy(changetype<usize>(advancing), changetype<usize>(grain), offsetof<Grain>());
    grain = grainOf(texture.receding, texture.cell, x, y, heading);
    if (!(grain.narrowest < advancing.narrowest)) grain = advancing;
  }
  return grain.along < FINEST_ALONG * texture.size || grain.across < FINEST_ACROSS * texture.size ? null : grain;
}

/** The same, for the host, outside the laying of a line. */
export function findGrain(texture: Texture, x: f64, y: f64): Grain | null {
  const start = mark();
  startTransects();
  const grain = grainAt(texture, x, y);
  release(start);
  return grain;
}

export function spacingFor(grain: Grain | null, size: f64): f64 {
  return greater(CLOSEST_SAMPLES, lesser(FURTHEST_SAMPLES, grain ? grain.narrowest / (4 * size) : OVER_AN_AVERAGE)) * size;
}
