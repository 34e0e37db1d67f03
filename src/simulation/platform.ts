// What a simulation needs from where it runs, and what a browser has of it.

import { openBackend } from '../compute/open.js';
import { InputError } from '../errors.js';
import { decodeText, isXml } from '../scene/encoding.js';
import { checkPixelCount, type Decoders, type FileLoader } from '../scene/files.js';
import type { Pixels } from '../solid/pattern/mask.js';
import type { OpenBackend } from './lasting-diffuser.js';

export interface Platform extends Decoders {
  openBackend: OpenBackend;
  /** For a scene that comes with no loader of its own. */
  loadFile: FileLoader;
}

export const webPlatform: Platform = {
  openBackend,
  loadFile: () => Promise.reject(new Error('pass the option loadFile to supply it, or write it as a data: URL')),
  image: decodeImage,
  mesh: () => Promise.reject(new InputError('only Node decodes meshes. Have loadFile return {points, triangles}.')),
};

/** Its header gives the bits of a sample at byte 24. */
function isDeepPng(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(1, 4)) === 'PNG' && bytes[24] === 16;
}

async function decodeImage(bytes: Uint8Array): Promise<Pixels> {
  // A page may serve the bundle's main file alone. That reads masks, for which 8 bits do, and no height maps.
  const deep = isDeepPng(bytes) && (await import('./deep-png.js').catch(() => null));
  if (deep) return deep.decodeDeepPng(bytes);
  const image = await (isXml(bytes) ? drawing(decodeText(bytes)) : bitmap(bytes));
  const { width, height } = image;
  checkPixelCount(width, height);
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  if (!context) throw new InputError('is too large for this browser');
  context.drawImage(image, 0, 0);
  return context.getImageData(0, 0, width, height);
}

async function bitmap(bytes: Uint8Array): Promise<ImageBitmap> {
  try {
    return await createImageBitmap(new Blob([bytes.slice()]), {
      colorSpaceConversion: 'none',
      premultiplyAlpha: 'none',
    });
  } catch {
    throw new InputError('is not a picture that this browser decodes. Use PNG, JPEG or SVG.');
  }
}

/** As an image, a browser runs no script of a drawing and fetches nothing for it. */
async function drawing(text: string): Promise<HTMLImageElement> {
  if (typeof Image === 'undefined')
    throw new InputError('a worker draws only an SVG of plain, opaque shapes. Have loadFile return its pixels.');
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(text)}`;
  try {
    await image.decode();
  } catch {
    throw new InputError('is not well-formed SVG');
  }
  return image;
}
