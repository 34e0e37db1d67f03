// The liquid when the clock starts, as plain data. A run in which it dries has nothing else to show of it.

import type { SummaryStage } from '../../simulation/summary.js';
import type { DropMesh } from '../../solve/outcome.js';

type PlainMesh = Record<'points' | 'normals' | 'cells' | 'flux', number[]> & Pick<DropMesh, 'contactLoops'>;

export interface Opening {
  stage: SummaryStage;
  meshes: PlainMesh[];
}

export function openingOf(stage: SummaryStage, meshes: readonly DropMesh[]): Opening {
  const short = (values: ArrayLike<number> = []): number[] =>
    Array.from(values, (value) => Number(value.toPrecision(4)));
  return {
    stage,
    meshes: meshes.map(({ points, normals, cells, flux, contactLoops }) => ({
      points: [...points],
      normals: short(normals),
      cells: [...cells],
      flux: short(flux),
      contactLoops,
    })),
  };
}

/** For pictures: they have no curvature and no angles. */
export function meshesOf({ meshes }: Opening): DropMesh[] {
  return meshes.map(({ points, normals, cells, flux, contactLoops }) => {
    const unknown = new Float64Array(flux.length).fill(Number.NaN);
    return {
      dimension: 3,
      points: Float64Array.from(points),
      normals: Float64Array.from(normals),
      cells: Uint32Array.from(cells),
      flux: Float64Array.from(flux),
      curvature: unknown,
      contactAngle: unknown,
      contactLoops,
    };
  });
}
