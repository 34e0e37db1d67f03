// The part of a wall within a polygon.

import { boundsOf, longerSide } from './outline/boxes.js';
import { Outlines } from './outline/outlines.js';
import { SLIT } from './polygon.js';

/** A keyhole's slit is no edge, and what it leads around is a hole. */
export class Polygon extends Outlines {
  constructor(points: Float64Array) {
    const bounds = boundsOf(points);
    super({ figure: { bounds, evenOdd: true, rings: () => [points] } }, { resolution: SLIT * longerSide(bounds) });
  }
}
