// An SVG's page: its size, and how its user units lie on it.

import { InputError } from '../../../errors.js';
import { type Affine, IDENTITY, type Point } from '../../../solid/pattern/outline/affine.js';
import type { Style } from './styles.js';
import type { Element } from './tree.js';
import { CSS_INCH, fitted, lengthIn, viewBoxIn } from './values.js';

export interface Page {
  /** In pixels if it is `sized`, and else in the units of its viewBox. */
  size: Point;
  sized: boolean;
  /** Whether its size is given in pixels, and not in real units. */
  inPixels: boolean;
  /** From user units to the page, with +y down. */
  map: Affine;
  /** What percentages are of. */
  viewport: Point;
  /** In pixels. */
  inch: number;
}

/** Inkscape took up the inch of CSS in version 0.92. */
const OLD_INKSCAPE = { version: /^0\.(?:[0-8]\d|9[01])(?!\d)/, inch: 90 };
export const OLD_INCH = `is from Inkscape before 0.92, and is read at its ${OLD_INKSCAPE.inch} px to the inch, not at ${CSS_INCH}.`;

/** `own` is the style of the root. */
export function pageOf(root: Element, own: Style): Page {
  const inch = OLD_INKSCAPE.version.test(root.attributes['inkscape:version'] ?? '') ? OLD_INKSCAPE.inch : CSS_INCH;
  const box = viewBoxIn(own.viewBox);
  const [width, height] = ['width', 'height'].map((name) => {
    const text = own[name] ?? 'auto';
    return /^auto$|(?:%|v[wh]|v(?:min|max))$/i.test(text) ? undefined : lengthIn(name, text, 0, 16, inch);
  });
  const aspect = box ? box[3] / box[2] : Number.NaN;
  const sized = width !== undefined || height !== undefined;
  const inPixels = /^[\d.]+(?:px)?$/.test(own.width ?? '');
  const across = width ?? (height === undefined ? (box?.[2] ?? 0) : height / aspect);
  const size: Point = [across, height ?? across * aspect];
  if (!(size[0] > 0 && size[1] > 0)) {
    throw new InputError('has no size: it needs a viewBox, or a width and a height');
  }
  if (!box) return { size, sized, inPixels, map: IDENTITY, viewport: size, inch };
  return { size, sized, inPixels, map: fitted(box, size, own.preserveAspectRatio), viewport: [box[2], box[3]], inch };
}
