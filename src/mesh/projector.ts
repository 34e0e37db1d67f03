// The closest point of a surface, found by walking downhill from a nearby element.

import { readClosest } from '../generated/geometry.js';
import { FRAME_LENGTH } from './element.js';
import { searches } from './searches.js';
import type { Surface } from './surface.js';

/** Results are left in the fields, so that a search allocates nothing. */
export class Projector {
  /** The frame at the closest point. */
  readonly at = new Float64Array(FRAME_LENGTH);
  /** The element that holds it. */
  element = 0;
  u = 0;
  v = 0;
  distance = 0;

  constructor(readonly surface: Surface) {}

  elementAt(node: number): number {
    const memory = searches();
    return memory.kernels.elementAt(memory.prepare(this.surface).patches, node);
  }

  onto(x: number, y: number, z: number, start: number): void {
    const memory = searches();
    const found = memory.kernels.projectPoint(memory.prepare(this.surface).patches, x, y, z, start);
    const { u, v, squared, element } = readClosest(memory, found);
    // It opens with a frame.
    for (let i = 0; i < FRAME_LENGTH; i++) this.at[i] = memory.reals[(found >> 3) + i];
    this.u = u;
    this.v = v;
    this.distance = Math.sqrt(squared);
    this.element = element;
  }

  /** The distance found by `onto`, negative on the liquid's side. */
  signedDistance(x: number, y: number, z: number): number {
    const { at } = this;
    const side = (x - at[0]) * at[9] + (y - at[1]) * at[10] + (z - at[2]) * at[11];
    return side < 0 ? -this.distance : this.distance;
  }
}
