// A bundler's plug-in that makes the embedded WebAssembly small under gzip. It leaves out the functions' names, which only
// profiles use. And since gzip finds few repeats in base 64, it writes each common byte as one letter, and the others as
// two. They are all ASCII, so that no later bundler escapes them.

import { readFileSync } from 'node:fs';

const HEADER_BYTES = 8;
const CUSTOM_SECTION = 0;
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

/** The bytes in order of frequency, and the text. */
function packed(bytes) {
  const counts = new Array(256).fill(0);
  for (const byte of bytes) counts[byte]++;
  const ranked = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  const letters = counts.map((_, byte) => {
    const rare = ranked.indexOf(byte) - SINGLES;
    const places = rare < 0 ? [SINGLES + rare] : [SINGLES + (rare & 1), rare >> 1];
    return String.fromCharCode(...places.map((place) => FIRST_LETTER + place));
  });
  return [String.fromCharCode(...ranked), Array.from(bytes, (byte) => letters[byte]).join('')];
}

const UNPACKED = `function unpacked(ranked: string, text: string): string {
  let bytes = '';
  for (let i = 0; i < text.length; i++) {
    const place = text.charCodeAt(i) - ${FIRST_LETTER};
    bytes += ranked[place < ${SINGLES} ? place : place + 2 * (text.charCodeAt(++i) - ${FIRST_LETTER})];
  }
  return btoa(bytes);
}`;

export const packedKernels = {
  name: 'packed-kernels',
  load(path) {
    if (!/generated[\\/](geometry|kernels|vapour)\.ts$/.test(path)) return null;
    const source = readFileSync(path, 'utf8').replace(/(?<= = )"([^"]+)"/g, (_, text) => {
      const parts = packed(withoutCustomSections(Buffer.from(text, 'base64')));
      return `unpacked(${parts.map((part) => JSON.stringify(part))})`;
    });
    return `${source}\n${UNPACKED}`;
  },
};
