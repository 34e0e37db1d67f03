// A scene's patches as regions of the wall. In 2D each is a stripe across y, so that nothing depends on y.

import { Ellipse } from '../solid/pattern/ellipse.js';
import { Grating } from '../solid/pattern/grating.js';
import { arrayOf, interleaving, SINGLE } from '../solid/pattern/lattice.js';
import { AlignedBox, direction, type Region, type Row, WHOLE_WALL, withRange } from '../solid/pattern/region.js';
import { KeyError, type KeyPath } from './document.js';
import { readPolygon, readRepeat } from './outline.js';
import type { ScenePatch } from './schema.js';
import { degrees, type Units } from './units.js';

type Stripe = Extract<ScenePatch, { shape: 'stripe' }>;

/** Copies of a patch whose bounds may lie over one point. */
const MOST_OVERLAP = 256;

let polygons: typeof import('../solid/pattern/polygon-region.js') | undefined;

/** Regions whose union is the patch with all its copies. */
export async function readPatch(patch: ScenePatch, units: Units, path: KeyPath): Promise<Region[]> {
  const turn = 'rotation' in patch ? degrees(patch.rotation ?? 0, [...path, 'rotation'], -360, 360) : 0;
  if (units.dimension === 2 && turn !== 0) throw new KeyError([...path, 'rotation'], 'needs dimension 3');
  if (patch.shape === 'stripe') return readStripe(patch, turn, units, path);
  const region = await readFigure(patch, turn, units, path);
  if (!patch.repeat) return [region];
  const rows = readRepeat(patch.repeat, units.dimension - 1, units, [...path, 'repeat']);
  if (interleaving(region, rows[0], 0) * interleaving(region, rows[1], 1) > MOST_OVERLAP) {
    throw new KeyError([...path, 'repeat', 'pitch'], `is so small that over ${MOST_OVERLAP} copies overlap`);
  }
  return arrayOf(region, rows);
}

async function readFigure(
  patch: Exclude<ScenePatch, Stripe>,
  turn: number,
  units: Units,
  path: KeyPath,
): Promise<Region> {
  const in2D = units.dimension === 2;
  if (in2D && (patch.shape === 'ellipse' || patch.shape === 'polygon')) {
    throw new KeyError([...path, 'shape'], `"${patch.shape}" needs dimension 3. In 2D use a stripe.`);
  }
  const [x, y] = units.onWall(patch.center, [...path, 'center']);
  const [c, s] = direction(turn);
  const placed = async (points: ArrayLike<number>): Promise<Region> => {
    polygons ??= await import('../solid/pattern/polygon-region.js');
    return new polygons.Polygon(
      Float64Array.from(points, (own, i) =>
        i % 2 ? y + s * points[i - 1] + c * own : x + c * own - s * points[i + 1],
      ),
    );
  };
  const interval = (half: number): Region => new AlignedBox(withRange(WHOLE_WALL, 0, x - half, x + half));
  switch (patch.shape) {
    case 'disc': {
      const radius = units.size(patch.radius, [...path, 'radius']);
      return in2D ? interval(radius) : new Ellipse(x, y, radius, radius, 0);
    }
    case 'ellipse': {
      const [a, b] = patch.semiAxes.map((value, i) => units.size(value, [...path, 'semiAxes', i]));
      return new Ellipse(x, y, a, b, turn);
    }
    case 'polygon':
      return placed(readPolygon(patch.points, units, [...path, 'points'], true));
    case 'rectangle': {
      const [a, b] = patch.size.map((value, i) => units.size(value, [...path, 'size', i]) / 2);
      if (in2D) return interval(a);
      units.checkCount(patch.size, ['width', 'height'], [...path, 'size']);
      if (c !== 0 && s !== 0) return placed([-a, -b, a, -b, a, b, -a, b]);
      const [halfX, halfY] = s === 0 ? [a, b] : [b, a];
      return new AlignedBox([x - halfX, y - halfY, x + halfX, y + halfY]);
    }
  }
}

function readStripe(stripe: Stripe, turn: number, units: Units, path: KeyPath): Region[] {
  if (units.dimension === 2 && stripe.axis === 'y') throw new KeyError([...path, 'axis'], 'must be "x" in 2D');
  if (units.dimension === 3 && !stripe.axis) throw new KeyError([...path, 'axis'], 'is missing. Choose from: x, y.');
  const center = units.coordinate(stripe.center ?? 0, [...path, 'center']);
  const width = units.size(stripe.width, [...path, 'width']);
  let [low, high] = [center - width / 2, center + width / 2];
  let [row] = readRepeat(stripe.repeat, 1, units, [...path, 'repeat']);
  if (width >= row.pitch) {
    // Stripes that touch are one.
    [low, high, row] = [low + row.first * row.pitch, high + row.last * row.pitch, SINGLE];
  }
  if (low === -Infinity) return [new AlignedBox(WHOLE_WALL)];
  const normal = direction(turn + (stripe.axis === 'y' ? 90 : 0));
  if (!normal.includes(0))
    return [new Grating(normal, low, high, row === SINGLE ? high - low : row.pitch, row.first, row.last)];
  const axis = normal[0] === 0 ? 1 : 0;
  const forward = normal[axis] > 0;
  const band = new AlignedBox(
    forward ? withRange(WHOLE_WALL, axis, low, high) : withRange(WHOLE_WALL, axis, -high, -low),
  );
  if (row === SINGLE) return [band];
  const along: Row = forward ? row : { pitch: row.pitch, first: -row.last, last: -row.first };
  return arrayOf(band, axis === 0 ? [along, SINGLE] : [SINGLE, along]);
}
