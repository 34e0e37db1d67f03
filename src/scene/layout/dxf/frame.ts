// The rim of a wafer or a chip, drawn around the rest. It cannot be told from a chamber with pillars, so the scene says.

import { InputError } from '../../../errors.js';
import type { Cell } from '../../../solid/pattern/outline/artwork.js';
import { areaOf, boundsOf, shorterSide, union } from '../../../solid/pattern/outline/boxes.js';
import type { Choice, Remarks } from '../drawing.js';
import { largestIn, type Sheet } from './sheets.js';

/** A wafer or a plate fills at least this share of its bounds. A circle fills 0.79. */
const PLAIN = 0.7;
/** It is larger than any other outline, and its bounds than what lies beyond them, by this factor. */
const DOMINANT = 2;

/** `areas` is what is painted besides the sheets. */
export function framed(
  sheets: readonly Sheet[],
  areas: Cell,
  frame: Choice['frame'],
  remarks: Remarks,
): readonly Sheet[] {
  if (frame === 'keep') return sheets;
  const [first, ...others] = sheets.toSorted((a, b) => b.areas[1] - a.areas[1]);
  const found = first && largestIn(first);
  const rest = found ? [found.rest, ...others] : [];
  const contents = [...rest.flatMap(({ parts }) => parts), ...(areas.items.length > 0 ? [areas] : [])];
  if (!found || !contents.some(({ bounds }) => found.largest.holdsBox(bounds))) {
    if (frame === 'omit') throw new InputError('has no one outline around the others. Leave the key "frame" out.');
    return sheets;
  }
  if (frame === 'omit') return rest;
  const { largest } = found;
  const own = areaOf(boundsOf(largest.ring(0.01 * shorterSide(largest.bounds))));
  const all = contents.reduce((box, { bounds }) => union(box, bounds), largest.bounds);
  const isDominant = areaOf(all) < DOMINANT * own && rest.every((sheet) => DOMINANT * sheet.areas[1] < largest.area);
  if (isDominant && largest.area > PLAIN * own) {
    remarks.add(
      'has one outline around the others. It is painted, and those of its layer are holes in it. If it is the rim of a wafer or a chip, add "frame": "omit", and otherwise "frame": "keep".',
    );
  }
  return sheets;
}
