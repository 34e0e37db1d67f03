// Coatings as one drop sees them: exactly where its contact line can follow them, and averaged where it cannot.

import { type Pointer, readGrain } from '../generated/geometry.js';
import { NONE } from '../mesh/kernel-memory.js';
import type { Scope } from '../mesh/scope.js';
import type { Bounds } from '../mesh/vector.js';
import { boxOnCoating, type Coating, onCoating } from '../solid/coating.js';
import { Atlas, type Shade } from '../solid/pattern/atlas.js';
import type { PaintedPattern } from '../solid/pattern/painted.js';
import type { Box } from '../solid/pattern/region.js';
import { SmoothedPattern } from '../solid/pattern/smoothed.js';

/** As in assembly/geometry/pattern/grain.ts. */
export interface Grain {
  narrowest: number;
  along: number;
  across: number;
  crowded: number;
}

/** In units of the drop's size: the cells in which the grain is measured, and the width over which a finer texture is averaged. */
const CELL = 0.07;
const AVERAGED_OVER = 0.01;
/** In cells: the grain of a place depends on nothing further from it. */
const PROBED = 26;

/** By pattern and cell. What they hold depends on nothing else, so a resumed run sees the same. */
const averages = new WeakMap<PaintedPattern, Map<number, Shade>>();

export class Texture {
  private readonly cell: number;
  private readonly addresses = new Map<Coating, { address: Pointer<'Texture'>; scope: number }>();
  private readonly atlas = new Atlas();

  /** It serves a line within the bounds, which runs round `centre`, and looks less far ahead than the drop's size. */
  constructor(
    private readonly dimension: 2 | 3,
    private readonly size: number,
    private readonly centre: readonly number[],
    private readonly bounds: Bounds,
  ) {
    this.cell = 2 ** Math.round(Math.log2(CELL * size));
  }

  /** It is painted again only once the scope that first asked has closed. */
  addressOf(memory: Scope, coating: Coating): Pointer<'Texture'> {
    memory.oracle = memory.tracer = this.atlas;
    const known = this.addresses.get(coating);
    if (known && memory.isOpen(known.scope)) return known.address;
    const { bounds, centre, size, cell } = this;
    const [left, bottom, right, top] = boxOnCoating(coating, bounds);
    const margin = PROBED * cell + Math.max(right - left, top - bottom);
    const box: Box = [left - margin, bottom - margin, right + margin, top + margin];
    const advancing = this.paint(memory, coating.advancing, box);
    const receding = coating.receding === coating.advancing ? advancing : this.paint(memory, coating.receding, box);
    const [x, y] = onCoating(coating, [centre[0], centre[1], (bounds.low[2] + bounds.high[2]) / 2]);
    const easel = coating.easel ? memory.pushReals(coating.easel.flat()) : NONE;
    const address = memory.kernels.makeTexture(
      advancing,
      receding,
      size,
      cell,
      this.dimension === 3 ? x : Number.NaN,
      y,
      easel,
    );
    this.addresses.set(coating, { address, scope: memory.id });
    return address;
  }

  /** At a place of its patterns. Null where the coating is too fine to follow. */
  grainAt(memory: Scope, coating: Coating, x: number, y: number): Grain | null {
    const found = memory.kernels.findGrain(this.addressOf(memory, coating), x, y);
    return found === 0 ? null : readGrain(memory, found);
  }

  private paint(memory: Scope, pattern: PaintedPattern, box: Box): Pointer<'Painting'> {
    const { dimension, cell } = this;
    const byCell = averages.get(pattern) ?? new Map<number, Shade>();
    const averaged = byCell.get(cell) ?? new SmoothedPattern(pattern, dimension, [0, 0], (AVERAGED_OVER * cell) / CELL);
    averages.set(pattern, byCell.set(cell, averaged));
    return this.atlas.paint(memory, pattern, box, averaged);
  }
}
