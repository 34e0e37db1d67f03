// Coatings as one drop sees them: exactly where its contact line can follow them, and averaged where it cannot.

import { resident } from '../mesh/resident.js';
import type { Bounds } from '../mesh/vector.js';
import type { Coating } from '../solid/coating.js';
import { Atlas, type Shade } from '../solid/pattern/atlas.js';
import type { PaintedPattern } from '../solid/pattern/painted.js';
import type { Box } from '../solid/pattern/region.js';
import { SmoothedPattern } from '../solid/pattern/smoothed.js';

/** As in assembly/geometry/pattern/grain.ts. */
export interface Grain {
  narrowest: number;
  along: number;
  across: number;
  crowded: boolean;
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
  private readonly box: Box;
  private readonly grain: Grain = { narrowest: 0, along: 0, across: 0, crowded: false };
  private readonly addresses = new Map<Coating, number>();
  private atlas = new Atlas();
  private epoch = -1;

  /** It serves a line within the bounds, which runs round `centre`, and looks less far ahead than the drop's size. */
  constructor(
    private readonly dimension: 2 | 3,
    private readonly size: number,
    private readonly centre: readonly number[],
    { low, high }: Bounds,
  ) {
    this.cell = 2 ** Math.round(Math.log2(CELL * size));
    const margin = PROBED * this.cell + Math.max(high[0] - low[0], high[1] - low[1]);
    this.box = [low[0] - margin, low[1] - margin, high[0] + margin, high[1] + margin];
  }

  /** Of the kernels' `Texture`, until their scratch is freed. */
  addressOf(coating: Coating): number {
    const { kernels, epoch, oracle } = resident();
    if (epoch !== this.epoch || oracle !== this.atlas) {
      this.addresses.clear();
      this.atlas = new Atlas();
      this.epoch = epoch;
    }
    let address = this.addresses.get(coating);
    if (address === undefined) {
      const advancing = this.paint(coating.advancing);
      const receding = coating.receding === coating.advancing ? advancing : this.paint(coating.receding);
      const x = this.dimension === 3 ? this.centre[0] : Number.NaN;
      address = kernels.makeTexture(advancing, receding, this.size, this.cell, x, this.centre[1]);
      this.addresses.set(coating, address);
    }
    return address;
  }

  /** Good until the next call. Null where the coating is too fine to follow. */
  grainAt(coating: Coating, x: number, y: number): Grain | null {
    const { grain } = this;
    const memory = resident();
    const found = memory.kernels.grainAt(this.addressOf(coating), x, y);
    if (found === 0) return null;
    grain.narrowest = memory.real(found, 0);
    grain.along = memory.real(found, 1);
    grain.across = memory.real(found, 2);
    grain.crowded = memory.real(found, 3) > 0;
    return grain;
  }

  private paint(pattern: PaintedPattern): number {
    const { dimension, cell } = this;
    const byCell = averages.get(pattern) ?? new Map<number, Shade>();
    const averaged = byCell.get(cell) ?? new SmoothedPattern(pattern, dimension, [0, 0], (AVERAGED_OVER * cell) / CELL);
    averages.set(pattern, byCell.set(cell, averaged));
    return this.atlas.paint(pattern, this.box, averaged);
  }
}
