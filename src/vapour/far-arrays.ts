// Arrays of posts or wells on a flat wall may have no end. Away from the liquid the vapour feels only their mean effect.

import type { Bounds } from '../mesh/vector.js';
import type { Piece } from '../solid/block.js';
import { SINGLE } from '../solid/pattern/lattice.js';
import type { Row } from '../solid/pattern/region.js';
import { ShapedSolid } from '../solid/shaped-solid.js';
import { box } from '../solid/shapes/primitives.js';

/** Along each side of a post's bounds, for its volume. */
const SAMPLES = 12;

/** The last that was made of each solid, since it finds its edges as it is used. */
const latest = new WeakMap<ShapedSolid, { key: string; solid: ShapedSolid }>();

/** The copies that reach into the bounds along an axis. */
function rowWithin({ shape, rows }: Piece, c: number, { low, high }: Bounds): Row {
  const { pitch, first, last } = rows[c];
  if (first === last) return rows[c];
  return {
    pitch,
    first: Math.max(first, Math.ceil((low[c] - shape.bounds.high[c]) / pitch)),
    last: Math.min(last, Math.floor((high[c] - shape.bounds.low[c]) / pitch)),
  };
}

/** The ground that some copies stand on, each in the middle of its pitch. */
function groundOf({ shape: { bounds } }: Piece, rows: readonly Row[], reach: number): Bounds {
  const ends = rows.map(({ pitch, first, last }, c) => {
    const middle = (bounds.low[c] + bounds.high[c]) / 2;
    return [middle + (first - 0.5) * pitch, middle + (last + 0.5) * pitch].map((at) =>
      Math.max(-reach, Math.min(reach, at)),
    );
  });
  return { low: [ends[0][0], ends[1][0], 0], high: [ends[0][1], ends[1][1], bounds.high[2]] };
}

/** Posts that fill a share φ of a layer hinder diffusion along it as a slab of 2φ/(1 + φ) of its height, by Maxwell. */
function slabHeightOf({ shape, rows }: Piece): number {
  const { low, high } = shape.bounds;
  const sides = [0, 1].map((c) => Math.min(rows[c].pitch, high[c] - low[c]));
  const across = (c: number, i: number): number => (low[c] + high[c]) / 2 + sides[c] * ((i + 0.5) / SAMPLES - 0.5);
  let height = 0;
  for (let k = 0; k < SAMPLES; k++) {
    let count = 0;
    for (let i = 0; i < SAMPLES; i++)
      for (let j = 0; j < SAMPLES; j++)
        count += Number(shape.contains(across(0, i), across(1, j), (high[2] * (k + 0.5)) / SAMPLES));
    const share = (count * sides[0] * sides[1]) / (SAMPLES ** 2 * rows[0].pitch * rows[1].pitch);
    height += (high[2] * 2 * share) / (1 + share) / SAMPLES;
  }
  return height;
}

/** Arrays along both axes keep their copies within `near`. Beyond that, posts are a slab and blind wells are nothing. */
export function withFarArraysSmoothed(solid: ShapedSolid, near: Bounds): ShapedSolid {
  const { wall, pieces } = solid.plan;
  if (!wall || wall.shape) return solid;
  const kept = pieces.map((piece): Piece => {
    const { cut, shape, rows } = piece;
    const { low, high } = shape.bounds;
    const isBlind = rows.every(({ pitch }, c) => high[c] - low[c] < pitch) && pieces.every((other) => other.cut);
    const isSmoothed = rows.every(({ first, last }) => last > first) && (cut ? isBlind : low[2] <= 0 && high[2] > 0);
    const pose = solid.parts.pieces.find(({ name }) => name === piece.name)?.pose;
    const own = pose?.bounds(near, true) ?? near;
    const within = [rowWithin(piece, 0, own), rowWithin(piece, 1, own)] as const;
    const isCut = within.some(({ first, last }, c) => last - first < rows[c].last - rows[c].first);
    return isSmoothed && isCut && within.every(({ first, last }) => last >= first) ? { ...piece, rows: within } : piece;
  });
  if (kept.every((piece, i) => piece === pieces[i])) return solid;
  const key = JSON.stringify(kept.map(({ rows }) => rows));
  const known = latest.get(solid);
  if (known?.key === key) return known.solid;
  const slabs = kept.flatMap((piece, i): Piece[] => {
    if (piece === pieces[i] || piece.cut) return [];
    const inner = groundOf(piece, piece.rows, Infinity);
    const outer = groundOf(piece, pieces[i].rows, 1e3 * Math.max(...[...inner.low, ...inner.high].map(Math.abs)));
    const top = slabHeightOf(piece);
    // A frame of four boxes round the copies that stay.
    const frame = [0, 1].flatMap((c) => {
      const { low, high } =
        c === 0 ? outer : { low: inner.low.with(1, outer.low[1]), high: inner.high.with(1, outer.high[1]) };
      return [
        { low, high: high.with(c, inner.low[c]).with(2, top) },
        { low: low.with(c, inner.high[c]), high: high.with(2, top) },
      ];
    });
    return frame
      .filter(({ low, high }) => high.every((end, c) => end > low[c]))
      .map((bounds) => ({ ...piece, shape: box(bounds), rows: [SINGLE, SINGLE] }));
  });
  const smoothed = new ShapedSolid({ wall, pieces: [...slabs, ...kept] }, solid.setting);
  latest.set(solid, { key, solid: smoothed });
  return smoothed;
}
