// PNG, JPEG, TIFF and SVG to pixels, by libvips.

import sharp from 'sharp';
import { InputError } from '../../errors.js';
import { isBitmap, isXml } from '../../scene/encoding.js';
import { checkPixelCount } from '../../scene/files.js';
import type { Pixels } from '../../solid/pattern/mask.js';

/** Ends the rendering of a drawing whose filters or clones would take for ever. */
const TIMEOUT_SECONDS = 30;

export async function decodeImage(bytes: Uint8Array): Promise<Pixels> {
  // Nothing else reaches a decoder.
  if (!isBitmap(bytes) && !isXml(bytes)) throw new InputError('is not a PNG, JPEG, TIFF or SVG picture');
  // From memory a drawing has no base address, so the renderer can load nothing for it. It has no scripting at all.
  try {
    // Greys are data here, which a colour profile must not bend.
    const image = sharp(bytes, { limitInputPixels: false, ignoreIcc: true, autoOrient: true, failOn: 'error' });
    const { width, height, depth, channels } = await image.metadata();
    checkPixelCount(width, height);
    if (depth !== 'uchar' && depth !== 'ushort') {
      throw new InputError(`has samples of type ${depth}. Save it with 1, 8 or 16 bits.`);
    }
    const deep = depth === 'ushort';
    const [grey, colour] = deep ? ['grey16', 'rgb16'] : ['b-w', 'srgb'];
    const { data, info } = await image
      .toColourspace(channels === 1 ? grey : colour)
      .timeout({ seconds: TIMEOUT_SECONDS })
      .raw({ depth })
      .toBuffer({ resolveWithObject: true });
    const samples = deep ? new Uint16Array(data.buffer, data.byteOffset, data.length / 2) : data;
    return { width: info.width, height: info.height, data: samples };
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`cannot be decoded: ${(error as Error).message.split('\n')[0]}`);
  }
}
