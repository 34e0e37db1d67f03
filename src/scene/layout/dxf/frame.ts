// The rim of a wafer or a chip, drawn around the rest. It cannot be told from a chamber with pillars, so the scene says.

import { InputError } from '../../../errors.js';
import type { Cell } from '../../../solid/pattern/outline/artwork.js';
import { areaOf, boundsOf, encloses, shorterSide, union } from '../../../solid/pattern/outline/boxes.js';
import type { Box } from '../../../solid/pattern/region.js';
import type { Choice, Remarks } from '../drawing.js';
import { Loop } from './nesting.js';
import { largestIn, type Sheet } from './sheets.js';

/** A wafer or a plate fills at least this share of its bounds. A circle fills 0.79. */
const PLAIN = 0.7;
/** It is larger than any other outline, and its bounds than what lies beyond them, by this factor. */
const DOMINANT = 2;

/** The largest outline, if it lies around other things and most of the drawing. `areas` is what is painted besides. */
function frameOf(sheets: readonly Sheet[], areas: Cell): { frame: Loop; fullness: number; rest: Sheet[] } | undefined {
  const [first, ...others] = sheets.toSorted((a, b) => b.areas[1] - a.areas[1]);
  const found = first && largestIn(first);
  if (!found) return undefined;
  const [frame, rest] = [found.largest, [found.rest, ...others]];
  const contents = [...rest.flatMap(({ parts }) => parts), ...(areas.items.length > 0 ? [areas] : [])];
  const tight = areaOf(boundsOf(frame.ring(shorterSide(frame.bounds) / 100)));
  const all = contents.reduce((box, { bounds }) => union(box, bounds), frame.bounds);
  const isWithin = (part: { bounds: Box }): boolean =>
    part instanceof Loop ? frame.holds(part) : encloses(frame.bounds, part.bounds);
  return areaOf(all) < DOMINANT * tight && contents.some(isWithin)
    ? { frame, fullness: frame.area / tight, rest }
    : undefined;
}

export function framed(
  sheets: readonly Sheet[],
  areas: Cell,
  choice: Choice['frame'],
  remarks: Remarks,
): readonly Sheet[] {
  const found = choice === 'keep' ? undefined : frameOf(sheets, areas);
  if (choice === 'omit') {
    if (found) return found.rest;
    throw new InputError('has no one outline around the others. Leave the key "frame" out.');
  }
  if (found && found.fullness > PLAIN && found.rest.every((sheet) => DOMINANT * sheet.areas[1] < found.frame.area)) {
    remarks.add(
      'has one outline around the others. It is painted, and those of its layer are holes in it. If it is the rim of a wafer or a chip, add "frame": "omit", and otherwise "frame": "keep".',
    );
  }
  return sheets;
}
