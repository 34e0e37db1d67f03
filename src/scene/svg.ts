// Readies an SVG drawing for a rasteriser: at a size of our choosing, and with nothing in it that lies elsewhere.

import { InputError } from '../errors.js';
import { decodeText } from './encoding.js';
import { LIMITS, mebibytes } from './limits.js';
import { quote } from './spelling.js';
import { checkElementCount } from './svg-elements.js';

export interface SizedSvg {
  text: string;
  width: number;
  height: number;
}

/** CSS pixels in each unit. */
const PIXELS: Record<string, number> = { '': 1, px: 1, pt: 96 / 72, pc: 16, in: 96, cm: 96 / 2.54, mm: 96 / 25.4 };
/** A long, thin drawing still gets this part of the longer side's pixels across it. */
const LEAST_ASPECT = 1 / 4;
/** librsvg takes a page under 1/256 for an empty one, and draws nothing. */
const LEAST_LENGTH = 0.01;
const SNIFFED_BYTES = 256;

const ROOT = /<(?:\w+:)?svg(?=[\s/>])(?:[^<>"']|"[^<"]*"|'[^<']*')*>/;
const SIZE_ATTRIBUTE = /\s(?:width|height|x|y)\s*=\s*(?:"[^"]*"|'[^']*')/g;
const OUTSIDE_LINK = /<(?:\w+:)?(?:image|use|feImage|include)\b[^<>]*?\bhref\s*=\s*["']\s*(?!#|data:)([^"'\s][^"']*)/;
const OUTSIDE_ENTITY = /<!ENTITY[^<>"']*\s(?:SYSTEM|PUBLIC)\s+["']([^"']*)/;

export function isSvg(bytes: Uint8Array): boolean {
  // Past any byte-order mark, blanks and the zeros of UTF-16, XML opens with "<".
  const skipped = [0x00, 0x09, 0x0a, 0x0d, 0x20, 0xbb, 0xbf, 0xef, 0xfe, 0xff];
  return bytes.subarray(0, SNIFFED_BYTES).find((byte) => !skipped.includes(byte)) === 0x3c;
}

/** Wraps the drawing in one that stretches it over whole pixels, `side` of them along its longer side. */
export function sizeSvg(bytes: Uint8Array, side: number): SizedSvg {
  if (bytes.length > LIMITS.svgBytes)
    throw new InputError(`is larger than the limit of ${mebibytes(LIMITS.svgBytes)} for SVG`);
  // The declaration goes because it may name an encoding that no longer holds.
  const source = decodeText(bytes).replace(/<!--[\s\S]*?(?:-->|$)|<\?[\s\S]*?(?:\?>|$)/g, '');
  const root = ROOT.exec(source);
  if (!root) throw new InputError('is not a PNG, JPEG, TIFF or SVG picture');
  const outside = OUTSIDE_LINK.exec(source) ?? OUTSIDE_ENTITY.exec(source);
  if (outside) throw new InputError(`refers to ${quote(outside[1])}, and nothing outside it is ever loaded. Embed it.`);
  checkElementCount(source);
  const [w, h] = pageSize(root[0]);
  const [width, height] = [w, h].map((length) => Math.round(side * Math.max(LEAST_ASPECT, length / Math.max(w, h))));
  const frame = `width="${width}" height="${height}" viewBox="0 0 ${w} ${h}" preserveAspectRatio="none"`;
  const inner = root[0].replace(SIZE_ATTRIBUTE, '').replace(/svg/, `svg width="${w}" height="${h}"`);
  const [before, after] = [source.slice(0, root.index), source.slice(root.index + root[0].length)];
  return { text: `${before}<svg xmlns="http://www.w3.org/2000/svg" ${frame}>${inner}${after}</svg>`, width, height };
}

/** In CSS pixels, or in the units of the viewBox where that alone gives the page. */
function pageSize(root: string): [width: number, height: number] {
  const attribute = (name: string): string =>
    new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`).exec(root)?.[1].trim() ?? '';
  const [width, height] = ['width', 'height'].map((name) => {
    const text = attribute(name);
    return Number.parseFloat(text) * PIXELS[text.replace(/^[\d.+-]+(?:e[+-]?\d+)?\s*/i, '').toLowerCase()];
  });
  const [, , boxWidth, boxHeight] = attribute('viewBox')
    .split(/[\s,]+/)
    .map(Number);
  const isSize = (...lengths: number[]): boolean => lengths.every((length) => length > 0 && length < Infinity);
  if ([width, height, boxWidth, boxHeight].some((length) => length < LEAST_LENGTH)) {
    throw new InputError(`has a size or viewBox under ${LEAST_LENGTH}, too small to draw. Save it in smaller units.`);
  }
  if (isSize(width, height)) return [width, height];
  if (isSize(boxWidth, boxHeight)) return [boxWidth, boxHeight];
  throw new InputError('has no size: its <svg> element needs a viewBox, or a width and a height');
}
