// Which closed outlines lie wholly inside which. DXF has no holes: one is drawn as an outline within another.

import { BoxTree } from '../../../solid/pattern/box-tree.js';
import { filled } from '../../../solid/pattern/outline/artwork.js';
import { areaOf, boundsOf, encloses, grown, longerSide, shorterSide } from '../../../solid/pattern/outline/boxes.js';
import { Outlines } from '../../../solid/pattern/outline/outlines.js';
import type { Path } from '../../../solid/pattern/outline/path.js';

export interface Nest {
  /** How many outlines are around it. */
  depth: number;
  /** The innermost of them: several where they overlap, or one is drawn twice. */
  parents: number[];
}

/** Outlines that come within this part of their size of each other may count as touching. */
const CLOSE = 1e-5;
/** An outline's bounds are first taken from a polygon within this part of its size. */
const ROUGH = 1e-2;

/** One that touches or crosses another is not inside it. */
export function nestingOf(loops: readonly Path[]): Nest[] {
  const nests: Nest[] = loops.map(() => ({ depth: 0, parents: [] }));
  if (loops.length < 2) return nests;
  const outer = loops.map(({ bounds }) => bounds);
  const ringOf = (k: number, error: number): number[] => loops[k].flatten(error * longerSide(outer[k]))[0];
  const tree = new BoxTree(outer);
  const regions: (Outlines | undefined)[] = [];
  const regionOf = (k: number): Outlines => {
    regions[k] ??= new Outlines({ figure: filled(loops[k]) }, { resolution: CLOSE * shorterSide(outer[k]) });
    return regions[k];
  };
  const isWithin = (k: number, other: number): boolean => {
    const region = regionOf(other);
    const margin = 2 * CLOSE * shorterSide(outer[other]);
    // Most holes are far from the rim, which their bounds tell.
    if (region.coverage(grown(outer[k], margin)) > 1 - 1e-9) return true;
    const ring = ringOf(k, CLOSE);
    const met: number[] = [];
    for (let i = 0, j = ring.length - 2; i < ring.length && met.length === 0; j = i, i += 2) {
      if (region.coverage(grown([ring[i], ring[i + 1], ring[i], ring[i + 1]], margin)) < 1 - 1e-6) return false;
      region.crossings({ x: ring[j], y: ring[j + 1], dx: ring[i] - ring[j], dy: ring[i + 1] - ring[j + 1] }, met);
    }
    return met.length === 0;
  };
  const bySize = (a: number, b: number): number => areaOf(outer[a]) - areaOf(outer[b]);
  for (const k of [...loops.keys()].sort(bySize).reverse()) {
    const [x, y] = loops[k].contours[0].points;
    const around = tree.search([x, y, x, y]).filter((other) => other !== k);
    if (around.length === 0) continue;
    const inner = boundsOf(ringOf(k, ROUGH));
    const nest = nests[k];
    around.sort((a, b) => nests[b].depth - nests[a].depth);
    for (const other of around) {
      if (nests[other].depth + 1 < nest.depth) break;
      if (!encloses(outer[other], inner) || !isWithin(k, other)) continue;
      nest.depth = nests[other].depth + 1;
      nest.parents.push(other);
    }
  }
  return nests;
}
