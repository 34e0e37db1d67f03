// Bytes to text, in whichever encoding an editor saved them.

import { InputError } from '../errors.js';

const SNIFFED_BYTES = 256;

/** The first bytes of PNG, JPEG, and TIFF and BigTIFF in both byte orders. */
const BITMAPS = ['\x89PNG', '\xff\xd8\xff', 'II*\0', 'II+\0', 'MM\0*', 'MM\0+'];

export function isBitmap(bytes: Uint8Array): boolean {
  const start = String.fromCharCode(...bytes.subarray(0, 4));
  return BITMAPS.some((signature) => start.startsWith(signature));
}

export function isXml(bytes: Uint8Array): boolean {
  // Past any byte-order mark, blanks and the zeros of UTF-16, XML opens with "<".
  const skipped = [0x00, 0x09, 0x0a, 0x0d, 0x20, 0xbb, 0xbf, 0xef, 0xfe, 0xff];
  return bytes.subarray(0, SNIFFED_BYTES).find((byte) => !skipped.includes(byte)) === 0x3c;
}

/** UTF-8, UTF-16 of either byte order, with or without a byte-order mark, or else Windows-1252. Lines end in \n. */
export function decodeText(bytes: Uint8Array): string {
  const text = decode(bytes);
  if (text.includes('\0')) throw new InputError('is not text in UTF-8, UTF-16 or Windows-1252');
  // A second mark is left where two tools each added one; Ctrl-Z is how DOS ended a file.
  return (text.endsWith('\x1a') ? text.slice(0, -1) : text).replace(/^\ufeff+/, '').replace(/\r\r\n|\r\n?/g, '\n');
}

/** Undefined for bytes that are no text. */
export function textIn(bytes: Uint8Array): string | undefined {
  try {
    return decodeText(bytes);
  } catch {
    return undefined;
  }
}

function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  // Without a mark, the first character tells: it is ASCII in every format that we read.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) {
    return new TextDecoder('utf-16le').decode(bytes);
  }
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) {
    return new TextDecoder('utf-16be').decode(bytes);
  }
  const text = new TextDecoder().decode(bytes);
  if (!text.includes('\ufffd')) return text;
  // Line by line, since a file that two editors have touched may hold both encodings.
  const legacy = new TextDecoder('windows-1252').decode(bytes).split('\n');
  return text
    .split('\n')
    .map((line, i) => (line.includes('\ufffd') ? legacy[i] : line))
    .join('\n');
}
