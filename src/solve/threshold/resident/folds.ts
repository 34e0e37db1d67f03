// Smooths the folds of a surface that stays on the device. Only the patches around them come to the host.

import type { Moved, Trips } from '../../../compute/webgpu/surface/trips.js';
import { columnSums } from '../../../mesh/integrals.js';
import { excerptAround, smoothedExcerpt } from '../../../mesh/untangle.js';
import { originOf, type Placement, unwrapped } from './lattice.js';

/** A piece of a batch before its move, with the length of its lattice's step in σ. */
export interface Mendable {
  placement: Placement;
  unit: number;
}

/** Pieces that need more than smoothing are left as they are, and come back whole. */
export async function withoutFolds(
  trips: Trips,
  pieces: readonly Mendable[],
  moved: readonly Moved[],
): Promise<readonly Moved[]> {
  const excerpts = moved.flatMap(({ folded, drying, hasFilm }, piece) =>
    folded.length === 0 || drying || hasFilm
      ? []
      : [{ piece, ...excerptAround(pieces[piece].placement.part.mesh, folded) }],
  );
  if (excerpts.length === 0) return moved;
  const words = await trips.read(excerpts);
  const gains = moved.map(() => 0);
  let next = 0;
  const mended = excerpts.flatMap((excerpt) => {
    const { piece, nodes, mesh } = excerpt;
    const { placement, unit } = pieces[piece];
    const origin = originOf(placement);
    const points = new Float64Array(3 * nodes.length);
    for (let i = 0; i < points.length; i += 3, next += 4) {
      for (let c = 0; c < 3; c++) points[i + c] = (unwrapped(words[next + c], origin[c]) - origin[c]) * unit;
    }
    const [smooth, isClear] = smoothedExcerpt(excerpt, points, placement.line.length > 0);
    if (!isClear) return [];
    gains[piece] = columnSums(smooth).volume - columnSums({ mesh, points }).volume;
    return [{ piece, nodes, positions: smooth.points.map((place, i) => origin[i % 3] + Math.round(place / unit)) }];
  });
  if (mended.length === 0) return moved;
  const checked = await trips.write(mended);
  return moved.map((own, piece) => ({ ...own, ...checked[piece], volume: own.volume + gains[piece] }));
}
