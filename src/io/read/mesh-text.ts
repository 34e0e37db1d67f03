// What the readers of STL and OBJ as text share.

import { InputError } from '../../errors.js';
import { quote } from '../../scene/spelling.js';
import { lineAt } from './locate.js';

export function refuseAt({ input, index }: RegExpExecArray, cause: string): never {
  throw new InputError(`line ${lineAt(input, index)}: ${cause}`);
}

/** In single precision, as binary files have them, so that corners that differ by a last digit are joined. */
export function addPoint(points: number[], words: readonly (string | undefined)[], place: RegExpExecArray): void {
  for (let axis = 0; axis < 3; axis++) {
    const word = words[axis] ?? refuseAt(place, 'a corner needs three numbers');
    const value = Math.fround(Number(word));
    if (!Number.isFinite(value))
      refuseAt(
        place,
        `${quote(word)} ${/\d,\d/.test(word) ? 'has a comma. Write a decimal point.' : 'is not a number'}`,
      );
    points.push(value);
  }
}
