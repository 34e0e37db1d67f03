// A PNG of 16 bits in a browser, whose own decoder keeps only 8 of them.

import { decode } from 'fast-png';
import { InputError } from '../errors.js';
import { checkPixelCount } from '../scene/files.js';
import type { Pixels } from '../solid/pattern/mask.js';

export function decodeDeepPng(bytes: Uint8Array): Pixels {
  const header = new DataView(bytes.buffer, bytes.byteOffset);
  checkPixelCount(header.getUint32(16), header.getUint32(20));
  try {
    const { width, height, data } = decode(bytes);
    return { width, height, data };
  } catch (error) {
    throw new InputError(`cannot be decoded: ${(error as Error).message}`);
  }
}
