// A surface that conforms to a solid, from a field: its nodes on the line lie on the solid exactly, with a vertex
// wherever the line crosses a crease or turns a corner.

import { grown } from '../../mesh/bounds-tree.js';
import { contour, type Lattice, sampled } from '../../mesh/contour.js';
import type { Sizing } from '../../mesh/edit/sizing.js';
import { join } from '../../mesh/parts.js';
import { withSurface } from '../../mesh/scope.js';
import type { Surface } from '../../mesh/surface.js';
import { apart, between, cross, lengthOf, minus, type Triple, tripleAt } from '../../mesh/triple.js';
import type { Work } from '../../numerics/work.js';
import { OpenBaseError } from '../base/ground.js';
import type { Solid } from '../solid.js';
import { fitPanels } from './fit-panels.js';
import { fitPatches } from './fit-patches.js';
import type { Fineness } from './fitter.js';
import { Shore } from './shore.js';
import { type Field, skinOf } from './skin.js';
import { Spots } from './spots.js';

/** In grains of the solid: the longest edge on the line. */
const ALONG_GRAIN = 0.7;
/** The quality of an element: its least Jacobian over a flat one's, or its width over SLENDER times its length. */
const [FAIR, SLENDER] = [0.3, 0.3];
/** Each try asks for this much less than the last, and in the end any sound mesh is taken. */
const [LENIENCE, MOST_TRIES] = [0.85, 12];

/** Once there are so many times the fewest flaws, and a few more, the remedies only do harm. */
const [WORSENING, FEW] = [2, 100];

/** No sound mesh could be made at a place. */
export class FitFailure extends Error {
  override name = 'FitFailure';

  constructor(readonly place: Triple) {
    super(`no sound mesh at (${place.map((value) => Number(value.toPrecision(4))).join(', ')})`);
  }
}

interface Flaw {
  at: Triple;
  quality: number;
}

function widthOf({ points, mesh: { elements, element } }: Surface, e: number): number {
  if (element.dimension === 2) return 1;
  const [a, b, c] = [0, 1, 2].map((k) => tripleAt(points, elements[6 * e + k]));
  return lengthOf(cross(minus(b, a), minus(c, a))) / Math.max(apart(a, b), apart(b, c), apart(c, a)) ** 2;
}

/** The places where a surface is less than fair, the worst first. A quality of 0 or less is not sound. */
export function flawsOf(surface: Surface, solid: Solid): Flaw[] {
  const flaws: Flaw[] = [];
  const { points, mesh } = surface;
  const jacobians = withSurface(surface, (memory) => memory.readReals(memory.jacobians, mesh.elementCount));
  for (const [e, jacobian] of jacobians.entries()) {
    const quality = Math.min(jacobian, widthOf(surface, e) / SLENDER) || 0;
    if (quality < FAIR) flaws.push({ at: tripleAt(points, mesh.elements[e * mesh.element.nodeCount + 3]), quality });
  }
  for (const [node, onRim] of mesh.onRim.entries()) {
    if (!onRim && solid.contains(...tripleAt(points, node))) flaws.push({ at: tripleAt(points, node), quality: 0 });
  }
  try {
    // An open base would be found far from the fold that causes it.
    if (flaws.every(({ quality }) => quality > 0)) solid.baseOf(surface);
  } catch (error) {
    if (!(error instanceof OpenBaseError)) throw error;
    flaws.push({ at: tripleAt(error.place), quality: 0 });
  }
  return flaws.sort((a, b) => a.quality - b.quality);
}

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
