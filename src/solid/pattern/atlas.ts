// Patterns as the kernels in assembly/geometry/pattern see them. Boxes, ellipses and their arrays are worked out
// there. The kernels ask here about any other region, and about paint that is not uniform.

import type { Pointer } from '../../generated/geometry.js';
import { type Oracle, realsFrom, type Tracer } from '../../mesh/kernel-memory.js';
import type { Scope } from '../../mesh/scope.js';
import { SINGLE } from './lattice.js';
import type { Paint } from './paint.js';
import type { PaintedPattern } from './painted.js';
import { AlignedBox, type Box, type Region, type TracedRegion, WHOLE_WALL } from './region.js';

export type Shade = Pick<Paint, 'uniform' | 'at'>;

const [BOX, ELLIPSE, TRACED] = [0, 1, 2];
/** Reals in a `Layer`. The last is its index. */
const LAYER_LENGTH = 24;
const WHOLE = new AlignedBox(WHOLE_WALL);

interface Described {
  record: Float64Array;
  traced?: TracedRegion;
}

const described = new WeakMap<Region, Described>();
const ids = new WeakMap<PaintedPattern, number>();
let lastId = 0;

function describe(region: Region): Described {
  const { bounds, origin, map, traced, width = Number.NaN, rows = [SINGLE, SINGLE] } = region.figure();
  const record = new Float64Array(LAYER_LENGTH);
  const copies = rows.flatMap(({ pitch, first, last }) => [pitch, first, last]);
  const kind = traced ? TRACED : map ? ELLIPSE : BOX;
  record.set([...region.bounds, ...bounds, ...origin, ...(map ?? [1, 0, 0, 1]), ...copies, width, 0, kind]);
  described.set(region, { record, traced });
  return { record, traced };
}

/** What it gives is good within its scope, for as long as this is the scope's oracle. */
export class Atlas implements Oracle, Tracer {
  private readonly shades: Shade[] = [];
  private readonly regions: (TracedRegion | undefined)[] = [];
  private readonly found: number[] = [];

  /** Of all that reaches into the box. */
  paint(memory: Scope, pattern: PaintedPattern, box: Box, averaged: Shade = pattern.background): Pointer<'Painting'> {
    const layers = pattern.layersIn(box);
    layers.push({ region: WHOLE, paint: pattern.background });
    const first = memory.takeReals(LAYER_LENGTH * (layers.length + 1));
    for (let k = 0; k <= layers.length; k++) {
      const region = k < layers.length ? layers[k].region : WHOLE;
      const shade = k < layers.length ? layers[k].paint : averaged;
      const { record, traced } = described.get(region) ?? describe(region);
      record[LAYER_LENGTH - 3] = shade.uniform ?? Number.NaN;
      record[LAYER_LENGTH - 1] = this.shades.push(shade) - 1;
      this.regions.push(traced);
      memory.write(realsFrom(first, LAYER_LENGTH * k), record);
    }
    if (!ids.has(pattern)) ids.set(pattern, ++lastId);
    memory.oracle = memory.tracer = this;
    return memory.kernels.makePainting(ids.get(pattern) as number, first, layers.length + 1);
  }

  valueAt(index: number, x: number, y: number): number {
    return this.shades[index].at(x, y);
  }

  regionAt(index: number): TracedRegion {
    return this.regions[index] as TracedRegion;
  }

  crossings(index: number, x: number, y: number, dx: number, dy: number): readonly number[] {
    this.found.length = 0;
    this.regionAt(index).crossings({ x, y, dx, dy }, this.found);
    return this.found;
  }
}
