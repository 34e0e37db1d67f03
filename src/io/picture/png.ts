// Writes 8-bit PNG, in true colour or with a palette. Node's zlib does the work, and loads far faster than an image library.

import { crc32, deflateSync } from 'node:zlib';

type Bytes = Uint8Array | Uint8ClampedArray;

/** In rows from the top, unless they run `upwards`. */
export type Picture = { width: number; height: number; upwards?: boolean } & (
  | { rgb: Bytes }
  | { indices: Bytes; palette: Uint8Array }
);

const SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);
const BIT_DEPTH = 8;
const [TRUE_COLOUR, INDEXED_COLOUR] = [2, 3];

function chunk(type: string, data: Uint8Array): Buffer {
  const bytes = Buffer.alloc(data.length + 12);
  bytes.writeUInt32BE(data.length);
  bytes.write(type, 4, 'latin1');
  bytes.set(data, 8);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), data.length + 8);
  return bytes;
}

export function encodePng(picture: Picture): Buffer {
  const { width, height, upwards } = picture;
  const indexed = 'palette' in picture;
  const samples = indexed ? picture.indices : picture.rgb;
  const header = Buffer.alloc(13);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  header.set([BIT_DEPTH, indexed ? INDEXED_COLOUR : TRUE_COLOUR], 8);
  // Each row opens with a zero: no filter.
  const stride = samples.length / height;
  const rows = Buffer.alloc((stride + 1) * height);
  for (let y = 0; y < height; y++) {
    rows.set(samples.subarray(y * stride, (y + 1) * stride), (upwards ? height - 1 - y : y) * (stride + 1) + 1);
  }
  return Buffer.concat([
    SIGNATURE,
    chunk('IHDR', header),
    ...(indexed ? [chunk('PLTE', picture.palette)] : []),
    chunk('IDAT', deflateSync(rows, { level: 2, chunkSize: 2 ** 18 })),
    chunk('IEND', new Uint8Array()),
  ]);
}
