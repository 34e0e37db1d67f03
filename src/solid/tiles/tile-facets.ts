// Cells on the wet part of a mesh's smooth surface: its own patches, halved where they bend or meet the outline, and
// then cut along it. Whether a side is halved depends on that side alone, so neighbours agree.

import { BoundsTree, grown } from '../../mesh/bounds-tree.js';
import { apart, between, inner, minus, type Triple } from '../../mesh/triple.js';
import { boundsOf } from '../../mesh/vector.js';
import { DisjointSets } from '../../numerics/disjoint-sets.js';
import { median } from '../../numerics/median.js';
import { enclosureOf } from '../base/enclosure.js';
import { feetOn, type Stroke } from '../base/stroke.js';
import type { BlockFace } from '../block.js';
import type { SmoothPart } from '../shapes/mesh-shape.js';
import { type Chord, chordsOf, type Tiler } from './tiling.js';

/** In the outline's usual chords: the longest side of a cell that it cuts. */
const CUT_SIDE = 4;
/** In those sides: a point this near to the outline is on it, and a cut is sought to within the second. */
const [ON_OUTLINE, CUT_WITHIN] = [1e-4, 0.02];
/** In the face's radii. A small meniscus may close a wide cavity, all of which is wet. */
const LEAST_SAG = 2e-4;
const MOST_HALVINGS = 24;

interface Corner {
  /** (u, v, 0) in its patch. */
  place: Triple;
  point: Triple;
  wet: boolean;
}

const PLACES: readonly Triple[] = [
  [0, 0, 0],
  [1, 0, 0],
  [0, 1, 0],
];

function footOn([start, end]: Chord, point: Triple): Triple {
  const along = minus(end, start);
  return between(start, end, Math.max(0, Math.min(1, inner(minus(point, start), along) / inner(along, along) || 0)));
}

/** `sag` is how far a cell may lie from the face. */
export function tileFacets(
  face: BlockFace,
  { mesh, triangles, radius }: SmoothPart,
  strokes: readonly Stroke[],
  sag: number,
  tiler: Tiler,
): void {
  const chords = strokes.flatMap(chordsOf);
  const tree = new BoundsTree(chords.map((chord) => boundsOf(chord.flat())));
  const cutSide = CUT_SIDE * median(chords.map((chord) => apart(...chord)));
  const { block } = face;
  const encloses = enclosureOf(face, strokes);

  const shoreWithin = (point: Triple, reach: number): Triple | null => {
    let shore: Triple | null = null;
    tree.near(...point, reach, (i) => {
      const foot = footOn(chords[i], point);
      if (apart(foot, point) <= (shore ? apart(shore, point) : reach)) shore = foot;
      return shore ? apart(shore, point) : reach;
    });
    return shore;
  };
  const isWet = (point: Triple): boolean =>
    encloses(point) || feetOn(face, strokes, point)[0].distance < ON_OUTLINE * cutSide;
  const pointAt = (patch: number, [u, v]: Triple): Triple => block.placed(mesh.pointAt(patch, u, v));

  const middleOf = (patch: number, a: Corner, b: Corner): Corner => {
    const place = between(a.place, b.place);
    const point = pointAt(patch, place);
    const clear = a.wet === b.wet && !shoreWithin(point, apart(a.point, b.point));
    return { place, point, wet: clear ? a.wet : isWet(point) };
  };
  const isCoarse = (patch: number, a: Corner, b: Corner): boolean => {
    const [middle, length] = [pointAt(patch, between(a.place, b.place)), apart(a.point, b.point)];
    if ((a.wet || b.wet) && apart(middle, between(a.point, b.point)) > Math.max(sag, LEAST_SAG * radius)) return true;
    return length > cutSide && shoreWithin(middle, length) !== null;
  };
  /** It lies on a chord, so that the cell meets what is beyond the outline. */
  const cutBetween = (patch: number, a: Corner, b: Corner): Triple => {
    const middle = middleOf(patch, a, b);
    if (apart(a.point, b.point) > CUT_WITHIN * cutSide) return cutBetween(patch, middle, middle.wet === a.wet ? b : a);
    return shoreWithin(middle.point, Infinity) ?? middle.point;
  };
  const tile = (patch: number, corners: Corner[], halvings: number): void => {
    const turns = [0, 1, 2].map((k) => [...corners.slice(k), ...corners.slice(0, k)]);
    const [coarse] = turns
      .filter(([a, b]) => halvings < MOST_HALVINGS && isCoarse(patch, a, b))
      .sort(([a, b], [c, d]) => apart(c.point, d.point) - apart(a.point, b.point));
    if (coarse) {
      const [a, b, c] = coarse;
      const middle = middleOf(patch, a, b);
      tile(patch, [a, middle, c], halvings + 1);
      tile(patch, [middle, b, c], halvings + 1);
      return;
    }
    const cell = turns.flatMap(([a, b]) => [
      ...(a.wet ? [a.point] : []),
      ...(a.wet === b.wet ? [] : [cutBetween(patch, a, b)]),
    ]);
    tiler.add(face, face.sign > 0 ? cell : cell.reverse());
  };

  // Patches that the outline stays clear of are wet or dry with their neighbours.
  const alike = new DisjointSets(mesh.points.length / 3);
  for (const patch of triangles) {
    if (tree.meeting(grown(block.boundsOf(mesh.bounds[patch]), cutSide || 0)).length > 0) continue;
    for (const k of [1, 2]) alike.unite(mesh.triangles[3 * patch], mesh.triangles[3 * patch + k]);
  }
  const verdicts = new Map<number, boolean>();
  for (const patch of triangles) {
    const corners = PLACES.map((place, k) => {
      const [point, group] = [block.placed(mesh.startOf(3 * patch + k)), alike.find(mesh.triangles[3 * patch + k])];
      const wet = verdicts.get(group) ?? isWet(point);
      verdicts.set(group, wet);
      return { place, point, wet };
    });
    tile(patch, corners, 0);
  }
}
