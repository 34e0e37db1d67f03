// A bundler's plug-in that makes the embedded WebAssembly small under gzip: 47 kB where base 64 takes 81.
// It leaves out the functions' names, which only profiles use. It deals the bytes into streams that are each of one kind.
// And it writes a common byte as one letter and a rare one as two, all in ASCII, which no later bundler escapes.

import { readFileSync } from 'node:fs';

const HEADER_BYTES = 8;
const CUSTOM_SECTION = 0;
const BINARY = /(?<= = )"[^"]+"/g;
/** The letters run from "(" to "~". The last two begin pairs. */
const [FIRST_LETTER, SINGLES] = [40, 85];

/** A section is its kind, its length in LEB128, and that many bytes. */
function withoutCustomSections(module) {
  const kept = [module.subarray(0, HEADER_BYTES)];
  for (let start = HEADER_BYTES, end; start < module.length; start = end) {
    let [at, length, shift] = [start, 0, 0];
    do {
      length |= (module[++at] & 127) << shift;
      shift += 7;
    } while (module[at] > 127);
    end = at + 1 + length;
    if (module[start] !== CUSTOM_SECTION) kept.push(module.subarray(start, end));
  }
  return Buffer.concat(kept);
}

function byFrequency(bytes) {
  const counts = new Array(256).fill(0);
  for (const byte of bytes) counts[byte]++;
  return [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
}

/**
 * Deals `length` bytes to the opcodes, locals, functions and globals, and reals. It knows only the commonest
 * instructions. A byte in the wrong stream costs a little room, and comes back all the same.
 */
function deal(length, byteOf) {
  for (let i = 0, stream = 0, left = 0; i < length; i++) {
    const byte = byteOf(stream);
    if (left > 0) {
      if ((stream === 3 || byte < 128) && --left === 0) stream = 0;
    } else if (byte >= 0x20 && byte <= 0x22) [stream, left] = [1, 1];
    else if (byte === 0x10 || byte === 0x23 || byte === 0x24) [stream, left] = [2, 1];
    else if (byte >= 0x28 && byte <= 0x3e) left = 2;
    else if (byte === 0x44) [stream, left] = [3, 8];
    else if ([2, 3, 4, 0x0c, 0x0d, 0x41, 0xfd].includes(byte)) left = 1;
  }
}

function packed(bytes, ranked) {
  const letters = ranked.map((_, byte) => {
    const rare = ranked.indexOf(byte) - SINGLES;
    const places = rare < 0 ? [SINGLES + rare] : [SINGLES + (rare & 1), rare >> 1];
    return String.fromCharCode(...places.map((place) => FIRST_LETTER + place));
  });
  const streams = new Array(4).fill('');
  let at = 0;
  deal(bytes.length, (stream) => {
    streams[stream] += letters[bytes[at]];
    return bytes[at++];
  });
  return streams;
}

/** Gives base 64. Its text goes into the bundle, with that of `deal`. */
function unpacked(ranked, length, streams) {
  const at = streams.map(() => 0);
  const next = (stream) => streams[stream].charCodeAt(at[stream]++) - FIRST_LETTER;
  let bytes = '';
  deal(length, (stream) => {
    const place = next(stream);
    const rank = place < SINGLES ? place : place + 2 * next(stream);
    bytes += ranked[rank];
    return ranked.charCodeAt(rank);
  });
  return btoa(bytes);
}

export const packedKernels = {
  name: 'packed-kernels',
  load(path) {
    if (!/generated[\\/](geometry|kernels|vapour)\.ts$/.test(path)) return null;
    const source = readFileSync(path, 'utf8');
    const binaryOf = (text) => withoutCustomSections(Buffer.from(JSON.parse(text), 'base64'));
    // The modules of a file are much alike, which gzip sees only if they share their letters.
    const ranked = byFrequency(Buffer.concat(source.match(BINARY).map(binaryOf)));
    const call = (bytes) => `unpacked(RANKED, ${bytes.length}, ${JSON.stringify(packed(bytes, ranked))})`;
    return [
      `const FIRST_LETTER = ${FIRST_LETTER}, SINGLES = ${SINGLES};`,
      `const RANKED = ${JSON.stringify(String.fromCharCode(...ranked))};`,
      deal,
      unpacked,
      source.replace(BINARY, (text) => call(binaryOf(text))),
    ].join('\n');
  },
};
