// A coating as one drop sees it: exactly where the contact line can follow it, and averaged where it cannot.

import type { Coating } from '../solid/coating.js';
import { type Grain, GrainMap } from '../solid/pattern/grain.js';
import type { PaintedPattern } from '../solid/pattern/painted.js';
import type { Box } from '../solid/pattern/region.js';
import { SmoothedPattern } from '../solid/pattern/smoothed.js';
import type { Sampling, View } from '../solid/pattern/transect.js';

/**
 * In units of the drop's size: the finest texture that is followed. Detail along the line needs nodes to match, but
 * edges across it are only counted. The first leaves a margin under the 0.3% that the manual promises.
 */
const FINEST_ALONG = 0.002;
const FINEST_ACROSS = 1e-4;
/** In the same unit: the cells in which the grain is measured, and the width over which a finer texture is averaged. */
const CELL = 0.07;
const AVERAGED_OVER = 0.01;
/** Formulas and pictures are sampled at a quarter of their narrowest feature, within these bounds. */
const SPACINGS = [0.001, 0.025];
const PRECISION = 1e-6;

interface Known {
  pattern: PaintedPattern;
  grain: GrainMap;
  averaged?: SmoothedPattern;
}

/** By pattern and cell. What they hold depends on nothing else, so a resumed run sees the same. */
const known = new WeakMap<PaintedPattern, Map<number, Known>>();

export class Texture {
  private readonly cell: number;
  private last: Known | undefined;

  /** The line is taken to run round `centre`, which keeps the answers steady while it wiggles. */
  constructor(
    private readonly dimension: 2 | 3,
    private readonly size: number,
    private readonly centre: readonly number[],
  ) {
    this.cell = 2 ** Math.round(Math.log2(CELL * size));
  }

  private knownOf(pattern: PaintedPattern): Known {
    if (this.last?.pattern === pattern) return this.last;
    const byCell = known.get(pattern) ?? new Map<number, Known>();
    this.last = byCell.get(this.cell) ?? { pattern, grain: new GrainMap(pattern, this.cell) };
    known.set(pattern, byCell.set(this.cell, this.last));
    return this.last;
  }

  grainAt({ advancing, receding }: Coating, x: number, y: number): Grain {
    const heading = this.dimension === 3 ? Math.atan2(x - this.centre[0], this.centre[1] - y) : Math.PI / 2;
    const first = this.knownOf(advancing).grain.at(x, y, heading);
    if (receding === advancing) return first;
    const second = this.knownOf(receding).grain.at(x, y, heading);
    return second.narrowest < first.narrowest ? second : first;
  }

  isTooFine({ along, across }: Grain): boolean {
    return along < FINEST_ALONG * this.size || across < FINEST_ACROSS * this.size;
  }

  viewOf(pattern: PaintedPattern, grain: Grain, box: Box): View {
    if (!this.isTooFine(grain)) return pattern.within(box);
    const found = this.knownOf(pattern);
    found.averaged ??= new SmoothedPattern(pattern, this.dimension, [0, 0], (AVERAGED_OVER * this.cell) / CELL);
    return { base: found.averaged, layers: [] };
  }

  samplingOf(grain: Grain): Sampling {
    const wanted = this.isTooFine(grain) ? AVERAGED_OVER : grain.narrowest / (4 * this.size);
    const spacing = Math.max(SPACINGS[0], Math.min(SPACINGS[1], wanted)) * this.size;
    return { spacing, precision: PRECISION * this.size };
  }
}
