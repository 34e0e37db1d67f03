// Checks of a finished run that share no code with the engine.

import type { DropMesh, Summary } from '../../src/node.js';

type Vector = number[];

const minus = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];

export function determinant(a: Vector, b: Vector, c: Vector): number {
  return a[0] * (b[1] * c[2] - b[2] * c[1]) + a[1] * (b[2] * c[0] - b[0] * c[2]) + a[2] * (b[0] * c[1] - b[1] * c[0]);
}

/** Whether the segment pq passes through a triangle, or in 2D through another segment. */
function pierces(p: Vector, q: Vector, facet: Vector[]): boolean {
  const [a, b] = facet;
  const [ap, aq, ab, pq] = [minus(p, a), minus(q, a), minus(b, a), minus(q, p)];
  const depth = facet.length === 3 ? minus(facet[2], a) : [0, 1, 0];
  if (determinant(ap, ab, depth) * determinant(aq, ab, depth) >= 0) return false;
  if (facet.length === 2) return determinant(minus(a, p), pq, depth) * determinant(minus(b, p), pq, depth) < 0;
  const turns = facet.map((corner, i) => determinant(pq, minus(corner, p), minus(facet[(i + 1) % 3], p)));
  return turns.every((turn) => turn > 0) || turns.every((turn) => turn < 0);
}

/** Whether any two facets that share no point cross, within one drop or between two. */
export function intersects(meshes: readonly DropMesh[]): boolean {
  const facets = meshes.flatMap(({ dimension, points, cells }) => {
    const corners = Array.from({ length: points.length / 3 }, (_, i) => [...points.subarray(3 * i, 3 * i + 3)]);
    return Array.from({ length: cells.length / dimension }, (_, f) => {
      const own = Array.from(cells.subarray(dimension * f, dimension * (f + 1)), (i) => corners[i]);
      const [low, high] = [Math.min, Math.max].map((pick) => [0, 1, 2].map((c) => pick(...own.map((p) => p[c]))));
      return { own, low, high };
    });
  });
  facets.sort((a, b) => a.low[0] - b.low[0]);
  const crosses = (a: Vector[], b: Vector[]): boolean => a.some((p, i) => pierces(p, a[(i + 1) % a.length], b));
  for (const [i, a] of facets.entries()) {
    for (let j = i + 1; j < facets.length && facets[j].low[0] <= a.high[0]; j++) {
      const b = facets[j];
      if (b.low[1] > a.high[1] || a.low[1] > b.high[1] || b.low[2] > a.high[2] || a.low[2] > b.high[2]) continue;
      if (!a.own.some((p) => b.own.includes(p)) && (crosses(a.own, b.own) || crosses(b.own, a.own))) return true;
    }
  }
  return false;
}

function hasNonFinite(value: unknown): boolean {
  if (typeof value === 'number') return !Number.isFinite(value);
  return typeof value === 'object' && value !== null && Object.values(value).some(hasNonFinite);
}

export function totalVolume({ drops }: Pick<Summary, 'drops'>): number {
  return drops.reduce((sum, drop) => sum + drop.volume, 0);
}

/** What no run may show, whether or not it reached equilibrium. `startVolume` is null where the volume is free. */
export function faultsOf(summary: Summary, meshes: readonly DropMesh[], startVolume: number | null): string[] {
  const checks: [string, boolean][] = [
    ['broke down', summary.status === 'failed'],
    ['NaN', hasNonFinite(summary) || meshes.some((mesh) => !mesh.points.every(Number.isFinite))],
    ['lost volume', startVolume !== null && !(Math.abs(totalVolume(summary) / startVolume - 1) <= 1e-4)],
    ['self-intersection', intersects(meshes)],
  ];
  return checks.filter(([, failed]) => failed).map(([name]) => name);
}
