// Numbers and units drawn in strokes, because a headless machine may have no font.

import type { Canvas } from './canvas.js';
import type { Rgb } from './colour.js';

/**
 * Strokes are parted by spaces. Each point is two characters in base 36: x from 0 to 8, and y from 0 at the top of a
 * digit to 14 (`e`) on the base line.
 */
const GLYPHS: Record<string, string> = {
  '0': '402113061b2d4e6d7b88736140',
  '1': '1340 404e',
  '2': '132140617375671e8e',
  '3': '122140617364 3656 6456778a7c6d4e2d0c',
  '4': '6e600a8a',
  '5': '7020164566788a7c6d4e2d1c',
  '6': '7150312316091c2d4e6d7c8a776646261809',
  '7': '00803e',
  '8': '46261421406174664627091c2d4e6d7c896746',
  '9': '1d3e5d6b7885726140211204172848687685',
  '.': '4d4e',
  '-': '1878',
  '+': '1878 454b',
  '°': '402113354565736140',
  e: '19897665442516091c2d4e6d7c',
  c: '7665442516091c2d4e6d7c',
  n: '141e 17254465777e',
  m: '040e 06243445474e 46647485878e',
  s: '755434150627687a7c5e2e0d',
  '/': '701e',
  u: '141b2d4e6d7b 747e',
  x: '147e 741e',
  y: '144e 743h1i',
  z: '14741e7e',
  µ: '141i 1b2d4e6d7b 747e',
};

const GLYPH_HEIGHT = 14;
const ADVANCE = 11;

/** Centred on x, with its base line at y. A character without a glyph is left blank. */
export function drawText(canvas: Canvas, text: string, x: number, y: number, height: number, colour: Rgb): void {
  const scale = height / GLYPH_HEIGHT;
  const segments: number[] = [];
  [...text].forEach((character, place) => {
    const left = x + scale * (ADVANCE * (place - text.length / 2) + 1.5);
    for (const stroke of GLYPHS[character]?.split(' ') ?? []) {
      const at = [...stroke].map((digit, i) => (i % 2 ? y - height : left) + scale * Number.parseInt(digit, 36));
      for (let i = 0; i + 4 <= at.length; i += 2) segments.push(...at.slice(i, i + 4));
    }
  });
  canvas.stroke(segments, 1.65 * scale, colour);
}
