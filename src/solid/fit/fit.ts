// A surface that conforms to a solid, from a field: its nodes on the line lie on the solid exactly, with a vertex
// wherever the line crosses a crease or turns a corner.

import { grown } from '../../mesh/bounds-tree.js';
import { contour, type Lattice, sampled } from '../../mesh/contour.js';
import type { Sizing } from '../../mesh/edit/sizing.js';
import { join } from '../../mesh/parts.js';
import type { Surface } from '../../mesh/surface.js';
import { between, type Triple } from '../../mesh/triple.js';
import type { Work } from '../../numerics/work.js';
import type { Solid } from '../solid.js';
import { fitPanels } from './fit-panels.js';
import { fitPatches } from './fit-patches.js';
import type { Fineness } from './fitter.js';
import { FAIR, FitFailure, flawsOf } from './flaws.js';
import { Shore } from './shore.js';
import { type Field, skinOf } from './skin.js';
import { Spots } from './spots.js';

/** In grains of the solid: the longest edge on the line. */
const ALONG_GRAIN = 0.7;
/** Each try asks for this much less than the last, and in the end any sound mesh is taken. */
const [LENIENCE, MOST_TRIES] = [0.85, 12];

/** Once there are so many times the fewest flaws, and a few more, the remedies only do harm. */
const [WORSENING, FEW] = [2, 100];

type Lengths = Pick<Sizing, 'longest' | 'shortest' | 'turn'>;

/**
 * The lattice must find every part of the field's shape, which may pass through the solid. What lies within `gap` of
 * the solid is taken to wet it. The volume is not restored. Throws a FitFailure.
 */
export function* fitted(field: Field, lattice: Lattice, solid: Solid, lengths: Lengths, gap: number): Work<Surface> {
  const { origin, spacing, counts } = lattice;
  const pieces = yield* contour(lattice, yield* sampled(lattice, (x, y, z) => -field(x, y, z)));
  const grainAt = (point: Triple): number => solid.grainIn(grown({ low: point, high: point }, lengths.longest));
  const surface = pieces.length > 0 && (yield* fittedFrom(join(pieces), field, solid, { ...lengths, grainAt }, gap));
  if (surface) return surface;
  const corner = origin.map((low, c) => low + spacing * (counts[c] - 1));
  throw new FitFailure(between(origin, corner));
}

/** The same, from a rough mesh of the field's shape. Null where none of it is outside the solid. */
export function* fittedFrom(
  rough: Surface,
  field: Field,
  solid: Solid,
  { longest, shortest, turn, grainAt }: Lengths & Pick<Fineness, 'grainAt'>,
  gap: number,
): Work<Surface | null> {
  const { dimension } = rough.mesh.element;
  const spots = new Spots();
  const shore = new Shore(solid, skinOf(spots.applied(field), shortest, dimension), gap);
  const onLine = (point: Triple): number => Math.min((longest + shortest) / 2, ALONG_GRAIN * grainAt(point));
  const fineness: Fineness = {
    sizeAt: (point, onRim) => Math.min(onRim ? onLine(point) : longest, spots.sizeAt(point)),
    grainAt,
    shortest,
    turn,
  };
  const fit = (dimension === 3 ? fitPatches : fitPanels)(rough, shore, fineness);
  let best: { surface: Surface; quality: number } | undefined;
  let place: Triple | undefined;
  for (let tries = 1, fewest = Infinity; tries <= MOST_TRIES; tries++) {
    const made = yield* fit();
    const flaws = made.surface ? flawsOf(made.surface, solid) : made.faults.map((at) => ({ at, quality: 0 }));
    const { at, quality } = flaws[0] ?? { at: place, quality: FAIR };
    if (made.surface && quality > (best?.quality ?? 0)) best = { surface: made.surface, quality };
    if (
      flaws.length === 0 ||
      (best && best.quality >= FAIR * LENIENCE ** (tries - 1)) ||
      flaws.length > WORSENING * fewest + FEW
    )
      break;
    if (flaws.length < fewest) [fewest, place] = [flaws.length, at];
    spots.note(
      flaws.map((flaw) => flaw.at),
      (point) => Math.min(onLine(point), 2 * shortest),
    );
  }
  if (!best && place) throw new FitFailure(place);
  return best?.surface ?? null;
}
