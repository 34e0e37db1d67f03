// An SVG's page: its size, and how its user units lie on it.

import { InputError } from '../../../errors.js';
import { type Affine, IDENTITY, type Point } from '../../../solid/pattern/outline/affine.js';
import type { Style } from './styles.js';
import { fitted, lengthIn, viewBoxIn } from './values.js';

export interface Page {
  /** In CSS pixels if it is `sized`, and else in the units of its viewBox. */
  size: Point;
  sized: boolean;
  /** From user units to the page, with +y down. */
  map: Affine;
  /** What percentages are of. */
  viewport: Point;
}

/** `own` is the style of the root. */
export function pageOf(own: Style): Page {
  const box = viewBoxIn(own.viewBox);
  const [width, height] = ['width', 'height'].map((name) => {
    const text = own[name] ?? 'auto';
    return /^auto$|(?:%|v[wh]|v(?:min|max))$/i.test(text) ? undefined : lengthIn(name, text, 0, 16);
  });
  const aspect = box ? box[3] / box[2] : Number.NaN;
  const sized = width !== undefined || height !== undefined;
  const across = width ?? (height === undefined ? (box?.[2] ?? 0) : height / aspect);
  const size: Point = [across, height ?? across * aspect];
  if (!(size[0] > 0 && size[1] > 0)) {
    throw new InputError('has no size: it needs a viewBox, or a width and a height');
  }
  if (!box) return { size, sized, map: IDENTITY, viewport: size };
  return { size, sized, map: fitted(box, size, own.preserveAspectRatio), viewport: [box[2], box[3]] };
}
