// A bundler's plug-in that makes the embedded WebAssembly small under gzip. It leaves out the functions' names, which only
// profiles use. And since gzip finds few repeats in base 64, it writes each common byte as one letter, and the others as
// two. They are all ASCII, so that no later bundler escapes them.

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

function packed(bytes, ranked) {
  const letters = ranked.map((_, byte) => {
    const rare = ranked.indexOf(byte) - SINGLES;
    const places = rare < 0 ? [SINGLES + rare] : [SINGLES + (rare & 1), rare >> 1];
    return String.fromCharCode(...places.map((place) => FIRST_LETTER + place));
  });
  return Array.from(bytes, (byte) => letters[byte]).join('');
}

const UNPACKED = `function unpacked(text: string): string {
  let bytes = '';
  for (let i = 0; i < text.length; i++) {
    const place = text.charCodeAt(i) - ${FIRST_LETTER};
    bytes += RANKED[place < ${SINGLES} ? place : place + 2 * (text.charCodeAt(++i) - ${FIRST_LETTER})];
  }
  return btoa(bytes);
}`;

export const packedKernels = {
  name: 'packed-kernels',
  load(path) {
    if (!/generated[\\/](geometry|kernels|vapour)\.ts$/.test(path)) return null;
    const source = readFileSync(path, 'utf8');
    const binaryOf = (text) => withoutCustomSections(Buffer.from(JSON.parse(text), 'base64'));
    // The modules of a file are much alike, which gzip sees only if they share their letters.
    const ranked = byFrequency(Buffer.concat(source.match(BINARY).map(binaryOf)));
    return [
      `const RANKED = ${JSON.stringify(String.fromCharCode(...ranked))};`,
      UNPACKED,
      source.replace(BINARY, (text) => `unpacked(${JSON.stringify(packed(binaryOf(text), ranked))})`),
    ].join('\n');
  },
};
