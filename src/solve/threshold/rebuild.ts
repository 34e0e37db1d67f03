// A step of threshold dynamics that contours the field on a lattice instead of following lines.
// It is the last resort on the flat wall, and how a drop vanishes.

import { contour, type Lattice, latticeAround, latticePoints } from '../../mesh/contour.js';
import type { Surface } from '../../mesh/surface.js';
import { boundsOf } from '../../mesh/vector.js';
import type { Diffuser } from '../../nufft/diffuser.js';
import { finish } from '../../numerics/work.js';
import { curvedDrops, type Drop } from '../salvage.js';
import { diffusionOf } from './sources.js';
import { pressureScale, type Surroundings } from './surroundings.js';
import { WALL_REACH } from './wall-term.js';

/** In units of σ: the lattice's spacing, its margin, and the edges of the new mesh. */
const SPACING = { 2: 0.25, 3: 0.7 };
const MARGIN = 3;
const EDGE = 1.1;
/**
 * On a very wettable wall the wall's term alone may exceed the level, which would draw an endless film. Liquid is
 * kept to where u is at least this part of its value on the edge of a wedge at Young's angle, θ/2π.
 */
const FILM_CUTOFF = 0.3;

export interface Rebuild {
  surface: Surface;
  sigma: number;
  /** Its pattern is null for liquid that is to ignore the wall. */
  around: Surroundings;
  /** The volume to keep, or else the level to take. */
  keep: { volume: number } | { level: number };
}

interface LatticeField {
  lattice: Lattice;
  values: Float64Array;
  /** Positive where there is enough liquid nearby. */
  support: Float64Array;
}

async function latticeField({ surface, sigma, around }: Rebuild, diffuser: Diffuser): Promise<LatticeField> {
  const { dimension } = surface.mesh.element;
  const { wall, pattern, potential, largestCosine } = around;
  const lattice = latticeAround(
    dimension,
    boundsOf(surface.points),
    SPACING[dimension] * sigma,
    MARGIN * sigma,
    pattern !== null,
  );
  const points = latticePoints(lattice);
  const count = points.length / 3;
  const layer = lattice.counts[0] * lattice.counts[1];
  let near = 0;
  while (pattern && near < count && points[3 * near + 2] < WALL_REACH * sigma) near += layer;
  const targets = new Float64Array(3 * (count + (wall.mirrors ? near : 0)));
  targets.set(points);
  for (let c = points.length; c < targets.length; c++) targets[c] = (c % 3 === 2 ? -1 : 1) * points[c - points.length];
  const [u] = await diffuser.diffuse([diffusionOf(surface, sigma, targets)]);

  const values = new Float64Array(count);
  const support = new Float64Array(count);
  for (let column = 0; column < layer; column++) {
    const [x, y] = [points[3 * column], points[3 * column + 1]];
    const cosine = Math.max(-largestCosine, Math.min(largestCosine, pattern?.at(x, y) ?? 0));
    const least = Math.max(2e-3, (FILM_CUTOFF * Math.acos(Math.max(cosine, 0))) / (2 * Math.PI));
    const beta = wall.betaAt(cosine);
    for (let i = column; i < count; i += layer) {
      const z = points[3 * i + 2];
      values[i] = u[i] - pressureScale(sigma) * (potential.alongX * (x - potential.originX) + potential.alongZ * z);
      if (i < near) values[i] += wall.termAt(cosine, z / sigma) + (wall.mirrors ? beta * u[count + i] : 0);
      support[i] = u[i] - least;
    }
  }
  return { lattice, values, support };
}

/** The level above which the lattice's points stand for the given volume. */
function levelFor({ lattice, values, support }: LatticeField, volume: number): number {
  const halved = lattice.origin[2] === 0 ? lattice.counts[0] * lattice.counts[1] : 0;
  const wanted = volume / lattice.spacing ** lattice.dimension;
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) [low, high] = [Math.min(low, value), Math.max(high, value)];
  for (let iteration = 0; iteration < 16; iteration++) {
    const level = (low + high) / 2;
    let cells = 0;
    for (let i = 0; i < values.length; i++) if (values[i] > level && support[i] > 0) cells += i < halved ? 0.5 : 1;
    if (cells > wanted) low = level;
    else high = level;
  }
  return low;
}

/** The drops after the step, or null if they could not be meshed. */
export async function rebuild(task: Rebuild, diffuser: Diffuser): Promise<Drop[] | null> {
  const field = await latticeField(task, diffuser);
  const { keep, sigma } = task;
  const level = 'level' in keep ? keep.level : levelFor(field, keep.volume);
  const inside = field.values.map((value, i) => Math.min(value - level, 2 * field.support[i]));
  const pieces = finish(contour(field.lattice, inside));
  for (const edge of [EDGE, 0.7 * EDGE]) {
    // As in surgery, the kernel cannot follow a piece that is smaller than itself.
    const drops = curvedDrops(pieces, edge * sigma, sigma, 'volume' in keep ? keep.volume : null);
    if (drops) return drops;
  }
  return null;
}
