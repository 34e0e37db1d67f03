// What the search for a drop's base asks of a solid, and how it fails.

import type { BlockFace } from '../block.js';
import type { EdgeNetwork } from '../edge-network.js';
import type { Solid } from '../solid.js';

export interface Ground extends Pick<Solid, 'nearest' | 'walk'> {
  readonly network: EdgeNetwork;
  facesAt(x: number, y: number, z: number, within: number): BlockFace[];
}

/** No part of the solid closes the surface, so it is not that of a drop. */
export class OpenBaseError extends Error {
  constructor(
    fault: string,
    readonly place: readonly number[],
  ) {
    super(`The contact line ${fault} at (${place.map((value) => Number(value.toPrecision(4))).join(', ')})`);
  }
}

/** Null where a contact line has come out so that it encloses nothing on the solid. */
export function unlessOpen<Result>(work: () => Result): Result | null {
  try {
    return work();
  } catch (error) {
    if (error instanceof OpenBaseError) return null;
    throw error;
  }
}
